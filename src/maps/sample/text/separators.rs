//! Decides whether a sample's commas, semicolons, bars, tabs or spaces part its cells or are symbols, and reads a table.
//!
//! They part cells if that gives rows of one length, whose cells are single symbols, numbers or names. Where the text
//! is also a rectangle of characters, the table must be the likelier reading.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::{Line, all_equal, commonest, symbols, width};
use crate::formats::dialect::Dialect;
use crate::formats::raster::named_colour;
use crate::level::input;
use crate::maps::sample::Reading;
use crate::maps::sample::legend::Rows;

pub fn dialect_of(lines: &[Line<'_>], reading: Reading<'_>) -> Dialect {
    let rows: Vec<_> = lines.iter().filter(|line| !line.is_blank()).map(|line| line.text).collect();
    let is_usual = |separator| 2 * rows.iter().filter(|row| row.trim().contains(separator)).count() > rows.len();
    let has_tabs = |row: &&str| row.trim().contains('\t') || row.ends_with("\t\t") && width(row.trim()) == 1;
    if rows.iter().any(has_tabs) {
        return Dialect::Delimited('\t');
    }
    let agree = |measure: fn(&str) -> usize| all_equal(&rows.iter().map(|row| measure(row)).collect::<Vec<_>>());
    let is_rectangle = agree(width) || agree(|row| width(row.trim_end()));
    match [',', ';', '|'].into_iter().find(|&separator| is_usual(separator) && is_table(&rows, separator, is_rectangle))
    {
        Some(separator) => Dialect::Delimited(separator),
        None if is_usual(' ') && is_spaced(lines, &rows, reading) => Dialect::Spaced,
        None => Dialect::Packed,
    }
}

fn is_single(cell: &str) -> bool {
    cell.len() == 1 || symbols(cell).nth(1).is_none()
}

fn is_number(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit() || first == '-') && cell.parse::<f64>().is_ok()
}

fn is_name(cell: &str) -> bool {
    let is_plain = |character: char| character.is_alphanumeric() || " _-./:+'()".contains(character);
    cell.starts_with(char::is_alphanumeric) && cell.chars().all(is_plain) || named_colour(cell).is_some()
}

fn is_cell(cell: &str) -> bool {
    is_single(cell) || is_number(cell) || is_name(cell)
}

/// A run of one letter is a stretch of a drawing, and no name.
fn is_varied(cell: &str) -> bool {
    cell.chars().zip(cell.chars().skip(1)).any(|(one, next)| one != next)
}

/// Whether most rows have one length, of three cells or more. The others are then mistyped rows of a table.
fn mostly_agree(lengths: &[usize]) -> bool {
    let usual = commonest(lengths);
    usual >= 3 && 2 * lengths.iter().filter(|&&length| length == usual).count() > lengths.len()
}

fn is_table(rows: &[&str], separator: char, is_rectangle: bool) -> bool {
    let mut table: Rows<'_> = rows.iter().map(|row| cells(row, Dialect::Delimited(separator))).collect();
    let lengths: Vec<_> = table.iter().map(Vec::len).collect();
    let is_even = all_equal(&lengths);
    if is_even {
        remove_margins(&mut table);
    } else {
        table.iter_mut().for_each(|row| drop(row.pop_if(|cell| cell.is_empty())));
    }
    let lengths: Vec<_> = table.iter().map(Vec::len).filter(|&length| length > 0).collect();
    let columns = commonest(&lengths);
    let all = |test: fn(&str) -> bool| table.iter().flatten().all(|cell| cell.is_empty() || test(cell));
    let has_blanks = table.iter().flatten().any(|cell| cell.is_empty());
    if columns < 2 {
        return false;
    }
    if !all(is_cell) {
        // Names may be any text, where the rows can be nothing but a table.
        let names = table.iter().flatten().filter(|cell| is_name(cell)).count();
        return is_even && !is_rectangle && !has_blanks && 2 * names > columns * lengths.len();
    }
    if !is_even && !all_equal(&lengths) {
        return !is_rectangle && mostly_agree(&lengths) && (!has_blanks || all(is_number));
    }
    if !is_rectangle || all(is_number) {
        return true;
    }
    let is_word = |cell: &str| is_name(cell) && (is_single(cell) || is_varied(cell));
    all(is_word) || !has_blanks && columns >= 3
}

