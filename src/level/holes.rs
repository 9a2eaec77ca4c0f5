//! Cells cut out of a board.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use utoipa::ToSchema;

use super::{CellSets, Error, Point, Result, Size, input, within};
use crate::wfc::Random;

/// Cells to cut out of the board: a list of points, or how many to cut at places the seed picks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Holes {
    Points(Vec<Point>),
    Count(usize),
}

impl Default for Holes {
    fn default() -> Self {
        Self::Points(Vec::new())
    }
}

impl<'de> Deserialize<'de> for Holes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Value::deserialize(deserializer)?;
        let holes = input::read(&written).map(Self::Count).or_else(|_| input::read(&written).map(Self::Points));
        holes.map_err(|_| {
            de::Error::custom(input::must_be("a count, or a list of points like [[0, 0], [4, 2]]", &written))
        })
    }
}

impl Holes {
    const FIELD: &str = "options.holes";

    /// Checks the holes against the board and the cells that have rules, and puts them in canonical form.
    pub fn resolve(&mut self, size: Size, ruled: &CellSets) -> Result<()> {
        match self {
            Self::Count(0) => *self = Self::default(),
            Self::Count(count) => _ = within(Self::FIELD, *count, 0..=size.cells() / 5)?,
            Self::Points(points) => {
                for (index, &point) in points.iter().enumerate() {
                    size.locate(point, || format!("{}[{index}]", Self::FIELD))?;
                }
                points.sort_by_key(|&point| size.cell(point));
                points.dedup();
                if let Some(hole) = points.iter().find(|&&hole| ruled.contains_key(&size.cell(hole))) {
                    return Err(Error::invalid(
                        "cells",
                        format!("{hole} is a hole, so it holds no tile; drop the rule or the hole"),
                    ));
                }
                if size.cells() - points.len() < 3 {
                    return Err(Error::invalid(Self::FIELD, "the holes leave no board; keep at least 3 cells"));
                }
            }
        }
        Ok(())
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Count(count) => *count,
        }
    }

    /// Whether another call of [`Self::place`] can give another board.
    pub fn can_move(&self) -> bool {
        matches!(self, Self::Count(_))
    }

    /// Marks the holes. Holes placed at random avoid the cells that have rules, and never cut
    /// the board in two. `None` means that this try found no room for them all.
    pub fn place(&self, size: Size, ruled: &CellSets, random: &mut Random) -> Option<Vec<bool>> {
        let mut is_hole = vec![false; size.cells()];
        match self {
            Self::Points(points) => points.iter().for_each(|&point| is_hole[size.cell(point)] = true),
            Self::Count(count) => {
                let mut cells: Vec<_> = (0..size.cells()).filter(|&cell| !ruled.contains_key(&cell)).collect();
                random.shuffle(&mut cells);
                let mut cells = cells.into_iter();
                for _ in 0..*count {
                    let cell = cells.find(|&cell| can_walk_round(size, cell, &is_hole))?;
                    is_hole[cell] = true;
                }
            }
        }
        Some(is_hole)
    }
}

/// Whether the open cells among the eight around `cell` form one unbroken run.
fn can_walk_round(size: Size, cell: usize, is_hole: &[bool]) -> bool {
    const RING: [(isize, isize); 8] = [(-1, -1), (0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0)];
    let Point(x, y) = size.point(cell);
    let open = RING.map(|(dx, dy)| {
        let point = Point(x.wrapping_add_signed(dx), y.wrapping_add_signed(dy));
        size.contains(point) && !is_hole[size.cell(point)]
    });
    (0..8).filter(|&index| open[index] && !open[(index + 1) % 8]).count() <= 1
}
