//! Revision 2 of Flow and Bridges, which is also the first of Flow with walls, with warps and on hexes.
//!
//! The five games differ only in which cells are neighbours, so they share one generator, prover and grader.

mod definition;
mod generator;
mod grader;
mod hint;
mod plan;
mod solve;

use serde_json::json;

use self::plan::{Game, Plan, Rules};
use super::board::{Board, Solution};
use super::options::Options;
use super::stats::Stats;
use super::variant::{self, Variant};
use super::{draw, fingerprint, read, rules, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Hint, Puzzle, Sizes, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Difficulty, Fingerprint, Format, Job, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Flow {
    about: Description,
    rules: Rules,
}

impl Flow {
    /// The files of the games that began with this generator.
    pub const VARIANTS: &[(&str, &str)] =
        built_in_files!("r2/flow-walls.toml", "r2/flow-warps.toml", "r2/flow-hex.toml");

    fn variant(&self) -> Option<Variant> {
        match self.rules.game {
            Game::Plain | Game::Bridges => None,
            Game::Walls => Some(Variant::Walls),
            Game::Warps => Some(Variant::Warps),
            Game::Hex => Some(Variant::Hex),
        }
    }

    /// Refuses a board of another game, or one too large to solve.
    fn admit_to_solver(&self, board: &Board) -> Result<()> {
        variant::admit(board, self.variant())?;
        board.size().within("board", 1..=solve::MAX_SIDE).map(drop)
    }
}

impl FromFiles for Flow {
    const NAME: &str = "flow";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("r2/flow.toml", "r2/flow-bridges.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        Ok(Self { about, rules: definition::read(files)? })
    }
}

impl Family for Flow {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let Rules { game, tiles } = &self.rules;
        let reach = plan::sizes_for(*game, None);
        let formats = [Format::Json, Format::Text, Format::Svg, Format::Png].into_iter();
        Description {
            family: "flow",
            sizes: Sizes { min: reach.min_side, max: reach.max_side, default: plan::DEFAULT_SIDE, square: false },
            difficulties: Difficulty::ALL.map(|grade| plan::sizes_for(*game, Some(grade)).offer(grade)).into(),
            any_difficulty: Some(reach),
            oblongs: plan::oblongs(*game),
            always_unique: true,
            techniques: grader::LADDER.into(),
            tiles: tiles.clone(),
            weights: tiles.default_weights(),
            formats: formats.chain((*game == Game::Plain).then_some(Format::Puzzlink)).collect(),
            example: json!({"ruleset": self.about.name, "size": 9, "seed": 42, "difficulty": "medium"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(&self.rules, job)
    }

    fn has_score(&self, _: &Plan) -> bool {
        true
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let (board, solution, grade) = generator::generate(plan, random, budget)?;
        Ok(Generated { stats: Stats::of(&solution, grade), board, solution })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        variant::admit(board, self.variant())?;
        rules::check(board, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        fingerprint::of(board)
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        text::write(board, solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        draw::picture(&self.about.title, board, solution)
    }

    fn puzzlink(&self, board: &Board) -> Result<String> {
        text::puzzlink(board)
    }
}

impl Puzzle for Flow {
    fn read_board(&self, text: &str) -> Result<Board> {
        read::read(text, self.variant())
    }

    fn resemblance(&self, text: &str) -> f64 {
        read::resemblance(text)
    }

    fn size_to_check(&self, board: &Board) -> Option<Size> {
        Some(board.size())
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        self.admit_to_solver(board)?;
        solve::solve(board, budget)
    }

    fn find_solution(&self, board: &Board, budget: &mut Budget) -> Result<Option<Solution>> {
        self.admit_to_solver(board)?;
        solve::find(board, budget)
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        super::given::level_of(self, board, budget)
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        self.admit_to_solver(board)?;
        hint::hint(board, progress.unwrap_or_default(), budget)
    }
}
