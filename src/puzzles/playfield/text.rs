//! XSB boards and LURD moves, as people keep them.

use super::board::Board;
use super::rules::{FLOOR, LEGEND};
use crate::formats::run_length::expand;
use crate::formats::{Entry, xsb};
use crate::level::{Error, Result, Side, Size, quoted};
use crate::puzzles::spacetime::Frame;

const MAX_SIDE: usize = 64;
const MAX_MOVES: usize = 10_000;
const MAX_LINES: usize = 1000;
/// In the order of [`Side::ALL`].
const LETTERS: [char; 4] = ['r', 'l', 'd', 'u'];

pub fn letter(side: Side, is_push: bool) -> char {
    let letter = LETTERS[side as usize];
    if is_push { letter.to_ascii_uppercase() } else { letter }
}

/// Case is not held against a move, since the board says which are pushes.
pub fn read_moves(text: &str, field: &str) -> Result<Vec<Side>> {
    let refuse = |problem: String| Error::invalid(field, format!("`{field}` {problem}"));
    let packed = text.replace(|letter: char| letter.is_whitespace() || matches!(letter, ',' | '\u{feff}'), "");
    let side = |letter: char| {
        let index = LETTERS.iter().position(|known| known.eq_ignore_ascii_case(&letter));
        let unknown = || refuse(format!("has {}; write each move as l, u, r or d", quoted(&letter.to_string())));
        index.map(|index| Side::ALL[index]).ok_or_else(unknown)
    };
    let too_long = || refuse(format!("has a broken run length, or over {MAX_MOVES} moves; write runs as 3r or 2(ul)"));
    expand(&packed, MAX_MOVES).ok_or_else(too_long)?.into_iter().map(side).collect()
}

fn symbol(written: char) -> Option<u8> {
    let plain = match written {
        ' ' | '_' | '\u{a0}' => '-',
        'p' => '@',
        'P' => '+',
        'b' => '$',
        'B' => '*',
        other => other,
    };
    LEGEND.iter().position(|&known| known == plain).map(|index| index as u8)
}

/// The rows on one line, which `|` parts. `None` for a line that is no part of a board.
fn rows_on(line: &str) -> Option<Vec<Frame>> {
    let symbols = expand(line.trim_end().trim_end_matches('|'), 2 * MAX_SIDE * MAX_SIDE)?;
    symbols.split(|&symbol| symbol == '|').map(|row| row.iter().map(|&written| symbol(written)).collect()).collect()
}

/// Short rows are filled with floor, since editors strip the spaces at their ends.
pub fn read_rows(lines: &[String], width: usize) -> Result<(Size, Frame)> {
    let mut rows = Vec::new();
    for line in lines.iter().take(2 * MAX_SIDE) {
        let detail = || format!("the row {} is not XSB; use only # - @ D $ . * + and spaces", quoted(line));
        rows.extend(rows_on(line).ok_or_else(|| Error::invalid("board", detail()))?);
    }
    let width = rows.iter().map(Vec::len).fold(width, usize::max);
    let size = Size { width, height: rows.len().max(lines.len()) }.within("board", 1..=MAX_SIDE)?;
    rows.iter_mut().for_each(|row| row.resize(width, FLOOR));
    Ok((size, rows.concat()))
}

/// Finds the one board in an XSB, `.sok` or `.slc` text.
pub fn read_board(text: &str) -> Result<Board> {
    let levels = levels(text)?;
    let detail = match &levels[..] {
        [level] => {
            let rows = level.board.clone()?.lines().map(str::to_owned).collect();
            return Ok(Board { rows, ..Board::default() });
        }
        [] => "the text holds no board; write its rows with # - @ D $ . * + and spaces".to_owned(),
        _ => format!("the text holds {} levels; send one at a time, or run `puzzlewave solve` on it", levels.len()),
    };
    Err(Error::invalid("board", detail))
}

fn levels(text: &str) -> Result<Vec<Entry>> {
    if text.lines().flat_map(|line| line.split(['\r', '\u{2028}'])).count() > MAX_LINES {
        return Err(Error::invalid("board", format!("the text has over {MAX_LINES} lines; send one level at a time")));
    }
    xsb::levels(text)
}

/// Other games' rows are often valid XSB, so only a player or a box counts.
pub fn resemblance(text: &str, has_boxes: bool) -> f64 {
    if xsb::is_slc(text) {
        return f64::from(has_boxes);
    }
    let first = levels(text).ok().and_then(|levels| levels.into_iter().next());
    let rows = match first.map(|level| level.board) {
        Some(Ok(rows)) => rows,
        Some(Err(_)) => text.to_owned(),
        None => return 0.0,
    };
    if !rows.contains(['@', '$']) {
        return 0.0;
    }
    if rows.contains(['$', '*', '.']) == has_boxes { 1.0 } else { 0.5 }
}
