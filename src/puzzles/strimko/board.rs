//! A Strimko board and its solution, as callers see them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::units::MAX_SIDE;
use crate::level::{Error, Fingerprint, Mark, Point, Result, Size};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = StrimkoBoard)]
#[schema(example = json!({"width": 3, "height": 3, "givens": [[1, 2, 0], [0, 0, 0], [0, 0, 2]],
    "streams": [[[0, 0], [1, 0], [2, 0]], [[0, 1], [1, 1], [2, 1]], [[0, 2], [1, 2], [2, 2]]]}))]
pub struct Board {
    pub width: usize,
    pub height: usize,
    /// Each stream's cells, in the order of its chain. Any order will do when it is sent in.
    pub streams: Vec<Vec<Point>>,
    /// Row by row, with 0 for a blank.
    #[serde(default)]
    pub givens: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = StrimkoSolution)]
#[schema(example = json!({"grid": [[1, 2, 3], [2, 3, 1], [3, 1, 2]]}))]
pub struct Solution {
    /// Row by row. In a player's progress, 0 is a blank.
    #[serde(default)]
    pub grid: Vec<Vec<usize>>,
}

pub fn rows_of(numbers: &[usize], side: usize) -> Vec<Vec<usize>> {
    numbers.chunks(side).map(<[_]>::to_vec).collect()
}

impl Board {
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    /// Each stream's cells, or why the board is malformed.
    pub fn stream_cells(&self) -> Result<Vec<Vec<usize>>> {
        let size = self.size().within("board", 1..=MAX_SIDE)?;
        let side = self.width;
        if self.height != side {
            return Err(Error::invalid("board.height", format!("a Strimko board is square; make `height` {side}")));
        }
        if self.streams.len() != side {
            return Err(Error::invalid(
                "board.streams",
                format!("there are {} streams; give {side}", self.streams.len()),
            ));
        }
        let mut is_taken = vec![false; size.cells()];
        let cells_of = |(index, stream): (usize, &Vec<Point>)| {
            let field = || format!("board.streams[{index}]");
            if stream.len() != side {
                return Err(Error::invalid(
                    field(),
                    format!("`{}` has {} cells; give it {side}", field(), stream.len()),
                ));
            }
            let take = |&point: &Point| match size.locate(point, field)? {
                cell if std::mem::replace(&mut is_taken[cell], true) => {
                    Err(Error::invalid(field(), format!("{point} is listed twice; put each cell in one stream")))
                }
                cell => Ok(cell),
            };
            stream.iter().map(take).collect()
        };
        self.streams.iter().enumerate().map(cells_of).collect()
    }

    /// A grid's numbers, cell by cell, on a board whose streams are sound. No rows means all blank.
    pub fn numbers(&self, field: &str, rows: &[Vec<usize>]) -> Result<Vec<usize>> {
        let side = self.width;
        if rows.is_empty() {
            return Ok(vec![0; side * side]);
        }
        if rows.len() != side || rows.iter().any(|row| row.len() != side) {
            return Err(Error::invalid(
                field,
                format!("`{field}` has the wrong shape; give {side} rows of {side} numbers"),
            ));
        }
        let numbers = rows.concat();
        let Some(cell) = numbers.iter().position(|&number| number > side) else { return Ok(numbers) };
        let detail = format!(
            "`{field}` has {} at {}; use 1 to {side}, or 0 for a blank",
            numbers[cell],
            self.size().point(cell)
        );
        Err(Error::invalid(field, detail))
    }

    pub fn fingerprint(&self) -> Result<Fingerprint> {
        let mut streams = vec![Mark::Fixed(0); self.size().cells()];
        for (index, cells) in self.stream_cells()?.iter().enumerate() {
            cells.iter().for_each(|&cell| streams[cell] = Mark::Named(index));
        }
        let givens = self
            .given_numbers()?
            .into_iter()
            .map(|number| if number == 0 { Mark::Fixed(0) } else { Mark::Named(number) });
        Ok(Fingerprint::of(self.size(), &[streams, givens.collect()]))
    }

    pub fn given_numbers(&self) -> Result<Vec<usize>> {
        self.numbers("board.givens", &self.givens)
    }
}
