//! Flow: join each pair of dots, and fill the board.

mod board;
mod fill;
mod generate;
mod layout;
mod paths;
mod plan;
mod rules;
mod stats;
mod text;
mod tiles;

use serde_json::json;

use self::board::{Board, Solution};
use self::plan::{Options, Plan};
use self::stats::Stats;
use self::tiles::TileSet;
use super::description::Sizes;
use super::{Description, Family, Generated, Ruleset, Violation};
use crate::level::input::TomlFile;
use crate::level::{Format, Job, Result, View};
use crate::wfc::{Budget, Random};

pub struct Flow {
    about: Description,
    tiles: TileSet,
}

pub fn load(file: &TomlFile) -> Result<Ruleset> {
    let (about, tiles) = tiles::read(file)?;
    Ok(Ruleset::new(Flow { about, tiles }, &file.text))
}

impl Family for Flow {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        Description {
            family: "flow",
            sizes: Sizes {
                min: *plan::SIDES.start(),
                max: *plan::SIDES.end(),
                default: plan::DEFAULT_SIDE,
                square: false,
            },
            tiles: self.tiles.names.clone(),
            formats: vec![Format::Json, Format::Text],
            revisions: vec![1],
            example: json!({"ruleset": self.about.name, "size": 9, "seed": 42}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>) -> Result<Plan> {
        Plan::new(&self.tiles, job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let (board, solution) = generate::plain(&self.tiles, plan, random, budget)?.to_level();
        Ok(Generated { stats: Stats::of(&solution), board, solution })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        rules::check(board, solution)
    }

    fn text(&self, board: &Board, solution: &Solution, view: View) -> String {
        text::write(board, (view == View::Solution).then_some(solution))
    }
}
