//! XSB, the text in which Sokoban levels are kept, and the `.sok` and `.slc` collections of it.
//!
//! `lines` tells rows from notes. Here the rows are grouped into levels, less their underlines and banners. Where
//! that is in doubt, `rows` says whether the player is walled in, for then nothing outside can change the level.

mod lines;
mod rows;
mod slc;

use self::lines::Lines;
pub use self::rows::write;
use self::rows::{has_player, is_walled_in, without_tabs};
pub use self::slc::is_slc;
use super::collection::Entry;
use super::encoding::refuse_strays;
use super::notes::{self, has_word, rule_symbol};
use crate::level::{Error, Result};

/// The most lines that a banner may have between its two rules.
const BANNER_HEIGHT: usize = 8;

/// The indices of some rows that belong together. It is never empty.
type Block = Vec<usize>;

/// Every level in a text. Each board is its rows and nothing else.
pub fn levels(text: &str) -> Result<Vec<Entry>> {
    if is_slc(text) {
        return slc::levels(text);
    }
    let lines = Lines::read(text);
    let blocks = blocks(&lines);
    let contains = |block: &Block, symbols: &[char]| block.iter().any(|&index| lines.plain[index].contains(symbols));
    let played: Vec<bool> = blocks.iter().map(|block| has_player(&lines.rows(block))).collect();
    let players = played.iter().filter(|&&has_player| has_player).count();
    let is_one_open_board =
        players == 1 && blocks.iter().zip(&played).any(|(block, &played)| played && !is_walled_in(&lines.rows(block)));
    // A level that lacks its player is still a level, unless it may be the other half of the only one.
    let mut is_level = played.clone();
    for (block, is_level) in blocks.iter().zip(&mut is_level) {
        *is_level |= !is_one_open_board && block.len() > 1 && contains(block, &['$', 'D']);
    }
    if !is_level.contains(&true)
        && let Some(largest) = (0..blocks.len()).max_by_key(|&index| blocks[index].len())
    {
        is_level[largest] = true;
    }
    let mut ranges = Vec::new();
    let mut boards = Vec::new();
    for index in (0..blocks.len()).filter(|&index| is_level[index]) {
        let block = without_underlines(&lines, &blocks[index]);
        let neighbours = [index.wrapping_sub(1), index + 1].into_iter();
        let mut fragments = neighbours.filter(|&other| other < blocks.len() && !is_level[other]);
        let fragment = fragments.find(|&other| !is_decoration(&lines, &blocks[other], &blocks[index]));
        ranges.push(block[0]..block[block.len() - 1] + 1);
        boards.push(match fragment {
            Some(other) if played[index] && !is_walled_in(&lines.rows(block)) => {
                let upper = &blocks[index.min(other)];
                Err(broken_at(upper[upper.len() - 1] + 2))
            }
            _ => board(&lines, block),
        });
    }
    let titles = notes::titles(&lines.written, &ranges);
    let levels = ranges.into_iter().zip(titles).zip(boards);
    Ok(levels.map(|((range, title), board)| Entry { title, line: range.start + 1, board }).collect())
}

/// Whether some levels are XSB, and not a grid that shares a few of its symbols.
pub fn are_levels(levels: &[Entry]) -> bool {
    let mut boards = levels.iter().filter_map(|level| level.board.as_ref().ok());
    boards.any(|board| board.contains(['@', '$']) || is_walled_in(&board.lines().collect::<Vec<_>>()))
}

fn broken_at(line: usize) -> Error {
    let detail = format!(
        "line {line} breaks the board in two; write its rows of # - @ D $ . * + and spaces with nothing else between \
         them, and begin other lines with `;`"
    );
    Error::invalid("board", detail)
}

fn board(lines: &Lines<'_>, block: &[usize]) -> Result<String> {
    for &index in block {
        refuse_strays(&lines.plain[index], index + 1).map_err(|error| error.at("board"))?;
    }
    let rows = without_tabs(&lines.rows(block)).ok_or_else(|| {
        let line = block.iter().find(|&&index| lines.plain[index].contains('\t')).map_or(0, |index| index + 1);
        let detail = format!("line {line} has a tab, whose width the walls do not show; write spaces in its place");
        Error::invalid("board", detail)
    })?;
    Ok(rows.join("\n"))
}

