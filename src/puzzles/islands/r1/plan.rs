//! Checks an Islands job.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::family::SizeRange;
use crate::level::{CellSets, Difficulty, Holes, Job, Result, Size};
use crate::puzzles::islands::definition::Style;
use crate::puzzles::islands::game::Game;

pub const SIDES: RangeInclusive<usize> = 4..=15;
pub const DEFAULT_SIDE: usize = 8;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = IslandsOptions)]
pub struct Options {
    pub holes: Holes,
}

/// A checked Islands job, with its defaults filled in.
pub struct Plan {
    pub size: Size,
    /// One for each named tile. 0 keeps it out.
    pub weights: Vec<f64>,
    /// The patterns allowed in each cell that has a rule.
    pub cells: CellSets,
    pub holes: Holes,
    /// Whether the job's weights, cells or holes may rule out the ruleset's usual look.
    pub is_custom: bool,
    pub unique: bool,
    pub difficulty: Option<Difficulty>,
}

impl Style {
    pub fn sizes_for(&self, grade: Option<Difficulty>) -> SizeRange {
        let min_side = grade.map_or(*SIDES.start(), |grade| self.smallest_side[grade as usize]);
        SizeRange { min_side, max_side: *SIDES.end(), min_cells: min_side * (min_side - 1) + 1 }
    }
}

impl Plan {
    pub fn new(ruleset: &Game, job: &mut Job<Options>) -> Result<Self> {
        let unique = job.resolve_unique()?;
        let difficulty = job.difficulty;
        let names = &ruleset.tiles.names;
        let size = job.size.get_or_insert(Size::square(DEFAULT_SIDE)).within("size", SIDES)?;
        let weights = names.resolve_weights(&mut job.weights)?;
        let cells = names.resolve_cells(&mut job.cells, size)?;
        let holes = &mut job.options.holes;
        holes.resolve(size, &cells)?;
        if unique {
            SizeRange::check(|grade| ruleset.style.sizes_for(grade), difficulty, size, holes.count())?;
        }
        let is_custom = holes.count() > 0 || !cells.is_empty() || names.differ_from(&weights);
        Ok(Self { size, weights, cells, holes: holes.clone(), is_custom, unique, difficulty })
    }
}
