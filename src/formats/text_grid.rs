//! A board drawn as rows of text, as people keep it: any line ends, blank lines, `;` comments, a
//! first line with the size, and cells side by side or parted by spaces or commas.

use crate::level::{Error, Result, Size};

pub struct TextGrid<'a> {
    pub size: Size,
    /// Row by row.
    pub cells: Vec<&'a str>,
}

impl<'a> TextGrid<'a> {
    pub fn read(text: &'a str, longest_side: usize) -> Result<Self> {
        let lines = text.lines().flat_map(|line| line.split(['\r', '\u{2028}'])).map(str::trim).enumerate();
        let mut lines: Vec<_> = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(';')).collect();
        let header = lines.first().and_then(|(_, line)| read_header(line, lines.len() - 1));
        lines.drain(..usize::from(header.is_some()));
        let is_spaced = lines.iter().all(|(_, line)| line.contains(is_gap));
        let rows: Vec<_> = lines.iter().map(|(_, line)| cells_of(line, is_spaced)).collect();
        let size =
            Size { width: rows.first().map_or(0, Vec::len), height: rows.len() }.within("board", 1..=longest_side)?;
        if let Some(((index, _), row)) = lines.iter().zip(&rows).find(|(_, row)| row.len() != size.width) {
            let line = index + 1;
            let first = lines[0].0 + 1;
            let detail = format!(
                "line {line} has {} cells, but line {first} has {}; make the rows one length, writing out empty cells",
                row.len(),
                size.width
            );
            return Err(Error::invalid("board", detail));
        }
        if let Some(header) = header.filter(|&header| header != size && header != size.transposed()) {
            return Err(Error::invalid(
                "board",
                format!("the first line says {header}, but the rows make {size}; mend one or the other"),
            ));
        }
        Ok(Self { size, cells: rows.concat() })
    }
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// `W H`, `WxH`, or one number for a square of `rows` rows.
fn read_header(line: &str, rows: usize) -> Option<Size> {
    let parts = line.split(|character| is_gap(character) || "xX×".contains(character)).filter(|part| !part.is_empty());
    match parts.map(|part| part.parse().ok()).collect::<Option<Vec<usize>>>()?[..] {
        [side] if side == rows => Some(Size::square(side)),
        [width, height] if line.contains(is_gap) || height == rows => Some(Size { width, height }),
        _ => None,
    }
}

fn cells_of(line: &str, is_spaced: bool) -> Vec<&str> {
    if is_spaced {
        line.split(is_gap).filter(|cell| !cell.is_empty()).collect()
    } else {
        line.matches(|_| true).collect()
    }
}
