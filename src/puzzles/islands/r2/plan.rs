//! Checks an Islands job, and refuses at once a wish that its board cannot meet.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{clued, yin_yang};
use crate::family::SizeRange;
use crate::level::{CellSets, Difficulty, Error, Holes, Job, Result, Size, Symmetry, within};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Law;

const SIDES: RangeInclusive<usize> = 4..=25;
pub const DEFAULT_SIDE: usize = 8;

pub const MIN_ISLAND: &str = "options.min_island";
pub const MAX_ISLAND: &str = "options.max_island";

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = IslandsOptions)]
pub struct Options {
    pub holes: Holes,
    /// Of the places of the clues, or in Yin-Yang of the givens. Left out, the seed chooses. From revision 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symmetry: Option<Symmetry>,
    /// The fewest cells in an island. Left out, the seed chooses. From revision 2, and not in Yin-Yang.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_island: Option<usize>,
    /// The most cells in an island. Left out, the seed chooses. From revision 2, and not in Yin-Yang.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_island: Option<usize>,
}

/// A checked Islands job, with its defaults filled in. Where a field is `None`, the seed chooses.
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
    pub symmetry: Option<Symmetry>,
    pub min_island: Option<usize>,
    pub max_island: Option<usize>,
}

/// The boards that have levels of a grade, or of any grade.
pub fn sizes_for(game: &Game, grade: Option<Difficulty>) -> SizeRange {
    let min_side = grade.map_or(*SIDES.start(), |grade| game.style.smallest_side[grade as usize]);
    SizeRange { min_side, max_side: *SIDES.end(), min_cells: min_side * (min_side - 1) + 1 }
}

impl Plan {
    pub fn new(game: &Game, job: &mut Job<Options>) -> Result<Self> {
        let unique = job.resolve_unique()?;
        let difficulty = job.difficulty;
        let names = &game.tiles.names;
        let size = job.size.get_or_insert(Size::square(DEFAULT_SIDE)).within("size", SIDES)?;
        let weights = names.resolve_weights(&mut job.weights)?;
        let cells = names.resolve_cells(&mut job.cells, size)?;
        job.options.holes.resolve(size, &cells)?;
        let Options { holes, symmetry, min_island, max_island } = job.options.clone();
        if unique {
            SizeRange::check(|grade| sizes_for(game, grade), difficulty, size, holes.count())?;
        }
        let is_custom = holes.count() > 0 || !cells.is_empty() || names.differ_from(&weights);
        let plan =
            Self { size, weights, cells, holes, is_custom, unique, difficulty, symmetry, min_island, max_island };
        plan.check_island_bounds(game)?;
        if game.laws.has(Law::Clues) {
            clued::check(game, &plan)?;
        } else {
            yin_yang::check(game, &plan)?;
        }
        Ok(plan)
    }

    /// Refuses bounds that make no sense on any board of this size.
    fn check_island_bounds(&self, game: &Game) -> Result<()> {
        for (field, bound) in [(MIN_ISLAND, self.min_island), (MAX_ISLAND, self.max_island)] {
            let Some(bound) = bound else { continue };
            if !game.laws.has(Law::Clues) {
                let detail = format!("`{}` has one island, with no number; leave `{field}` out", game.about.name);
                return Err(Error::invalid(field, detail));
            }
            within(field, bound, 1..=self.size.cells())?;
        }
        match self.min_island.zip(self.max_island) {
            Some((min, max)) if min > max => {
                let detail = format!("`{MIN_ISLAND}` is {min}, above `{MAX_ISLAND}`; make it {max} or less");
                Err(Error::invalid(MIN_ISLAND, detail))
            }
            _ => Ok(()),
        }
    }
}
