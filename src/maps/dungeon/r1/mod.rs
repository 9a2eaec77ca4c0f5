//! Revision 1 of `dungeon`: the pipeline of Bucklew's talk on Caves of Qud.
//!
//! WFC alone has no large-scale structure, so the map is first cut into large segments (`segments`), and each is filled
//! by overlapping WFC from its own sample. The shortest passages then join the floor's regions (`passages`), the
//! entrance and exit go far apart, and small details come last (`details`).

mod details;
mod generate;
mod passages;
mod plan;
mod segments;

use serde_json::json;

use self::plan::{Options, Plan};
use super::board::{Board, Stats};
use super::job::SIZES;
use crate::family::{Description, Generated, MapFamily};
use crate::formats::TileMap;
use crate::level::{Job, Result};
use crate::maps::shared::describe;
use crate::wfc::{Budget, Random};

pub struct Dungeon;

impl MapFamily for Dungeon {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let rules = "Every floor cell can be reached, and the entrance is far from the exit.";
        describe("dungeon", "Dungeon", rules, SIZES, json!({"ruleset": "dungeon", "size": "80x25", "seed": 42}))
    }

    fn plan(&self, job: &mut Job<Options>, budget: &mut Budget) -> Result<Plan> {
        Plan::new(job, budget)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        generate::generate(plan, random, budget)
    }

    fn tile_map(&self, board: &Board) -> TileMap {
        board.tile_map()
    }
}
