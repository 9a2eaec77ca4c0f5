//! Revision 2 of Strimko: givens that may be symmetric, and a score.
//!
//! Streams and numbers come from the shared `fill`. `generate` takes givens away in pairs, and `grade` measures a solve
//! in `rounds`, which no rotation, mirroring or relabelling changes.

mod generate;
mod grade;
mod plan;
mod rounds;
#[cfg(test)]
mod tests;

use self::plan::{Options, Plan};
use super::board::{Board, Solution};
use super::fill::Candidate;
use super::game::Game;
use super::{draw, hint, rules, solve, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Fingerprint, Job, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Strimko(Game);

impl FromFiles for Strimko {
    const NAME: &str = "strimko";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("r2/strimko.toml");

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

    fn has_score(&self, plan: &Plan) -> bool {
        plan.common.unique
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
