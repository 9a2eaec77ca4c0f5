//! Revision 1 of Flow. Its levels are released, so nothing here may change what a job gives.
//!
//! WFC fills the board with pipe tiles, under a constraint that keeps paths from looping or touching themselves. The
//! pipes' ends become the dots. A fill is kept if the grader's techniques solve it at the wanted grade and a SAT proof
//! finds no other way to join the pairs. Between fills, `steering` moves the weights towards what is wanted.

mod fill;
mod generate;
mod grade;
mod hint;
mod paths;
mod plan;
mod shortcut;
mod solve;
mod solver_state;
mod steering;
mod techniques;
#[cfg(test)]
mod tests;
mod unique;

use serde_json::json;

use self::plan::Plan;
use super::board::{Board, Solution};
use super::options::Options;
use super::stats::Stats;
use super::tiles::{self, TileSet};
use super::{draw, fingerprint, read, rules, solver, text, variant};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Sizes, Solutions, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Difficulty, Fingerprint, Format, Job, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Flow {
    about: Description,
    tiles: TileSet,
}

impl FromFiles for Flow {
    const NAME: &str = "flow";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("flow.toml", "flow-bridges.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        Ok(Self { about, tiles: tiles::read(files)? })
    }
}

impl Family for Flow {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let has_bridges = self.tiles.bridges != 0;
        let formats = [Format::Json, Format::Text, Format::Svg, Format::Png].into_iter();
        Description {
            family: "flow",
            sizes: Sizes {
                min: *plan::SIDES.start(),
                max: *plan::SIDES.end(),
                default: plan::DEFAULT_SIDE,
                square: false,
            },
            difficulties: Difficulty::ALL.map(|grade| plan::sizes_for(Some(grade), has_bridges).offer(grade)).into(),
            any_difficulty: Some(plan::sizes_for(None, has_bridges)),
            techniques: techniques::LADDER.into(),
            tiles: self.tiles.names.clone(),
            weights: self.tiles.names.default_weights(),
            formats: formats.chain((!has_bridges).then_some(Format::Puzzlink)).collect(),
            example: json!({"ruleset": self.about.name, "size": 9, "seed": 42, "difficulty": "medium"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(&self.tiles, job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let (layout, grade) = if plan.unique {
            unique::graded(&self.tiles, plan, random, budget)?
        } else {
            (generate::plain(&self.tiles, plan, random, budget)?, Grade::default())
        };
        let (board, solution) = layout.to_level();
        Ok(Generated { stats: Stats::of(&solution, grade), board, solution })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        variant::admit(board, None)?;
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
        read::read(text, None)
    }

    fn resemblance(&self, text: &str) -> f64 {
        read::resemblance(text)
    }

    fn size_to_check(&self, board: &Board) -> Option<Size> {
        Some(board.size())
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        let network = solve::network(board)?;
        let (solutions, layout) = solve::count(&network, budget)?;
        let grade = match &layout {
            Some(layout) if solutions == Solutions::Unique => solve::grade(&network, layout, budget)?,
            _ => Grade::default(),
        };
        Ok(Solved { solutions, solution: layout.map(|layout| layout.solution_for(board)), grade })
    }

    fn find_solution(&self, board: &Board, budget: &mut Budget) -> Result<Option<Solution>> {
        Ok(solver::find(&solve::network(board)?, budget)?.map(|layout| layout.solution_for(board)))
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        super::given::level_of(self, board, budget)
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        hint::hint(board, progress.unwrap_or_default(), budget)
    }
}
