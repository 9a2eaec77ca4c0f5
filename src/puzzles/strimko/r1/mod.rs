//! Revision 1 of Strimko. Its levels are released, so nothing here may change what a job gives.
//!
//! Random walks lay the streams, and WFC fills in the numbers on the graph of cells that share a row, column or stream.
//! Givens are then removed in random order, as long as techniques of the wanted grade can find them again.

pub mod generate;
mod grade;
#[cfg(test)]
mod tests;

use serde::Deserialize;
use serde_json::json;
use toml::Spanned;

use self::generate::Candidate;
use super::board::{Board, Solution, rows_of};
use super::plan::{Options, Plan};
use super::units::Units;
use super::{draw, hint, plan, rules, solve, techniques, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Sizes, Solutions, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Difficulty, Fingerprint, Format, Job, Mark, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Strimko {
    about: Description,
    /// For a stream's straight step and its diagonal one.
    step_weights: [u64; 2],
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    straight_step_weight: Option<Spanned<u64>>,
    diagonal_step_weight: Option<Spanned<u64>>,
}

impl FromFiles for Strimko {
    const NAME: &str = "strimko";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("strimko.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        let mut step_weights = [1; 2];
        for file in files {
            let given: Definition = file.parse_body()?;
            file.take("straight_step_weight", given.straight_step_weight, 1..=10, &mut step_weights[0])?;
            file.take("diagonal_step_weight", given.diagonal_step_weight, 1..=10, &mut step_weights[1])?;
        }
        Ok(Self { about, step_weights })
    }
}

impl Family for Strimko {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Grade;

    fn describe(&self) -> Description {
        Description {
            family: "strimko",
            sizes: Sizes {
                min: *plan::SIDES.start(),
                max: *plan::SIDES.end(),
                default: plan::DEFAULT_SIDE,
                square: true,
            },
            difficulties: Difficulty::ALL.map(|grade| plan::sizes_for(Some(grade)).offer(grade)).into(),
            techniques: techniques::LADDER.into(),
            tiles: plan::tiles(*plan::SIDES.end()),
            formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png],
            example: json!({"ruleset": self.about.name, "size": 6, "seed": 42, "difficulty": "medium"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let Candidate { streams, numbers, givens, grade } =
            generate::generate(plan, self.step_weights, random, budget)?;
        let side = plan.side;
        let size = Size::square(plan.side);
        let streams = streams.iter().map(|stream| stream.iter().map(|&cell| size.point(cell)).collect()).collect();
        let board = Board { width: side, height: side, streams, givens: rows_of(&givens, side) };
        Ok(Generated { board, solution: Solution { grid: rows_of(&numbers, side) }, stats: grade })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        rules::check(board, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        let mut streams = vec![Mark::Fixed(0); board.size().cells()];
        for (index, cells) in board.stream_cells()?.iter().enumerate() {
            cells.iter().for_each(|&cell| streams[cell] = Mark::Named(index));
        }
        let givens = board
            .given_numbers()?
            .into_iter()
            .map(|number| if number == 0 { Mark::Fixed(0) } else { Mark::Named(number) });
        Ok(Fingerprint::of(board.size(), &[streams, givens.collect()]))
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        text::write(board, solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        Ok(draw::picture(&self.about.title, board, solution))
    }
}

impl Puzzle for Strimko {
    fn read_board(&self, text: &str) -> Result<Board> {
        text::read(text)
    }

    fn resemblance(&self, text: &str) -> f64 {
        text::resemblance(text)
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        let streams = board.stream_cells()?;
        let units = Units::new(board.width, &streams);
        let givens = board.given_numbers()?;
        let (solutions, numbers) = solve::count(&units, &givens, budget)?;
        let grade =
            if solutions == Solutions::Unique { grade::grade(&units, &givens, budget)? } else { Grade::default() };
        Ok(Solved {
            solutions,
            solution: numbers.map(|numbers| Solution { grid: rows_of(&numbers, units.side) }),
            grade,
        })
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        hint::hint(board, &progress.unwrap_or_default(), budget)
    }
}
