//! The shape of a board's cells, and so which cells are neighbours.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::{Point, Size};

/// Hexes are pointed at the top, and odd rows stand half a cell to the right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = FlowGrid)]
pub enum Grid {
    #[default]
    Square,
    Hex,
}

/// A cell's sides are numbered clockwise from east.
pub type Direction = usize;

pub const MAX_DIRECTIONS: usize = 6;

impl Grid {
    pub fn is_square(&self) -> bool {
        *self == Self::Square
    }

    pub fn directions(self) -> usize {
        if self.is_square() { 4 } else { MAX_DIRECTIONS }
    }

    pub fn opposite(self, direction: Direction) -> Direction {
        (direction + self.directions() / 2) % self.directions()
    }

    /// The neighbour in that direction, if it is on the board.
    pub fn step(self, size: Size, Point(x, y): Point, direction: Direction) -> Option<Point> {
        let shift = (y % 2) as isize;
        let (across, down) = match self {
            Self::Square => [(1, 0), (0, 1), (-1, 0), (0, -1)][direction],
            Self::Hex => [(1, 0), (shift, 1), (shift - 1, 1), (-1, 0), (shift - 1, -1), (shift, -1)][direction],
        };
        Some(Point(x.checked_add_signed(across)?, y.checked_add_signed(down)?)).filter(|&point| size.contains(point))
    }

    /// Whether two cells share a side.
    pub fn are_neighbours(self, size: Size, one: Point, other: Point) -> bool {
        (0..self.directions()).any(|direction| self.step(size, one, direction) == Some(other))
    }
}
