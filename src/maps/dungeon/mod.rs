//! `dungeon`: the pipeline of Bucklew's talk on Caves of Qud.
//!
//! WFC alone has no large-scale structure, so the map is first divided into large, irregular `segments`, each with a
//! `style`. One layer of rock and `caverns` is laid under them all and smoothed, so that it shows no seam. Overlapping
//! WFC (`fill`) then puts each style's `buildings` on its floor or in its rock, with the cells around them pinned, so
//! that none is cut open. `passages` join the floor and add loops, `dead_ends` are removed, the `stairs` go far apart,
//! and small `details` come last. `rules` checks the result.
//!
//! `board`, `job` and `regions` are shared with revision 1, which is in `r1`.

mod board;
mod buildings;
mod caverns;
mod dead_ends;
mod details;
mod fill;
mod generate;
mod job;
mod noise;
mod passages;
pub mod r1;
mod regions;
mod rules;
mod segments;
mod shades;
mod stairs;
mod style;
mod terrain;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use self::board::{Board, Stats};
use self::style::Style;
use super::sample::SampleSource;
use crate::family::{Description, Generated, MapFamily};
use crate::formats::{Art, TileMap};
use crate::level::{Job, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Dungeon;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = DungeonOptions)]
pub struct Options {
    /// The samples that segments are filled from, with `#` wall, `.` floor, `,` or `;` floor inside a building, and
    /// `+` door. In a PNG, black is wall, white is floor, and any other colour is inside.
    styles: Vec<SampleSource>,
}

impl Default for Options {
    fn default() -> Self {
        Self { styles: style::built_in().collect() }
    }
}

pub struct Plan {
    size: Size,
    styles: Vec<Style>,
}

impl MapFamily for Dungeon {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let rules =
            "Every floor cell can be reached, no corridor is a dead end, and the entrance is far from the exit.";
        Description { rules: rules.to_owned(), ..r1::Dungeon.describe() }
    }

    fn plan(&self, job: &mut Job<Options>, budget: &mut Budget) -> Result<Plan> {
        let size = job::check(job, job.options.styles.len())?;
        let sources = job.options.styles.iter_mut().enumerate();
        let styles = sources.map(|(index, source)| Style::read(index, source, budget));
        Ok(Plan { size, styles: styles.collect::<Result<_>>()? })
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        generate::generate(plan, random, budget)
    }

    fn tile_map(&self, board: &Board) -> TileMap {
        board.tile_map()
    }

    fn art(&self, _: Options, board: &Board, _: &mut Budget) -> Result<Art> {
        Ok(super::art::for_dungeon(&board.tile_map().legend))
    }
}
