//! Splits the lines of a grid into cells, and tells its rows from the titles above and below it.
//!
//! A line is a title only if it reads as words, so a mistyped row is reported and not dropped.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::notes::{self, has_word, is_prose, rule_symbol};
use crate::level::{Error, Result};

/// Not counting empty lines and comments that begin with `;` or `//`.
const MAX_LINES: usize = 1000;

pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
}

impl Line<'_> {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.is_empty())
    }
}

pub struct GridLines<'a> {
    pub dialect: Dialect,
    /// The number of cells that most rows have.
    pub width: usize,
    pub lines: Vec<Line<'a>>,
}

impl<'a> GridLines<'a> {
    pub fn read(text: &'a str) -> Result<Self> {
        let mut declared = None;
        let mut written = Vec::new();
        for (index, line) in notes::lines(text).enumerate() {
            let is_empty = line.trim().is_empty() && !line.contains('\t');
            if let Some(dialect) = Dialect::declared(line) {
                declared = Some(dialect);
            } else if !is_empty && !is_plain_comment(line) {
                written.push((index + 1, without_comment(line)));
            }
            if written.len() > MAX_LINES {
                let detail = format!("the text has over {MAX_LINES} lines; send one board at a time");
                return Err(Error::invalid("board", detail));
            }
        }
        let sample = sure_rows(written.iter().map(|&(_, line)| line).collect());
        let dialect = declared.unwrap_or_else(|| Dialect::of(&sample));
        let mut widths: Vec<_> = sample.iter().map(|row| dialect.cells(row).len()).collect();
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let mut lines = Vec::new();
        for (number, text) in written {
            let cells = dialect.cells(text);
            let is_row = match text.trim().chars().next() {
                None => dialect == Dialect::Delimited('\t') && cells.len() == width,
                Some(';') => dialect == Dialect::Delimited(';') && (cells.len() == width || !is_prose(text)),
                Some(_) => true,
            };
            if is_row {
                lines.push(Line { number, text, cells });
            }
        }
        Ok(Self { dialect, width, lines })
    }

    /// The lines that are no titles or comments. A title as wide as the board is taken for a row, unless
    /// `has_wide_titles`.
    pub fn rows(&self, has_wide_titles: bool) -> Vec<&Line<'a>> {
        let is_note = |line: &Line<'_>| {
            is_prose(line.text) && (line.cells.len() != self.width || has_wide_titles && self.is_surely_title(line))
        };
        let mut rows: Vec<_> = self.lines.iter().collect();
        // Once from the top, and once from the bottom.
        for _ in 0..2 {
            let notes = self.count_notes(&rows, &is_note);
            rows.drain(..notes);
            rows.reverse();
        }
        rows.retain(|line| !(notes::is_comment(line.text) && is_note(line)));
        rows
    }

    fn is_surely_title(&self, line: &Line<'_>) -> bool {
        let tokens: Vec<_> = notes::tokens(line.text.trim().trim_start_matches('#')).collect();
        let is_packed_row = matches!(tokens[..], [only] if only.bytes().all(|letter| letter.is_ascii_uppercase()));
        let filled = line.cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_sheet_row = matches!(self.dialect, Dialect::Delimited(_)) && filled > 2;
        tokens.first().is_some_and(|first| has_word(first))
            && !tokens.iter().any(|token| [".", "?"].contains(token))
            && !is_packed_row
            && !is_sheet_row
    }

    /// How many of the first lines are notes, with their banners and underline.
    fn count_notes(&self, lines: &[&Line<'_>], is_note: &dyn Fn(&Line<'_>) -> bool) -> usize {
        let mut count = 0;
        for (index, line) in lines.iter().enumerate() {
            let follows_note = index > 0 && count == index;
            match rule_symbol(line.text) {
                Some(symbol) if follows_note && self.is_underline(lines, index, symbol) => count = index + 1,
                // No board has a row of these.
                Some('=' | '~') => count = index + 1,
                Some(_) => {}
                None if is_note(line) => count = index + 1,
                None if line.is_blank() => {}
                None => break,
            }
        }
        count
    }

    /// Dashes may also be a row of empty cells, and hashes a row of holes or walls.
    fn is_underline(&self, lines: &[&Line<'_>], index: usize, symbol: char) -> bool {
        let text = lines[index].text.trim();
        if rule_symbol(lines[index - 1].text).is_some() {
            return false;
        }
        if text == lines[0].text.trim() {
            return true;
        }
        let is_in_rows = lines[index + 1..].iter().any(|line| line.text.contains(symbol) && !is_prose(line.text));
        if lines[index].cells.len() == self.width {
            return !is_in_rows && symbol != '#';
        }
        !is_in_rows || symbol == '#' || text.len() == lines[index - 1].text.trim().chars().count()
    }
}

/// A comment that no dialect could make a row of. `;A` is a row of a semicolon CSV that is two cells wide.
fn is_plain_comment(line: &str) -> bool {
    let line = line.trim();
    let is_remark = line.starts_with(';') && line.matches(';').count() == 1 && line.len() > 3;
    is_remark || line.starts_with("//") || line.starts_with("```")
}

/// A row without the comment at its end.
fn without_comment(line: &str) -> &str {
    let line = line.split_once(" //").map_or(line, |(row, _)| row);
    match line.split_once(" ;") {
        Some((row, _)) if line.matches(';').count() == 1 && !row.trim().is_empty() => row,
        _ => line,
    }
}

/// The lines from which to learn the dialect: those least likely to be a title, a comment or the size.
fn sure_rows(mut lines: Vec<&str>) -> Vec<&str> {
    let starts_like_comment = |line: &str| line.trim_start().starts_with(';');
    lines.retain(|line| !line.trim().is_empty());
    let others: Vec<_> = lines.iter().copied().filter(|line| !starts_like_comment(line)).collect();
    let mut rows = others.clone();
    rows.retain(|line| !is_prose(line) && rule_symbol(line).is_none());
    if rows.first().is_some_and(|line| size_numbers(line).is_some()) {
        rows.remove(0);
    }
    if rows.is_empty() && others.iter().all(|line| is_prose(line) || size_numbers(line).is_some()) {
        // Every row of a semicolon CSV whose first column is blank.
        rows = lines.into_iter().filter(|line| line.matches(';').count() > 1 && !is_prose(line)).collect();
    }
    if rows.is_empty() { others } else { rows }
}

/// The one or two numbers of a line that could give the board's size.
pub fn size_numbers(line: &str) -> Option<Vec<usize>> {
    let parts = notes::tokens(line).flat_map(|token| token.split(['x', 'X', '×'])).filter(|part| !part.is_empty());
    let numbers: Vec<usize> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
    (1..=2).contains(&numbers.len()).then_some(numbers)
}
