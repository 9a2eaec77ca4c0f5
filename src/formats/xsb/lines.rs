//! Tells the rows of XSB boards from the notes around them.

use super::rows::is_valid;
use crate::formats::dialect::{SEPARATORS, unquoted};
use crate::formats::encoding::is_stray;
use crate::formats::notes::{self, has_word, is_numbering};

/// The three lists have an item for each line.
pub struct Lines<'a> {
    pub written: Vec<&'a str>,
    /// Without comments, no-break spaces or a spreadsheet's separators.
    pub plain: Vec<String>,
    pub is_row: Vec<bool>,
}

impl<'a> Lines<'a> {
    pub fn read(text: &'a str) -> Self {
        let written: Vec<_> = notes::lines(text).collect();
        let sheet = Sheet::of(&written);
        let plain_line = |line: &&str| sheet.and_then(|sheet| sheet.row(line)).unwrap_or_else(|| without_comment(line));
        let plain: Vec<_> = written.iter().map(plain_line).collect();
        let in_comment = comment_blocks(&plain);
        let mut is_row = Vec::new();
        for (line, &in_comment) in plain.iter().zip(&in_comment) {
            let is_number = is_numbering(line) && is_row.last() != Some(&true);
            is_row.push(!in_comment && !is_number && looks_like_row(line));
        }
        // A mistyped row must be reported, and not taken for a title.
        for (index, &in_comment) in in_comment.iter().enumerate() {
            let is_like = |other: usize| is_row.get(other) == Some(&true) && is_mistyped(&plain[index], &plain[other]);
            if !in_comment && (is_like(index.wrapping_sub(1)) || is_like(index + 1)) {
                is_row[index] = true;
            }
        }
        Self { written, plain, is_row }
    }

    pub fn rows(&self, indices: &[usize]) -> Vec<&str> {
        indices.iter().map(|&index| self.plain[index].as_str()).collect()
    }
}

fn without_comment(line: &str) -> String {
    let line = line.split(';').next().unwrap_or_default();
    let line = line.split("//").next().unwrap_or_default();
    line.trim_end().replace(['\u{a0}', '\u{2007}', '\u{202f}'], " ")
}

fn looks_like_row(line: &str) -> bool {
    let text = line.trim();
    let is_banner = has_word(text) && !text.contains(['@', '$']);
    let is_walled = text.starts_with('#') && text.ends_with('#') && !text.starts_with("# ") && !is_banner;
    is_walled || text.contains(|symbol| "#-_@$.*+".contains(symbol)) && is_valid(line)
}

/// Whether a line differs from a row like `neighbour` by only a few wrong letters.
fn is_mistyped(line: &str, neighbour: &str) -> bool {
    let length = line.chars().count();
    let symbols = line.chars().filter(|&symbol| "#-_@$.*+ ".contains(symbol)).count();
    length == neighbour.chars().count()
        && 2 * symbols > length
        && line.contains(|letter: char| letter.is_alphabetic() || is_stray(letter))
        && !has_word(line)
}

/// Marks the lines from `Comment:` to `Comment-End:`. With no such end, a blank line ends the comment, so that it
/// cannot hide the levels after it.
fn comment_blocks(lines: &[String]) -> Vec<bool> {
    let labels: Vec<_> = lines.iter().map(|line| line.trim().to_ascii_lowercase()).collect();
    let mut in_comment = vec![false; lines.len()];
    for start in (0..lines.len()).filter(|&index| labels[index] == "comment:") {
        let rest = &labels[start + 1..];
        let next = rest.iter().position(|label| label.starts_with("comment")).unwrap_or(rest.len());
        let is_closed = rest.get(next).is_some_and(|label| label.contains("end") && !label.starts_with("comment:"));
        let length = if is_closed { next } else { rest[..next].iter().take_while(|label| !label.is_empty()).count() };
        in_comment[start..=start + length].fill(true);
    }
    in_comment
}

/// A board saved from a spreadsheet, with one symbol in each cell.
#[derive(Clone, Copy)]
struct Sheet {
    separator: char,
    /// What a blank cell becomes. Spaces are trimmed from a row's end, which only a board with no outer wall minds.
    blank: &'static str,
}

impl Sheet {
    fn of(lines: &[&str]) -> Option<Self> {
        if lines.iter().any(|line| line.contains("##") && is_valid(line)) {
            return None;
        }
        let has_player = |sheet: &Self| {
            let mut rows = lines.iter().filter(|line| line.contains(['@', '+'])).filter_map(|line| sheet.row(line));
            rows.any(|row| row.len() >= 3 && is_valid(&row))
        };
        let sheet = SEPARATORS.into_iter().map(|separator| Self { separator, blank: "-" }).find(has_player)?;
        let spaced = Self { blank: " ", ..sheet };
        let rows: Vec<_> = lines.iter().filter_map(|line| spaced.row(line)).filter(|row| !row.is_empty()).collect();
        let is_wall = |row: &String| row.contains("###") && row.chars().all(|symbol| "# ".contains(symbol));
        let writes_floor = rows.iter().any(|row| row.contains(['-', '_']));
        Some(if writes_floor || rows.first().is_some_and(is_wall) { spaced } else { sheet })
    }

    fn row(self, line: &str) -> Option<String> {
        let cells = line.split(self.separator).map(unquoted);
        if !line.contains(self.separator) || cells.clone().any(|cell| cell.chars().count() > 1) {
            return None;
        }
        let row: String = cells.map(|cell| if cell.is_empty() { self.blank } else { cell }).collect();
        Some(row.trim_end().to_owned())
    }
}