fn is_spaced(lines: &[Line<'_>], rows: &[&str], reading: Reading<'_>) -> bool {
    let cells = || rows.iter().flat_map(|row| row.split_whitespace());
    let lengths: Vec<_> = rows.iter().map(|row| row.split_whitespace().count()).collect();
    let indents: Vec<_> = rows.iter().map(|row| row.len() - row.trim_start().len()).collect();
    let has_row_of_spaces = lines.iter().rev().skip(1).any(|line| line.is_blank() && !line.text.is_empty());
    let is_even = all_equal(&lengths);
    let first = cells().next();
    if has_row_of_spaces || !mostly_agree(&lengths) || cells().all(|cell| Some(cell) == first) {
        return false;
    }
    if cells().all(is_single) {
        let alternates = rows.iter().zip(&lengths).all(|(row, length)| width(row.trim()) == 2 * length - 1);
        // The first line loses its indentation when a text is trimmed.
        let is_aligned = reading.grid.stagger().is_some() || all_equal(&indents[1..]);
        // In a part-drawn map, spaces in front are cells.
        let is_placed = !reading.is_fixing() || is_even && (indents[0] == 0 || reading.grid.stagger().is_some());
        return alternates && is_aligned && is_placed;
    }
    let is_word = |cell: &str| is_single(cell) || is_number(cell) || is_name(cell) && is_varied(cell);
    let are_numbers = cells().all(is_number) && lengths.iter().all(|&length| length >= 3);
    is_even && cells().all(is_word) || are_numbers && rows.iter().all(|row| !row.trim().contains("    "))
}

/// A spreadsheet or NumPy writes the tile number 1 as `1.0` or `1.000e+00`.
fn plain_number(cell: Cow<'_, str>) -> Cow<'_, str> {
    let has_zero_fraction = is_number(&cell) && (cell.ends_with(".0") || cell.ends_with('.') || cell.contains('+'));
    let number = has_zero_fraction.then(|| input::whole_number(&cell)).flatten();
    number.map_or(cell, |number| number.to_string().into())
}

fn cells(row: &str, dialect: Dialect) -> Vec<Cow<'_, str>> {
    let cells = match dialect {
        // A comma between spaces is a symbol.
        Dialect::Spaced => row.split_whitespace().map(Cow::Borrowed).collect(),
        _ => dialect.cells(row),
    };
    cells.into_iter().map(without_apostrophes).map(narrowed).map(plain_number).collect()
}

/// An East Asian keyboard types letters and digits at full width.
fn narrowed(cell: Cow<'_, str>) -> Cow<'_, str> {
    let is_wide = |character: char| ('０'..='ｚ').contains(&character) && character.is_alphanumeric();
    if cell.contains(is_wide) { Cow::Owned(cell.nfkc().collect()) } else { cell }
}

/// Spells each word as it was first spelt, since a job's names hold in any case. A shorter cell is a code, like `Gg`.
fn unify_case(rows: &mut Rows<'_>) {
    let mut spellings = HashMap::new();
    for cell in rows.iter_mut().flatten().filter(|cell| cell.len() > 2 && cell.is_ascii() && !is_number(cell)) {
        *cell = spellings.entry(cell.to_ascii_lowercase()).or_insert_with(|| cell.clone()).clone();
    }
}

/// Python writes names as `'grass'`.
fn without_apostrophes(cell: Cow<'_, str>) -> Cow<'_, str> {
    let inner = cell.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).map(str::to_owned);
    inner.map_or(cell, Cow::Owned)
}

/// One row for each line that is left. A blank cell of a sample is a space, and that of a part-drawn map is not drawn.
pub fn table_rows<'a>(lines: &mut Vec<Line<'a>>, dialect: Dialect, reading: Reading<'_>) -> Rows<'a> {
    let is_gap = |line: &Line<'_>| line.is_blank() && !line.text.contains('\t');
    let mut rows: Rows<'a> =
        lines.iter().map(|line| if is_gap(line) { Vec::new() } else { cells(line.text, dialect) }).collect();
    if has_column_names(&rows) && !reading.is_fixing() {
        lines.remove(0);
        rows.remove(0);
    } else if has_headings(&rows) {
        lines.remove(0);
        rows.remove(0);
        rows.iter_mut().for_each(|row| drop(row.remove(0)));
    }
    if reading.is_fixing() {
        return rows;
    }
    unify_case(&mut rows);
    remove_margins(&mut rows);
    let lengths: Vec<_> = rows.iter().map(Vec::len).filter(|&length| length > 0).collect();
    // Tiled ends every row but the last with a comma.
    if !all_equal(&lengths) {
        rows.iter_mut().for_each(|row| drop(row.pop_if(|cell| cell.is_empty())));
    }
    rows.iter_mut().flatten().filter(|cell| cell.is_empty()).for_each(|cell| *cell = Cow::Borrowed(" "));
    rows
}

/// Whether a table of numbers has a first row of different names, such as `A,B,C`.
fn has_column_names(rows: &Rows<'_>) -> bool {
    let [top, _, _, ..] = &rows[..] else { return false };
    let names: HashSet<_> = top.iter().filter(|cell| cell.starts_with(char::is_alphabetic)).collect();
    names.len() == top.len() && top.len() >= 3 && rows[1..].iter().flatten().all(|cell| is_number(cell))
}

/// Whether the columns and rows are numbered around a blank corner, as pandas and R save a table.
fn has_headings(rows: &Rows<'_>) -> bool {
    let counts_up = |headings: Vec<Option<&Cow<'_, str>>>| {
        let number = |heading: &Cow<'_, str>| heading.trim_start_matches('V').parse::<u32>().ok().map(u64::from);
        let numbers: Option<Vec<_>> = headings.into_iter().map(|heading| number(heading?)).collect();
        numbers.is_some_and(|all| all.len() >= 2 && all[0] <= 1 && all.windows(2).all(|pair| pair[1] == pair[0] + 1))
    };
    let Some((top, others)) = rows.split_first() else { return false };
    top.first().is_some_and(|corner| corner.is_empty())
        && counts_up(top[1..].iter().map(Some).collect())
        && counts_up(others.iter().map(|row| row.first()).collect())
}

/// Empties the blank rows and drops the blank columns around a table, unless it is drawn with blank cells.
fn remove_margins(rows: &mut Rows<'_>) {
    let is_filled = |cell: &Cow<'_, str>| !cell.is_empty();
    let spans =
        || rows.iter().filter_map(|row| Some((row.iter().position(is_filled)?, row.iter().rposition(is_filled)?)));
    let (Some(left), Some(right)) = (spans().map(|(first, _)| first).min(), spans().map(|(_, last)| last).max()) else {
        return;
    };
    let is_full = |row: &Vec<Cow<'_, str>>| row.get(left..=right).is_some_and(|cells| cells.iter().all(is_filled));
    let filled = || rows.iter().filter(|row| row.iter().any(is_filled));
    let first = filled().flatten().find(|cell| is_filled(cell));
    // A block of one symbol is a drawing on a blank ground.
    let has_two_symbols = filled().flatten().any(|cell| is_filled(cell) && Some(cell) != first);
    if !filled().all(is_full) || !has_two_symbols {
        return;
    }
    for row in rows {
        *row = if row.iter().any(is_filled) { row.drain(left..=right).collect() } else { Vec::new() };
    }
}
