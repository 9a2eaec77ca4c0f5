//! Checks a Strimko job.

use std::ops::RangeInclusive;

use super::units::MAX_SIDE;
use crate::family::SizeRange;
use crate::level::{CellSets, Difficulty, Error, Job, Result, Size, Tile, Tiles};

pub const SIDES: RangeInclusive<usize> = 3..=MAX_SIDE;
pub const DEFAULT_SIDE: usize = 6;

pub struct Plan {
    pub side: usize,
    /// The digits allowed in each cell that has a rule.
    pub cells: CellSets,
    pub unique: bool,
    pub difficulty: Option<Difficulty>,
}

/// The numbers, by which `cells` can pin the solution.
pub fn tiles(side: usize) -> Tiles {
    Tiles((1..=side).map(|number| Tile { name: number.to_string(), group: number.to_string(), weight: 1.0 }).collect())
}

/// Smaller boards have no levels of the grade, or too few to find one reliably.
pub fn sizes_for(grade: Option<Difficulty>) -> SizeRange {
    let min_side = match grade {
        None | Some(Difficulty::Easy) => 3,
        Some(_) => 4,
    };
    SizeRange { min_side, max_side: MAX_SIDE, min_cells: min_side * min_side }
}

impl Plan {
    pub fn new<Options: Default>(job: &mut Job<Options>) -> Result<Self> {
        let unique = job.resolve_unique()?;
        let difficulty = job.difficulty;
        let size = job.size.get_or_insert(Size::square(DEFAULT_SIDE)).within("size", SIDES)?;
        if size.width != size.height {
            return Err(Error::invalid(
                "size",
                format!("a Strimko board is square, not {size}; give one number, such as {}", size.width),
            ));
        }
        if !job.weights.is_empty() {
            return Err(Error::invalid(
                "weights",
                "every number stands equally often, so weights can do nothing; leave them out",
            ));
        }
        SizeRange::check(sizes_for, difficulty, size, 0)?;
        let cells = if job.cells.is_empty() {
            CellSets::new()
        } else {
            tiles(size.width).resolve_cells(&mut job.cells, size)?
        };
        Ok(Self { side: size.width, cells, unique, difficulty })
    }
}
