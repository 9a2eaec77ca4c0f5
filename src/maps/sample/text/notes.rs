//! Tells a sample's rows from what is written around them: comments, titles and a line with the size.

use std::collections::BTreeSet;

use super::{Line, commonest, width};
use crate::formats::dialect::{Dialect, SEPARATORS};
use crate::formats::grid_lines::size_numbers;
use crate::formats::notes::{has_word, rule_symbol, tokens};
use crate::level::Result;
use crate::wfc::Budget;

/// The lines that are rows or blank, without their comments.
pub fn rows_among<'a>(mut lines: Vec<Line<'a>>, budget: &mut Budget) -> Result<Vec<Line<'a>>> {
    let first = lines.iter().find(|line| !line.is_blank());
    let declaration = first.filter(|line| Dialect::declared(line.text).is_some()).map(|line| line.index);
    lines.retain(|line| Some(line.index) != declaration);
    lines.iter_mut().for_each(|line| line.text = without_comment(line.text));
    let rows = SureRows::among(&lines);
    budget.poll()?;
    lines.retain(|line| !rows.is_comment(line.text));
    // Once from the top, and once from the bottom.
    for _ in 0..2 {
        budget.poll()?;
        lines.drain(..rows.count_titles(&lines));
        lines.reverse();
    }
    remove_size_line(&mut lines);
    Ok(lines)
}

/// Whether a line is mostly letters, of several kinds. A run of one letter is a row of trees or walls.
fn is_words(line: &str) -> bool {
    let letters = || line.chars().filter(|character| character.is_alphabetic());
    let is_other = |character: &char| !character.is_alphanumeric() && !" \t,;:\"".contains(*character);
    let mut later = letters();
    let is_varied = later.next().is_some_and(|first| later.any(|other| other != first));
    is_varied && has_word(line) && letters().count() >= line.chars().filter(is_other).count()
}

/// A row without the comment at its end.
fn without_comment(line: &str) -> &str {
    let parts = [" //", " ; ", " # "].into_iter().filter_map(|mark| Some((mark, line.split_once(mark)?)));
    let mut comments = parts.filter(|(mark, (row, words))| {
        !row.trim().is_empty()
            && is_words(words)
            && !words.contains(mark.trim())
            && !is_words(row.trim_start_matches('#'))
    });
    comments.next().map_or(line, |(_, (row, _))| row.trim_end())
}

/// What follows the mark of a line that begins like a comment.
fn after_mark(line: &str) -> Option<&str> {
    let line = line.trim().trim_start_matches('"');
    ["```", "//", ";", "#", "--"].into_iter().find_map(|mark| line.strip_prefix(mark))
}

/// What the lines that cannot be notes have in common.
struct SureRows {
    characters: BTreeSet<char>,
    /// The usual width, without and with the spaces at the end.
    widths: [usize; 2],
    /// One that most rows have between their cells.
    separator: Option<char>,
    /// How often a row usually has it.
    separators: usize,
    /// Whether the rows themselves read as words, being drawn in letters or names.
    are_words: bool,
}

