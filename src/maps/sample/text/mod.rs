//! A sample drawn as text, as people keep it: among titles and comments, and with its cells side by side, spaced, or
//! saved from a spreadsheet.
//!
//! Any character can be a symbol, so a line is a note, or a comma a separator, only where the rest of the text shows
//! it. `notes`, `markup` and `separators` hold that evidence. `{"rows": …}` is read with no such guessing.

mod markup;
mod notes;
mod separators;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::legend::{Rows, sample_of};
use super::{MAX_CELLS, MAX_SIDE, Reading, Sample};
use crate::formats::dialect::Dialect;
use crate::level::{Error, Grid, Result};
use crate::wfc::Budget;

/// Enough for 64 layers of 64 rows, with a comment on each.
const MAX_LINES: usize = 8192;
/// Marks that pasting and joining files leave, and that show as nothing.
const INVISIBLE: [char; 6] = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{ad}'];

#[derive(Clone, Copy)]
struct Line<'a> {
    /// Counted from 0, in the text as it was sent.
    index: usize,
    text: &'a str,
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

/// Composed, with plain spaces and no invisible marks.
pub fn normalized(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let visible = text.chars().filter(|character| !INVISIBLE.contains(character));
    visible.map(|character| if character == '\u{a0}' { ' ' } else { character }).nfc().collect()
}

/// A symbol is what a reader sees as one character, such as an emoji with its modifiers.
pub fn symbols(row: &str) -> impl Iterator<Item = &str> {
    row.graphemes(true)
}

fn width(row: &str) -> usize {
    if row.is_ascii() { row.len() } else { symbols(row).count() }
}

/// Each of `pieces` is one line or several.
pub fn read(pieces: &[String], reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
    let field = reading.field;
    let pieces: Vec<_> = pieces.iter().map(|piece| piece.trim_end_matches(['\r', '\n'])).collect();
    let text = normalized(&pieces.join("\n")).replace("\r\r\n", "\n").replace("\r\n", "\n");
    let lines = text.split(['\n', '\r', '\u{2028}']).enumerate().map(|(index, text)| Line { index, text });
    let lines: Vec<_> = lines.take(MAX_LINES + 1).collect();
    if lines.len() > MAX_LINES {
        return Err(Error::invalid(
            field,
            format!("`{field}` has over {MAX_LINES} lines; draw at most {MAX_SIDE} rows"),
        ));
    }
    // No way of reading such a text would keep within the limits, and splitting it would take much memory.
    if text.matches([',', ';', '\t', ' ']).count() > 4 * MAX_CELLS {
        return Err(Error::invalid(field, format!("`{field}` is too long; draw at most {MAX_CELLS} cells")));
    }
    let declared = lines.iter().find(|line| !line.is_blank()).and_then(|line| Dialect::declared(line.text));
    let mut lines = notes::rows_among(lines, budget)?;
    trim_empty_lines(&mut lines, reading);
    markup::remove(&mut lines);
    // One more may be a table's heading.
    if lines.len() > MAX_SIDE + 1 && reading.grid != Grid::Cube {
        return Err(Error::invalid(
            field,
            format!("`{field}` has {} rows; make each side 1 to {MAX_SIDE}", lines.len()),
        ));
    }
    let dialect = declared.unwrap_or_else(|| separators::dialect_of(&lines, reading));
    budget.poll()?;
    let rows = match dialect {
        Dialect::Packed => packed_rows(&mut lines, reading)?,
        _ => separators::table_rows(&mut lines, dialect, reading),
    };
    budget.poll()?;
    sample_of(&layers_of(&lines, rows, dialect, reading)?, reading)
}

/// Empty lines above a part-drawn map are rows, since they move the cells below them.
fn trim_empty_lines(lines: &mut Vec<Line<'_>>, reading: Reading<'_>) {
    while lines.last().is_some_and(|line| line.text.is_empty()) {
        lines.pop();
    }
    if reading.is_fixing() && reading.grid != Grid::Cube {
        return;
    }
    lines.drain(..lines.iter().take_while(|line| line.text.is_empty()).count());
    let is_double_spaced = lines.iter().skip(1).step_by(2).all(|line| line.text.is_empty());
    if is_double_spaced && reading.grid != Grid::Cube {
        lines.retain(|line| !line.text.is_empty());
    }
}

