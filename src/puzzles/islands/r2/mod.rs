//! Revision 2 of Logic Islands.
//!
//! WFC lays a pattern of walls and islands (`fill`). The rulesets with numbers (`clued`) and Yin-Yang (`yin_yang`) then
//! each choose what to show of it, until the `grader` solves it at the wanted grade. The grader never guesses, so the
//! solution is unique.

mod clued;
mod fill;
mod generate;
mod grader;
mod hint;
mod limits;
mod plan;
mod solve;
mod yin_yang;

use self::plan::{Options, Plan};
use super::board::{Board, Solution};
use super::game::Game;
use super::stats::Stats;
use super::{definition, draw, rules, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Hint, Puzzle, Sizes, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Difficulty, Fingerprint, Job, Result, Size};
use crate::wfc::{Budget, Random};

/// One Islands ruleset, with this revision's generator and grader.
pub struct Islands {
    game: Game,
}

impl FromFiles for Islands {
    const NAME: &str = "islands";
    const BUILT_IN: &[(&str, &str)] = built_in_files!(
        "r2/nurikabe.toml",
        "r2/nurikabe-modern.toml",
        "r2/nurikabe-strict.toml",
        "r2/nurikabe-minimal.toml",
        "r2/nurikabe-orb.toml",
        "r2/yin-yang.toml"
    );

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        Ok(Self { game: definition::read(about, files)? })
    }
}

impl Family for Islands {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let sides = plan::sizes_for(&self.game, None);
        Description {
            sizes: Sizes { min: sides.min_side, max: sides.max_side, default: plan::DEFAULT_SIDE, square: false },
            difficulties: Difficulty::ALL.map(|grade| plan::sizes_for(&self.game, Some(grade)).offer(grade)).into(),
            any_difficulty: Some(sides),
            techniques: grader::ladder(self.game.laws),
            ..self.game.describe()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(&self.game, job)
    }

    fn has_score(&self, plan: &Plan) -> bool {
        plan.unique
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        generate::generate(&self.game, plan, random, budget)
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        rules::check(self.game.laws, board, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        self.game.fingerprint(board)
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        text::write(board, solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        draw::picture(&self.game.about.title, self.game.laws, board, solution)
    }

    fn puzzlink(&self, board: &Board) -> Result<String> {
        self.game.puzzlink(board)
    }
}

impl Puzzle for Islands {
    fn read_board(&self, text: &str) -> Result<Board> {
        self.game.read_board(text)
    }

    fn resemblance(&self, text: &str) -> f64 {
        self.game.resemblance(text)
    }

    fn size_to_check(&self, board: &Board) -> Option<Size> {
        Some(board.size())
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        solve::solve(self.game.laws, board, budget)
    }

    fn find_solution(&self, board: &Board, budget: &mut Budget) -> Result<Option<Solution>> {
        solve::find(self.game.laws, board, budget)
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        super::given::level_of(self, self.game.laws, board, budget)
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        hint::hint(self.game.laws, board, progress, budget)
    }
}
