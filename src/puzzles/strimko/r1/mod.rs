//! Revision 1 of Strimko. Its levels are released, so nothing here may change what a job gives.
//!
//! Random walks lay the streams, and WFC fills in the numbers on the graph of cells that share a row, column or stream.
//! Givens are then removed in random order, as long as techniques of the wanted grade can find them again.

mod generate;
mod grade;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::board::{Board, Solution};
use super::fill::Candidate;
use super::game::Game;
use super::plan::Plan;
use super::{draw, hint, rules, solve, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Fingerprint, Job, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Strimko(Game);

/// Strimko's options. Revision 1 has none.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = StrimkoOptions)]
pub struct Options {}

impl FromFiles for Strimko {
    const NAME: &str = "strimko";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("strimko.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        Game::load(about, files).map(Self)
    }
}

impl Family for Strimko {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Grade;

    fn describe(&self) -> Description {
        self.0.describe()
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let Candidate { filling, givens, grade } = generate::generate(plan, self.0.step_weights, random, budget)?;
        Ok(Generated { board: filling.board(&givens), solution: filling.solution(), stats: grade })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        rules::check(board, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        board.fingerprint()
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        text::write(board, solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        Ok(draw::picture(&self.0.about.title, board, solution))
    }
}

impl Puzzle for Strimko {
    fn read_board(&self, text: &str) -> Result<Board> {
        text::read(text)
    }

    fn resemblance(&self, text: &str) -> f64 {
        text::resemblance(text)
    }

    fn size_to_check(&self, board: &Board) -> Option<Size> {
        Some(board.size())
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        solve::solve(board, grade::grade, budget)
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        super::given::level_of(self, board, budget)
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        hint::hint(board, &progress.unwrap_or_default(), budget)
    }
}