/// One row for each line. A line that parts two layers has an empty one.
fn packed_rows<'a>(lines: &mut [Line<'a>], reading: Reading<'_>) -> Result<Rows<'a>> {
    if !reading.is_fixing() {
        remove_indentation(lines, reading.grid);
    }
    let is_row = |line: &Line<'_>| reading.grid != Grid::Cube || !line.text.is_empty();
    let rows = || lines.iter().filter(|line| is_row(line));
    let written: Vec<_> = rows().map(|line| width(line.text)).collect();
    let trimmed: Vec<_> = rows().map(|line| width(line.text.trim_end())).collect();
    let longest = trimmed.iter().copied().max().unwrap_or(0);
    // Editors add and drop spaces at the end of a row, so those alone do not make the space a symbol.
    let has_spaces =
        all_equal(&written) && !all_equal(&trimmed) || rows().any(|line| line.text.trim_end().contains(' '));
    let full_width = longest.max(written.iter().copied().min().unwrap_or(0));
    if longest > MAX_SIDE || longest * written.len() > MAX_CELLS {
        let field = reading.field;
        let detail = format!("`{field}` is {longest}x{}; make each side 1 to {MAX_SIDE}", written.len());
        return Err(Error::invalid(field, detail));
    }
    let row = |line: &Line<'a>| {
        let text = if reading.is_fixing() { line.text.trim_end_matches('\t') } else { line.text.trim_end() };
        let mut cells: Vec<_> = symbols(text).take(MAX_SIDE + 1).map(Cow::Borrowed).collect();
        if has_spaces && is_row(line) && !reading.is_fixing() {
            cells.resize(full_width.min(MAX_SIDE + 1), Cow::Borrowed(" "));
        }
        cells
    };
    Ok(lines.iter().map(row).collect())
}

/// Text that was pasted from a program or a page is indented. Spaces are taken for that only if nothing else is drawn
/// with them.
fn remove_indentation(lines: &mut [Line<'_>], grid: Grid) {
    lines.iter_mut().for_each(|line| line.text = line.text.trim_start_matches('\t'));
    // The last line may hold only the indentation of the closing quote.
    let count = lines.len() - usize::from(lines.last().is_some_and(|line| line.is_blank()));
    let rows: Vec<_> = lines[..count].iter().map(|line| line.text).filter(|row| !row.is_empty()).collect();
    let indents: Vec<_> = rows.iter().map(|row| row.len() - row.trim_start().len()).collect();
    let widths: Vec<_> = rows.iter().map(|row| width(row.trim())).collect();
    let is_first_trimmed = indents.len() > 2 && indents[0] == 0;
    let is_even = grid.stagger().is_some() || all_equal(&indents[usize::from(is_first_trimmed)..]);
    let mut drawn = rows.iter().flat_map(|row| row.trim().chars());
    let has_two_symbols = drawn.next().is_some_and(|first| drawn.any(|other| other != first));
    let is_indented = indents.iter().any(|&indent| indent > 0);
    if is_indented
        && is_even
        && all_equal(&widths)
        && has_two_symbols
        && !rows.iter().any(|row| row.trim_start().contains(' '))
    {
        lines.iter_mut().for_each(|line| line.text = line.text.trim_start());
    }
}

fn all_equal(numbers: &[usize]) -> bool {
    numbers.windows(2).all(|pair| pair[0] == pair[1])
}

/// The number that the most entries have; of several, the largest.
fn commonest(numbers: &[usize]) -> usize {
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable();
    sorted.chunk_by(|one, other| one == other).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// Checks that the rows are of one length, and parts the layers of cubes at empty rows.
fn layers_of<'a>(lines: &[Line<'_>], rows: Rows<'a>, dialect: Dialect, reading: Reading<'_>) -> Result<Vec<Rows<'a>>> {
    let has_layers = reading.grid == Grid::Cube;
    if reading.is_fixing() && !has_layers {
        return Ok(vec![rows]);
    }
    let lengths: Vec<_> = rows.iter().map(Vec::len).filter(|&length| length > 0).collect();
    let usual = commonest(&lengths);
    let mut layers: Vec<Rows<'a>> = Vec::new();
    let mut follows_gap = true;
    for (line, row) in lines.iter().zip(rows) {
        if row.is_empty() {
            follows_gap = true;
            continue;
        }
        let field = format!("{}[{}]", reading.field, line.index);
        if row.len() != usual && !reading.is_fixing() {
            let number = line.index + 1;
            let detail =
                format!("line {number} of `{}` has {} cells; give every row {usual}", reading.field, row.len());
            let error = Error::invalid(field, detail);
            // Revision 1 would fill out the row, and learn the separators.
            return Err(if dialect == Dialect::Packed { error } else { error.without_fallback() });
        }
        if follows_gap && !layers.is_empty() && !has_layers {
            let detail = format!(
                "`{}` has an empty line above line {}; take it out, or list two drawings as {{\"samples\": [A, B]}}",
                reading.field,
                line.index + 1
            );
            return Err(Error::invalid(field, detail).without_fallback());
        }
        if std::mem::take(&mut follows_gap) {
            layers.push(Vec::new());
        }
        layers.last_mut().expect("the first row begins a layer").push(row);
    }
    Ok(layers)
}