impl SureRows {
    fn among(lines: &[Line<'_>]) -> Self {
        let mut written: Vec<_> = lines.iter().filter(|line| !line.is_blank()).map(|line| line.text).collect();
        let is_marked = |line: &str| match after_mark(line) {
            Some(rest) if line.trim_start().starts_with(['#', '-']) => rest.starts_with([' ', '#']) && is_words(rest),
            rest => rest.is_some(),
        };
        if written.iter().any(|line| !is_marked(line)) {
            written.retain(|line| !is_marked(line));
        }
        // A spreadsheet's blank rows say nothing of the others, but their commas may be a drawing's.
        let blank_rows = written.extract_if(.., |line| line.trim_matches(SEPARATORS).is_empty());
        let marks: Vec<_> = blank_rows.filter_map(|line| line.chars().next()).collect();
        let plain: Vec<_> = written.iter().copied().filter(|line| !is_words(line)).collect();
        let are_words = plain.len() < 2 || 3 * plain.len() < written.len();
        let rows = match written.len() {
            _ if !are_words => &plain[..],
            count @ 3.. => &written[count / 3..count - count / 3],
            _ => &written[..],
        };
        let is_usual =
            |&separator: &char| 2 * rows.iter().filter(|row| parts_cells(row, separator)).count() > rows.len();
        let usual = |measure: fn(&str) -> usize| commonest(&rows.iter().map(|row| measure(row)).collect::<Vec<_>>());
        let separator = SEPARATORS.into_iter().find(is_usual);
        let counts: Vec<_> = rows.iter().map(|row| separator.map_or(0, |mark| row.matches(mark).count())).collect();
        Self {
            characters: rows.iter().flat_map(|row| row.trim().chars()).chain(marks).collect(),
            widths: [usual(|row| width(row.trim_end())), usual(width)],
            separator,
            separators: commonest(&counts),
            are_words,
        }
    }

    /// How many kinds of letters and digits a line has that the rows lack, counting to 3.
    fn new_letters(&self, line: &str) -> usize {
        let mut new = BTreeSet::new();
        for letter in line.chars().filter(|letter| letter.is_alphanumeric() && !self.characters.contains(letter)) {
            if new.insert(letter) && new.len() == 3 {
                break;
            }
        }
        new.len()
    }

    fn has_new_space(&self, line: &str) -> bool {
        line.trim().contains(' ') && !self.characters.contains(&' ')
    }

    fn has_other_width(&self, line: &str) -> bool {
        width(line.trim_end()) != self.widths[0] && width(line) != self.widths[1]
    }

    fn lacks_separator(&self, line: &str) -> bool {
        self.separator.is_some_and(|separator| !parts_cells(line, separator))
    }

    fn has_other_shape(&self, line: &str) -> bool {
        self.has_other_width(line) || self.lacks_separator(line)
    }

    fn is_comment(&self, line: &str) -> bool {
        let Some(rest) = after_mark(line) else { return false };
        let mark = line.trim().trim_start_matches('"').chars().next().unwrap_or_default();
        if self.separator == Some(mark) {
            return rest.starts_with(' ') && is_words(rest) && !parts_cells(rest, mark);
        }
        // A wall or a fence begins many rows, so `#` and `--` need words and a space too.
        if ['#', '-'].contains(&mark) {
            let is_spaced = rest.trim_start_matches(mark).starts_with(' ');
            let is_foreign = self.has_new_space(line) || self.new_letters(rest) >= 3;
            return is_words(rest) && is_foreign && (is_spaced || self.has_other_shape(line));
        }
        let is_foreign = self.has_new_space(line) || self.new_letters(rest) >= 3;
        let is_bare = rest.trim_matches(|other: char| other == mark || "-=* ".contains(other)).is_empty();
        let has_new_mark = !self.characters.contains(&mark);
        let has_letters = rest.contains(char::is_alphanumeric);
        has_letters && is_foreign || has_new_mark && (has_letters || is_bare) && self.has_other_shape(line)
    }

    fn is_title(&self, line: &str) -> bool {
        let is_table_row =
            |separator| parts_cells(line, separator) && line.matches(separator).count() == self.separators;
        if !is_words(line) || self.separator.is_some_and(is_table_row) {
            return false;
        }
        let new_letters = self.new_letters(line);
        let is_set_off = self.lacks_separator(line) || self.has_new_space(line);
        if self.are_words {
            return is_set_off && (self.has_other_width(line) || new_letters >= 3);
        }
        new_letters >= 2 && (self.has_other_width(line) || is_set_off)
    }

    /// How many of the first lines are titles, with the underlines and blank lines that go with them.
    fn count_titles(&self, lines: &[Line<'_>]) -> usize {
        let is_underline = |line: &str| rule_symbol(line).is_some_and(|symbol| "-=".contains(symbol));
        let is_used = |line: &Line<'_>| {
            let has_symbol = |row: &Line<'_>| row.text.contains(&line.text.trim()[..1]);
            lines.iter().any(|row| has_symbol(row) && !is_underline(row.text) && !is_words(row.text))
        };
        let mut count = 0;
        for (index, line) in lines.iter().enumerate() {
            let follows_title = index > 0 && count == index;
            let is_spacer = line.text.is_empty() || is_underline(line.text) && index < 8 && !is_used(line);
            if self.is_title(line.text) || follows_title && is_spacer {
                count = index + 1;
            } else if !is_spacer {
                break;
            }
        }
        count
    }
}

/// Whether a separator stands between two cells of a line, and not only after a title in a spreadsheet.
fn parts_cells(line: &str, separator: char) -> bool {
    let line = line.trim().trim_matches(separator);
    let is_one_quoted_cell = line.starts_with('"') && line.ends_with('"') && line.matches('"').count() == 2;
    line.contains(separator) && !is_one_quoted_cell
}

/// Drops a first line such as `6 4` or `6x4` that gives the size of the rows below it.
fn remove_size_line(lines: &mut Vec<Line<'_>>) {
    let written: Vec<_> = lines.iter().filter(|line| !line.is_blank()).collect();
    let [header, row, ..] = written[..] else { return };
    let Some(&[one, other]) = size_numbers(header.text).as_deref() else { return };
    let cells = tokens(row.text).count();
    let height = written.len() - 1;
    let is_size = |width: usize| [one, other] == [width, height] || [other, one] == [width, height];
    if cells != 2 && (is_size(cells) || is_size(width(row.text.trim_end()))) {
        let index = header.index;
        lines.retain(|line| line.index > index);
    }
}
