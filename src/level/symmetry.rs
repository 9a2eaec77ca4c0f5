//! The symmetry of the places of a puzzle's clues.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Point, Size};

/// How the places of the clues or givens map onto each other. `mirror` swaps left and right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ClueSymmetry)]
pub enum Symmetry {
    None,
    HalfTurn,
    Mirror,
}

impl Symmetry {
    /// The point that is paired with `point`. It may be `point` itself, as it always is with no symmetry.
    pub fn partner(self, size: Size, point: Point) -> Point {
        let Point(x, y) = point;
        match self {
            Self::None => point,
            Self::HalfTurn => Point(size.width - 1 - x, size.height - 1 - y),
            Self::Mirror => Point(size.width - 1 - x, y),
        }
    }

    /// The same, for a cell's number.
    pub fn partner_cell(self, size: Size, cell: usize) -> usize {
        size.cell(self.partner(size, size.point(cell)))
    }
}

impl fmt::Display for Symmetry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}
