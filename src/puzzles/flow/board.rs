//! A Flow board and its solution, as callers see them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::grid::Grid;
use super::variant;
use crate::level::{Error, Point, Result, Size};

/// The longest side of any board.
pub const MAX_SIDE: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = FlowBoard)]
#[schema(example = json!({"width": 3, "height": 2, "endpoints": [[[0, 0], [2, 0]], [[0, 1], [2, 1]]], "bridges": [], "holes": []}))]
pub struct Board {
    pub width: usize,
    pub height: usize,
    /// The two dots of each flow.
    #[serde(default)]
    #[schema(value_type = Vec<Vec<Point>>)]
    pub endpoints: Vec<[Point; 2]>,
    /// Cells that are crossed straight, once across and once down.
    #[serde(default)]
    pub bridges: Vec<Point>,
    /// Cells that are not part of the board.
    #[serde(default)]
    pub holes: Vec<Point>,
    /// Neighbouring cells that no path may join. Only in `flow-walls`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<Vec<Point>>)]
    pub walls: Vec<[Point; 2]>,
    /// The two end cells of a row or column, which count as neighbours. Only in `flow-warps`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<Vec<Point>>)]
    pub warps: Vec<[Point; 2]>,
    /// `hex` in `flow-hex`, and otherwise left out.
    #[serde(default, skip_serializing_if = "Grid::is_square")]
    pub grid: Grid,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = FlowSolution)]
#[schema(example = json!({"paths": [[[0, 0], [1, 0], [2, 0]], [[0, 1], [1, 1], [2, 1]]]}))]
pub struct Solution {
    /// Each flow's cells from dot to dot, in the order of `endpoints`. Sent in, any order and direction will do.
    #[serde(default)]
    pub paths: Vec<Vec<Point>>,
}

impl Solution {
    /// Each step of each path, if there is a solution.
    pub fn steps(solution: Option<&Self>) -> impl Iterator<Item = [Point; 2]> {
        let paths = solution.into_iter().flat_map(|solution| &solution.paths);
        paths.flat_map(|path| path.windows(2).map(|step| [step[0], step[1]]))
    }
}

/// What a cell of the board holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellContent {
    Open,
    /// A dot of the flow with this index.
    End(usize),
    Bridge,
    Hole,
}

impl Board {
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    /// Whether the cells are square, with no walls or warps.
    pub fn is_plain(&self) -> bool {
        self.grid.is_square() && self.walls.is_empty() && self.warps.is_empty()
    }

    /// What each cell holds, or why the board is malformed.
    pub fn contents(&self) -> Result<Vec<CellContent>> {
        let size = self.size().within("board", 1..=MAX_SIDE)?;
        if self.endpoints.is_empty() {
            return Err(Error::invalid("board.endpoints", "the board has no dots; give at least one pair"));
        }
        let ends = self.endpoints.iter().enumerate();
        let ends = ends.flat_map(|(flow, pair)| pair.map(|point| ("endpoints", flow, point, CellContent::End(flow))));
        let bridges =
            self.bridges.iter().enumerate().map(|(index, &point)| ("bridges", index, point, CellContent::Bridge));
        let holes = self.holes.iter().enumerate().map(|(index, &point)| ("holes", index, point, CellContent::Hole));
        let mut contents = vec![CellContent::Open; size.cells()];
        for (list, index, point, content) in ends.chain(bridges).chain(holes) {
            let field = || format!("board.{list}[{index}]");
            if std::mem::replace(&mut contents[size.locate(point, field)?], content) != CellContent::Open {
                let detail = format!("{point} is used twice; give each dot, bridge and hole a cell of its own");
                return Err(Error::invalid(field(), detail));
            }
        }
        variant::check(self, &contents)?;
        Ok(contents)
    }
}
