//! The rows of one XSB board: their symbols, their tabs and their outer wall.

use crate::formats::run_length::expand;

const SYMBOLS: &str = "#-_ \t@+$*.DpPbB|";
const PLAYERS: [char; 4] = ['@', '+', 'p', 'P'];
/// No board that can be solved is nearly this wide or high.
const MAX_SIDE: usize = 128;
/// What a line with run lengths may expand to.
const MAX_SYMBOLS: usize = 8192;
/// Those that editors use. 0 is for tabs that only indent, as in a program's source.
const TAB_WIDTHS: [usize; 4] = [8, 4, 2, 0];

/// Whether a row is XSB with no run lengths.
pub fn is_plain(row: &str) -> bool {
    row.chars().all(|symbol| SYMBOLS.contains(symbol))
}

pub fn is_valid(line: &str) -> bool {
    if line.contains(|symbol: char| !SYMBOLS.contains(symbol) && !symbol.is_ascii_digit() && !"()".contains(symbol)) {
        return false;
    }
    expand(line, MAX_SYMBOLS).is_some_and(|symbols| symbols.iter().all(|&symbol| SYMBOLS.contains(symbol)))
}

pub fn has_player(rows: &[&str]) -> bool {
    rows.iter().any(|row| row.contains(PLAYERS))
}

/// Whether the player cannot walk to the edge of the rows.
pub fn is_walled_in(rows: &[&str]) -> bool {
    without_tabs(rows).is_some_and(|rows| encloses_player(&rows))
}

/// The rows without their common indent, and with their tabs as spaces. `None` unless just one width of tab walls
/// the player in.
pub fn without_tabs(rows: &[&str]) -> Option<Vec<String>> {
    let common = rows.iter().map(|row| row.len() - row.trim_start_matches('\t').len()).min().unwrap_or(0);
    let at_width = |width| dedented(rows.iter().map(|row| expand_tabs(&row[common..], width)).collect());
    if !rows.iter().any(|row| row[common..].contains('\t')) {
        return Some(at_width(0));
    }
    let has_inner_tabs = rows.iter().any(|row| row.trim_start().contains('\t'));
    let widths = TAB_WIDTHS.into_iter().filter(|&width| width > 0 || !has_inner_tabs);
    let mut readings: Vec<_> = widths.map(at_width).filter(|rows| encloses_player(rows)).collect();
    readings.dedup();
    readings.pop().filter(|_| readings.is_empty())
}

fn expand_tabs(row: &str, width: usize) -> String {
    let mut expanded = String::new();
    for symbol in row.chars() {
        match symbol {
            '\t' if width == 0 => {}
            '\t' => expanded.push_str(&" ".repeat(width - expanded.len() % width)),
            _ => expanded.push(symbol),
        }
    }
    expanded
}

/// Spaces before a row are floor, unless every row begins with a wall.
fn dedented(rows: Vec<String>) -> Vec<String> {
    if !rows.iter().all(|row| row.trim_start().starts_with('#')) {
        return rows;
    }
    let indent = rows.iter().map(|row| row.len() - row.trim_start_matches(' ').len()).min().unwrap_or(0);
    rows.iter().map(|row| row[indent..].to_owned()).collect()
}

fn encloses_player(lines: &[String]) -> bool {
    let mut rows = Vec::<Vec<char>>::new();
    for line in lines {
        let Some(symbols) = expand(line, MAX_SYMBOLS) else { return false };
        rows.extend(symbols.split(|&symbol| symbol == '|').map(<[char]>::to_vec));
        if rows.len() > MAX_SIDE || rows.last().is_some_and(|row| row.len() > MAX_SIDE) {
            return false;
        }
    }
    let player_in = |(y, row): (usize, &Vec<char>)| Some((row.iter().position(|symbol| PLAYERS.contains(symbol))?, y));
    let Some(player) = rows.iter().enumerate().find_map(player_in) else { return false };
    let mut pending = vec![player];
    while let Some((x, y)) = pending.pop() {
        let Some(symbol) = rows.get_mut(y).and_then(|row| row.get_mut(x)) else { return false };
        if !"#D".contains(std::mem::replace(symbol, '#')) {
            pending.extend([(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)]);
        }
    }
    true
}

/// A rectangle of rows as other Sokoban programs want it: spaces for floor, and a wall along each side that lacks one.
pub fn write(rows: &[String], moves: Option<&str>) -> String {
    let wall_unless = |has_wall: bool| if has_wall { "" } else { "#" };
    let left = wall_unless(rows.iter().all(|row| row.starts_with('#')));
    let right = wall_unless(rows.iter().all(|row| row.ends_with('#')));
    let mut lines: Vec<_> = rows.iter().map(|row| format!("{left}{}{right}", row.replace('-', " "))).collect();
    let wall = "#".repeat(lines.first().map_or(0, String::len));
    if lines.first() != Some(&wall) {
        lines.insert(0, wall.clone());
    }
    if lines.last() != Some(&wall) {
        lines.push(wall);
    }
    lines.extend(moves.map(|moves| format!("Solution: {moves}")));
    lines.join("\n") + "\n"
}
