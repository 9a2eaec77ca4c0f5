//! puzz.link addresses: `https://puzz.link/p?TYPE/W/H/BODY`, with the cells row by row, and the `pzprv3` form that
//! its editor saves.

mod address;

use self::address::{Address, Body};
pub use self::address::{is_link, kind, links};
use crate::level::{Error, Result, Size, quoted};

const MAX_RUN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Blank,
    /// A clue shown as `?`.
    Unknown,
    Number(usize),
}

pub struct Link {
    pub size: Size,
    body: Body,
}

fn malformed(problem: &str) -> Error {
    Error::invalid("board", format!("the puzz.link address {problem}; copy the whole of it again, onto one line"))
}

pub fn write(kind: &str, size: Size, body: &str) -> String {
    format!("https://puzz.link/p?{kind}/{}/{}/{body}\n", size.width, size.height)
}

impl Link {
    /// Reads a link to one of `kinds`, on puzz.link or any of its mirrors, or just the part after `?`.
    pub fn read(text: &str, kinds: &[&str], longest_side: usize) -> Result<Self> {
        let Address { kind, size, body } = Address::read(text)?;
        if !kinds.contains(&kind.as_str()) {
            let detail = format!(
                "the link is to a {} puzzle; send a `{}` link, or name another ruleset",
                quoted(&kind),
                kinds[0]
            );
            return Err(Error::invalid("board", detail));
        }
        Ok(Self { size: size.within("board", 1..=longest_side)?, body })
    }

    /// Each cell's digit from 0 to 2, where three cells make one digit in base 27.
    pub fn triples(&self) -> Result<Vec<usize>> {
        let misspelt = || malformed(&format!("does not spell a {} board", self.size));
        let Body::Packed { text, .. } = &self.body else {
            let digit = |cell| match cell {
                Cell::Blank => Ok(0),
                Cell::Number(digit @ 1..=2) => Ok(digit),
                _ => Err(misspelt()),
            };
            return self.numbers()?.into_iter().map(digit).collect();
        };
        let triple = |digit: char| digit.to_digit(27).map(|value| [9, 3, 1].map(|place| value as usize / place % 3));
        let triples: Option<Vec<_>> = text.chars().take_while(char::is_ascii_alphanumeric).map(triple).collect();
        let triples = triples.filter(|triples| triples.len() == self.size.cells().div_ceil(3));
        let mut digits = triples.ok_or_else(misspelt)?.concat();
        digits.truncate(self.size.cells());
        Ok(digits)
    }

    /// Each cell's number.
    pub fn numbers(&self) -> Result<Vec<Cell>> {
        match &self.body {
            Body::Packed { text, may_go_on } => self.packed_numbers(text, *may_go_on),
            Body::Rows(text) => self.row_numbers(text),
        }
    }

    /// Blanks at the end may be left out.
    fn packed_numbers(&self, text: &str, may_go_on: bool) -> Result<Vec<Cell>> {
        let mut characters = text.chars();
        let mut cells = Vec::new();
        while cells.len() < self.size.cells()
            && let Some(character) = characters.next()
        {
            let mut hex =
                |digits| (0..digits).try_fold(0, |number, _| Some(16 * number + characters.next()?.to_digit(16)?));
            let number = match character {
                'g'..='z' => {
                    cells.resize(cells.len() + 1 + (character as usize - 'g' as usize), Cell::Blank);
                    continue;
                }
                '.' => {
                    cells.push(Cell::Unknown);
                    continue;
                }
                '-' => hex(2),
                '+' | ' ' => hex(3),
                digit => digit.to_digit(16),
            };
            let unreadable = || malformed(&format!("cannot be read at {}", quoted(&character.to_string())));
            cells.push(Cell::Number(number.ok_or_else(unreadable)? as usize));
        }
        // After the last cell, a dot ends the sentence that the link stood in.
        let rest = characters.as_str().trim_start_matches('.');
        if rest.starts_with(|next: char| next.is_ascii_alphanumeric() || "+-".contains(next)) {
            return Err(malformed(&format!("has more cells than its {} board", self.size)));
        }
        if cells.len() < self.size.cells() && may_go_on {
            return Err(malformed("is cut short, and seems to go on in the next line"));
        }
        if cells.len() < self.size.cells() && text.ends_with('.') {
            return Err(malformed("is cut short at a dot, which may be a `?` clue or a full stop"));
        }
        cells.resize(self.size.cells(), Cell::Blank);
        Ok(cells)
    }

    /// The rows of the pzprv3 form. A player's marks, in them and after them, are no part of the puzzle.
    fn row_numbers(&self, text: &str) -> Result<Vec<Cell>> {
        let mut rows = text.split('/');
        let mut cells = Vec::new();
        for y in 1..=self.size.height {
            let row = rows.next().unwrap_or_default();
            for token in row.split([' ', '_', '\u{a0}']).filter(|token| !token.is_empty()) {
                let unreadable = |_| malformed(&format!("cannot be read at {} in its pzprv3 form", quoted(token)));
                cells.push(match token {
                    "." | "#" | "+" => Cell::Blank,
                    "-" => Cell::Unknown,
                    number => Cell::Number(number.parse().map_err(unreadable)?),
                });
            }
            if cells.len() != y * self.size.width {
                return Err(malformed(&format!(
                    "does not have {} cells in row {y} of its pzprv3 form",
                    self.size.width
                )));
            }
        }
        Ok(cells)
    }
}

/// The body for each cell's number, or `None` if one is too large for the format.
pub fn number_body(cells: &[Cell]) -> Option<String> {
    let runs = cells.chunk_by(|&one, &other| [one, other] == [Cell::Blank; 2]).flat_map(|run| run.chunks(MAX_RUN));
    runs.map(|run| match run[0] {
        Cell::Blank => Some(char::from(b'f' + run.len() as u8).to_string()),
        Cell::Unknown => Some(".".to_owned()),
        Cell::Number(number @ 0..16) => Some(format!("{number:x}")),
        Cell::Number(number @ 16..256) => Some(format!("-{number:x}")),
        Cell::Number(number) => (number < 4096).then(|| format!("+{number:x}")),
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_width_and_long_runs_come_back() {
        let mut numbers = vec![Cell::Blank; 49];
        numbers[0] = Cell::Number(15);
        numbers[1] = Cell::Number(16);
        numbers[24] = Cell::Number(256);
        numbers[25] = Cell::Number(0);
        numbers[48] = Cell::Unknown;
        let address = write("numlin", Size::square(7), &number_body(&numbers).unwrap());
        assert_eq!(address, "https://puzz.link/p?numlin/7/7/f-10zh+1000zh.\n");
        assert_eq!(Link::read(&address, &["numlin"], 7).unwrap().numbers().unwrap(), numbers);
    }
}
