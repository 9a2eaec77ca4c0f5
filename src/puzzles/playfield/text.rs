//! XSB boards and LURD moves, as people keep them.

use super::board::Board;
use super::rules::{FLOOR, LEGEND};
use crate::level::{Error, Result, Side, Size, quoted};
use crate::puzzles::spacetime::Frame;

const MAX_SIDE: usize = 64;
const MAX_MOVES: usize = 10_000;
const MAX_LINES: usize = 1000;
const DEEPEST_GROUP: usize = 16;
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

/// Writes out runs such as `3#` and `2(ul)`. `None` if one is broken, or there are over `most` symbols.
fn expand(text: &str, most: usize) -> Option<Vec<char>> {
    let mut symbols = Vec::new();
    let mut groups = Vec::new();
    let mut count = None::<usize>;
    for symbol in text.chars() {
        let (start, times) = match (symbol, symbol.to_digit(10)) {
            (_, Some(digit)) => {
                count = Some(count.unwrap_or(0) * 10 + digit as usize).filter(|&count| (1..=most).contains(&count));
                count?;
                continue;
            }
            ('(', _) if groups.len() < DEEPEST_GROUP => {
                groups.push((symbols.len(), count.take().unwrap_or(1)));
                continue;
            }
            (')', _) => groups.pop().filter(|&(start, _)| count.is_none() && start < symbols.len())?,
            _ => {
                symbols.push(symbol);
                (symbols.len() - 1, count.take().unwrap_or(1))
            }
        };
        let run = start..symbols.len();
        if start + run.len() * times > most {
            return None;
        }
        (1..times).for_each(|_| symbols.extend_from_within(run.clone()));
    }
    (groups.is_empty() && count.is_none()).then_some(symbols)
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

/// Finds the one board in a text that may also hold titles, comments and rules of dashes.
pub fn read_board(text: &str) -> Result<Board> {
    if text.split(['\n', '\r', '\u{2028}']).count() > MAX_LINES {
        return Err(Error::invalid("board", format!("the text has over {MAX_LINES} lines; send one level at a time")));
    }
    let mut blocks = vec![Vec::new()];
    let mut in_comment = false;
    for line in text.lines().flat_map(|line| line.trim_end().split(['\r', '\u{2028}'])) {
        let line = line.split(';').next().unwrap_or_default().trim_end().trim_start_matches('\t');
        let label = line.trim().to_ascii_lowercase();
        in_comment = label == "comment:" || in_comment && !label.starts_with("comment");
        // A mistyped row must be reported, and not taken for a title.
        let is_walled = label.starts_with('#') && label.ends_with('#') && !label.starts_with("# ");
        let is_row = is_walled || label.contains(|symbol| "#-_@$.*+".contains(symbol)) && rows_on(line).is_some();
        let is_numbering = label.strip_suffix('.').is_some_and(|number| number.parse::<u32>().is_ok());
        match blocks.last_mut() {
            Some(block) if is_row && !(is_numbering && block.is_empty()) && !in_comment => block.push(line.to_owned()),
            _ => blocks.push(Vec::new()),
        }
    }
    let is_rule =
        |block: &[String]| block.len() == 1 && ["-", "_", "*"].iter().any(|dash| block[0].replace(dash, "").is_empty());
    blocks.retain(|block| !block.is_empty());
    if blocks.iter().any(|block| block.len() > 1) {
        blocks.retain(|block| !is_rule(block));
    }
    let mut rows = blocks.concat();
    let players = rows.iter().filter(|row| row.contains(['@', '+', 'p', 'P'])).count();
    if players > 1 && blocks.len() > 1 {
        return Err(Error::invalid("board", format!("the text holds {players} levels; send one at a time")));
    }
    if rows.is_empty() || blocks.len() > 1 && rows.len() > blocks.len() {
        let detail =
            "the text must hold one board, in rows of # - @ D $ . * + and spaces, with nothing else between them";
        return Err(Error::invalid("board", detail));
    }
    let indent = rows.iter().map(|row| row.len() - row.trim_start_matches(' ').len()).min().unwrap_or(0);
    if rows.iter().all(|row| row.trim_start().starts_with('#')) {
        rows.iter_mut().for_each(|row| drop(row.drain(..indent)));
    }
    Ok(Board { rows, ..Board::default() })
}
