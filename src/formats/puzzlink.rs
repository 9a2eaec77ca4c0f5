//! puzz.link addresses: `https://puzz.link/p?TYPE/W/H/BODY`, with the cells row by row.

use crate::level::{Error, Result, Size, quoted};

const MAX_RUN: usize = 20;

pub struct Link<'a> {
    pub size: Size,
    pub body: &'a str,
}

fn malformed(problem: &str) -> Error {
    Error::invalid("board", format!("the puzz.link address {problem}; copy the whole of it again"))
}

/// Whether `text` is meant as a link, and not as a drawn board.
pub fn is_link(text: &str) -> bool {
    text.trim().lines().count() == 1 && text.contains('/')
}

pub fn write(kind: &str, size: Size, body: &str) -> String {
    format!("https://puzz.link/p?{kind}/{}/{}/{body}\n", size.width, size.height)
}

impl<'a> Link<'a> {
    /// Reads a link to one of `kinds`, on puzz.link or any of its mirrors, or just the part after `?`.
    pub fn read(text: &'a str, kinds: &[&str], longest_side: usize) -> Result<Self> {
        let text = text.trim().trim_matches(['<', '>', '"']);
        let query = text.split_once('?').map_or(text, |(_, query)| query).split(['&', '#']).next().unwrap_or_default();
        let mut parts = query.trim_end_matches('=').split('/').filter(|part| !part.starts_with("v:"));
        let kind = parts.next().unwrap_or_default().trim_end_matches("_edit");
        if !kinds.iter().any(|known| kind.eq_ignore_ascii_case(known)) {
            let detail = format!(
                "the link is to a {} puzzle; send a `{}` link, or name another ruleset",
                quoted(kind),
                kinds[0]
            );
            return Err(Error::invalid("board", detail));
        }
        let mut side =
            || parts.next().and_then(|side| side.parse().ok()).ok_or_else(|| malformed("has no width and height"));
        let size = Size { width: side()?, height: side()? }.within("board", 1..=longest_side)?;
        Ok(Self { size, body: parts.next().unwrap_or_default() })
    }

    /// Each cell's digit from 0 to 2, where three cells make one digit in base 27.
    pub fn triples(&self) -> Result<Vec<usize>> {
        let triple = |digit: char| digit.to_digit(27).map(|value| [9, 3, 1].map(|place| value as usize / place % 3));
        let triples: Option<Vec<_>> = self.body.chars().map(triple).collect();
        let triples = triples.filter(|triples| triples.len() == self.size.cells().div_ceil(3));
        let mut digits = triples.ok_or_else(|| malformed(&format!("does not spell a {} board", self.size)))?.concat();
        digits.truncate(self.size.cells());
        Ok(digits)
    }

    /// Each cell's number. Blanks at the end may be left out.
    pub fn numbers(&self) -> Result<Vec<Option<usize>>> {
        let body = self.body.replace("%2B", "+");
        let mut characters = body.chars();
        let mut numbers = Vec::new();
        while let Some(character) = characters.next() {
            if numbers.len() >= self.size.cells() {
                return Err(malformed(&format!("has more cells than its {} board", self.size)));
            }
            let mut hex =
                |digits| (0..digits).try_fold(0, |number, _| Some(16 * number + characters.next()?.to_digit(16)?));
            let number = match character {
                'g'..='z' => {
                    numbers.resize(numbers.len() + 1 + (character as usize - 'g' as usize), None);
                    continue;
                }
                '.' => {
                    return Err(Error::invalid(
                        "board",
                        "the link has a `?` clue, which cannot be read; give its number",
                    ));
                }
                '-' => hex(2),
                '+' | ' ' => hex(3),
                digit => digit.to_digit(16),
            };
            let unreadable = || malformed(&format!("cannot be read at {}", quoted(&character.to_string())));
            numbers.push(Some(number.ok_or_else(unreadable)? as usize));
        }
        numbers.resize(self.size.cells(), None);
        Ok(numbers)
    }
}

/// The body for each cell's number, or `None` if one is too large for the format.
pub fn number_body(numbers: &[Option<usize>]) -> Option<String> {
    let runs = numbers.chunk_by(|one, other| one.is_none() && other.is_none()).flat_map(|run| run.chunks(MAX_RUN));
    runs.map(|run| match run[0] {
        None => Some(char::from(b'f' + run.len() as u8).to_string()),
        Some(number @ 0..16) => Some(format!("{number:x}")),
        Some(number @ 16..256) => Some(format!("-{number:x}")),
        Some(number) => (number < 4096).then(|| format!("+{number:x}")),
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_width_and_long_runs_come_back() {
        let mut numbers = vec![None; 49];
        numbers[0] = Some(15);
        numbers[1] = Some(16);
        numbers[24] = Some(256);
        numbers[25] = Some(0);
        let address = write("numlin", Size::square(7), &number_body(&numbers).unwrap());
        assert_eq!(address, "https://puzz.link/p?numlin/7/7/f-10zh+1000zi\n");
        assert_eq!(Link::read(&address, &["numlin"], 7).unwrap().numbers().unwrap(), numbers);
    }
}
