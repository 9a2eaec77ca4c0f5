//! An Islands board and its solution, as callers see them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::laws::{Law, Laws};
use crate::level::{Error, Point, Result, Size, quoted};

/// The longest side of a board that is sent in.
pub const MAX_SIDE: usize = 50;

pub const WALL: u8 = b'#';
pub const ISLAND: u8 = b'.';
pub const OPEN: u8 = b'?';
pub const HOLE: u8 = b'x';

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = IslandsBoard)]
#[schema(example = json!({"width": 3, "height": 3, "clues": [{"x": 1, "y": 1, "size": 1}], "orbs": [],
    "givens": ["???", "???", "???"]}))]
pub struct Board {
    pub width: usize,
    pub height: usize,
    #[serde(default)]
    pub clues: Vec<Clue>,
    #[serde(default)]
    pub orbs: Vec<Point>,
    /// Rows of `#` wall, `.` island, `?` open and `x` hole. The cell of a clue or an orb is `?`.
    #[serde(default)]
    pub givens: Vec<String>,
}

/// The size of the island that holds this cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = IslandsClue)]
pub struct Clue {
    pub x: usize,
    pub y: usize,
    /// Null or left out for a `?` clue, whose island may have any size. A generated level has none.
    #[serde(default)]
    pub size: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = IslandsSolution)]
#[schema(example = json!({"rows": ["###", "#.#", "###"]}))]
pub struct Solution {
    /// Rows of `#` wall, `.` island and `x` hole. In a player's progress, `?` is still open.
    #[serde(default)]
    pub rows: Vec<String>,
}

impl Clue {
    pub fn point(self) -> Point {
        Point(self.x, self.y)
    }
}

pub fn rows_of(symbols: &[u8], width: usize) -> Vec<String> {
    symbols.chunks(width).map(|row| row.iter().copied().map(char::from).collect()).collect()
}

impl Board {
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    /// Each cell's given symbol, or why the board is malformed.
    pub fn given_symbols(&self, laws: Laws) -> Result<Vec<u8>> {
        let size = self.size().within("board", 1..=MAX_SIDE)?;
        let symbols = self.symbols("board.givens", &self.givens)?;
        for (list, law, points) in [
            ("clues", Law::Clues, self.clues.iter().map(|clue| clue.point()).collect::<Vec<_>>()),
            ("orbs", Law::Orbs, self.orbs.clone()),
        ] {
            let mut is_taken = vec![false; size.cells()];
            for (index, &point) in points.iter().enumerate() {
                let field = || format!("board.{list}[{index}]");
                let cell = size.locate(point, field)?;
                let problem = match symbols[cell] {
                    _ if !laws.has(law) => format!("this ruleset has no {list}; leave them out, or name another"),
                    HOLE => format!("{point} is a hole; move the {list} off it"),
                    _ if std::mem::replace(&mut is_taken[cell], true) => format!("{point} has two {list}; keep one"),
                    _ => continue,
                };
                return Err(Error::invalid(field(), problem));
            }
        }
        match self.clues.iter().position(|clue| clue.size == Some(0)) {
            Some(index) => Err(Error::invalid(
                format!("board.clues[{index}].size"),
                "a clue is 0; make it 1 or more, or leave the clue out",
            )),
            None => Ok(symbols),
        }
    }

    /// The symbols of some rows, cell by cell. No rows means all open.
    pub fn symbols(&self, field: &str, rows: &[String]) -> Result<Vec<u8>> {
        let Size { width, height } = self.size();
        let rows: Vec<_> = rows
            .iter()
            .flat_map(|row| row.trim().lines())
            .map(|row| row.split_whitespace().collect::<String>().to_lowercase())
            .collect();
        if rows.is_empty() {
            return Ok(vec![OPEN; width * height]);
        }
        if rows.len() != height {
            return Err(Error::invalid(field, format!("`{field}` has {} rows; give {height}", rows.len())));
        }
        for (y, row) in rows.iter().enumerate() {
            let problem = match row.matches(|symbol| !"#.?x".contains(symbol)).next() {
                Some(symbol) => {
                    format!("has {}; use `#` for wall, `.` for island, `?` for open and `x` for a hole", quoted(symbol))
                }
                None if row.len() != width => format!("has {} cells; give it {width}", row.len()),
                None => continue,
            };
            return Err(Error::invalid(format!("{field}[{y}]"), format!("`{field}[{y}]` {problem}")));
        }
        Ok(rows.concat().into_bytes())
    }
}
