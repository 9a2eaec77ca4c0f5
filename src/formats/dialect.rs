//! How the cells of a row are separated.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Each character is a cell.
    Packed,
    /// Any run of spaces and commas parts two cells.
    Spaced,
    /// CSV or TSV, in which a cell may be quoted or blank.
    Delimited(char),
}

pub const SEPARATORS: [char; 3] = [',', ';', '\t'];

fn is_gap(character: char) -> bool {
    character.is_whitespace() || character == ','
}

impl Dialect {
    /// The dialect that Excel's `sep=;` line names.
    pub fn declared(line: &str) -> Option<Self> {
        let (key, value) = line.trim_matches([' ', '"']).split_once('=')?;
        let separator = value.chars().next().filter(|&mark| mark == '\t' || mark.is_ascii_punctuation())?;
        key.eq_ignore_ascii_case("sep").then_some(Self::Delimited(separator))
    }

    /// The dialect of some rows of a board.
    pub fn of(rows: &[&str]) -> Self {
        match SEPARATORS.into_iter().find(|&separator| is_delimited(rows, separator)) {
            Some(separator) => Self::Delimited(separator),
            None if rows.iter().all(|row| row.trim().contains(is_gap)) => Self::Spaced,
            None => Self::Packed,
        }
    }

    /// A blank cell is empty text.
    pub fn cells(self, row: &str) -> Vec<Cow<'_, str>> {
        match self {
            Self::Packed => {
                let cells = unquoted(row).matches(|_| true);
                cells.map(|cell| Cow::Borrowed(cell.trim())).collect()
            }
            Self::Spaced => row.split(is_gap).filter(|cell| !cell.is_empty()).map(Cow::Borrowed).collect(),
            // The CSV parser is slow to set up, so it is kept for rows in which quotes hide a separator.
            Self::Delimited(separator) if row.split(separator).any(|cell| cell.matches('"').count() % 2 == 1) => {
                let mut builder = csv::ReaderBuilder::new();
                builder.has_headers(false).delimiter(separator as u8);
                let record = builder.from_reader(row.as_bytes()).into_records().flatten().next().unwrap_or_default();
                record.iter().map(|cell| Cow::Owned(cell.trim().to_owned())).collect()
            }
            Self::Delimited(separator) => row.split(separator).map(|cell| Cow::Borrowed(unquoted(cell))).collect(),
        }
    }
}

pub fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell).trim()
}

fn is_delimited(rows: &[&str], separator: char) -> bool {
    let cells = || rows.iter().flat_map(|row| row.split(separator)).map(str::trim);
    let is_usual = 2 * rows.iter().filter(|row| row.contains(separator)).count() > rows.len();
    let has_other_gaps = cells().any(|cell| !cell.contains('"') && cell.contains(is_gap));
    // Tabs also indent whole rows, and trail after them.
    let parts_cells = separator != '\t'
        || rows.iter().any(|row| row.trim().contains('\t'))
        || rows.iter().any(|row| row.ends_with('\t') && row.matches('\t').count() > 1)
            && cells().all(|cell| unquoted(cell).len() <= 2);
    is_usual && parts_cells && !has_other_gaps
}