fn blocks(lines: &Lines<'_>) -> Vec<Block> {
    let mut blocks = Vec::<Block>::new();
    let mut is_played = false;
    for index in (0..lines.plain.len()).filter(|&index| lines.is_row[index]) {
        let row = lines.plain[index].as_str();
        let is_next_level = is_played && row.contains('|') && has_player(&[row]);
        match blocks.last_mut() {
            Some(block) if block[block.len() - 1] + 1 == index && !is_next_level => block.push(index),
            _ => {
                blocks.push(vec![index]);
                is_played = false;
            }
        }
        is_played |= has_player(&[row]);
    }
    let all = blocks.concat();
    let rows = lines.rows(&all);
    let is_gap = |pair: &[usize]| lines.plain[pair[0] + 1..pair[1]].iter().all(String::is_empty);
    let is_double_spaced = all.len() > 1
        && all.len() == blocks.len()
        && all.windows(2).all(is_gap)
        && rows.iter().filter(|row| has_player(&[row])).count() <= 1
        && !rows.iter().any(|row| is_walled_in(&[row]));
    if is_double_spaced { vec![all] } else { blocks }
}

/// Whether rows that have no player are a rule or a banner, and no part of `board`.
fn is_decoration(lines: &Lines<'_>, rows: &Block, board: &Block) -> bool {
    let is_dashes = |row: &str| ['-', '_', '*'].iter().any(|&dash| row.trim().chars().all(|symbol| symbol == dash));
    let [index] = rows[..] else { return false };
    let between = if index < board[0] { index..board[0] } else { board[board.len() - 1]..index };
    let is_apart = lines.written[between].iter().any(|line| line.trim().is_empty());
    let has_words_at = |index: usize| lines.written.get(index).is_some_and(|line| has_word(line));
    let is_banner = rule_symbol(&lines.plain[index]).is_some()
        && [index.wrapping_sub(1), index + 1].map(has_words_at) != [false; 2];
    is_dashes(&lines.plain[index]) || is_banner && is_apart
}

fn without_underlines<'a>(lines: &Lines<'_>, mut block: &'a [usize]) -> &'a [usize] {
    if let [first, rest @ ..] = block {
        let above: Vec<_> = lines.written[..*first].iter().rev().take(BANNER_HEIGHT + 1).copied().collect();
        if is_underline(&lines.plain[*first], &above, &lines.rows(rest)) {
            block = rest;
        }
    }
    if let [rest @ .., last] = block {
        let below: Vec<_> = lines.written[last + 1..].iter().take(BANNER_HEIGHT + 1).copied().collect();
        let mut rows = lines.rows(rest);
        rows.reverse();
        if is_underline(&lines.plain[*last], &below, &rows) {
            block = rest;
        }
    }
    block
}

/// Whether the line at a block's edge belongs to the notes `outside` it, and not to the `rows` inside. Both lists
/// begin with the line next to it.
fn is_underline(line: &str, outside: &[&str], rows: &[&str]) -> bool {
    let Some(symbol) = rule_symbol(line).filter(|_| !rows.is_empty()) else { return false };
    let length = |text: &str| text.trim().chars().count();
    let notes: Vec<_> = outside.iter().map(|note| note.trim()).take_while(|note| !note.is_empty()).collect();
    let title = notes.first().filter(|note| has_word(note));
    if symbol == '#' {
        let is_banner = title.is_some() && notes.contains(&line.trim());
        let fits_title = title.is_some_and(|title| length(title) == length(line)) && length(rows[0]) != length(line);
        return (is_banner || fits_title) && is_walled_in(rows);
    }
    if is_walled_in(rows) {
        return !notes.is_empty() || !rows.iter().any(|row| row.contains(symbol));
    }
    let is_odd_one_out = rows.iter().all(|row| length(row) == length(rows[0])) && length(line) != length(rows[0]);
    symbol != '*' && title.is_some() && is_odd_one_out
}
