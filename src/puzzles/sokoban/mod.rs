//! Revision 2 of Sokoban.
//!
//! WFC lays a room from samples (`rooms`). A search then refills patches and moves targets (`generate`), and measures
//! each layout by pulling the boxes from their targets (`pulls`), until it is as deep as the grade asks (`aim`).

mod aim;
mod analysis;
mod definition;
mod generate;
mod grid;
mod plan;
mod pulls;
mod rooms;
mod score;
mod trim;

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use self::analysis::{Analysis, Canonical, analyse, count_pushes};
use self::generate::{Level, generate};
use self::plan::{Options, Plan};
use self::rooms::RoomPatterns;
use super::playfield::board::{Board, Solution};
use super::playfield::rules::{LEGEND, Position};
use super::playfield::{draw, given, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, ScoreBands, Solutions, Solved, Violation,
    built_in_files, no_solution,
};
use crate::formats::{Picture, TomlFile, xsb};
use crate::level::{Difficulty, Fingerprint, Format, Job, Result};
use crate::wfc::{Budget, Random};

/// Tells Sokoban from the games with a door, which have the same kind of board.
const HAS_BOXES: bool = true;

pub struct Sokoban {
    about: Description,
    patterns: RoomPatterns,
    bands: ScoreBands,
}

#[derive(Serialize, ToSchema)]
#[schema(as = PlayfieldStats)]
pub struct Stats {
    difficulty: Difficulty,
    /// Rises with the effort of solving. From revision 2.
    score: f64,
    shortest_moves: usize,
    pushes: usize,
    /// How often a push moves another box than the last did. Sokoban, from revision 2.
    box_changes: usize,
}

impl Sokoban {
    /// `positions` are those of the analysis's moves.
    fn stats(&self, analysis: &Analysis, positions: &[Position]) -> Stats {
        let (pushes, box_changes) = count_pushes(positions);
        let difficulty = self.bands.difficulty(analysis.score);
        Stats { difficulty, score: analysis.score, shortest_moves: analysis.moves.len(), pushes, box_changes }
    }
}

impl FromFiles for Sokoban {
    const NAME: &str = "sokoban";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("r2/sokoban.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        definition::read(about, files)
    }
}

impl Family for Sokoban {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        Description {
            family: "playfield",
            sizes: plan::SIZES,
            difficulties: Difficulty::ALL.map(|grade| plan::sizes_for(Some(grade)).offer(grade)).into(),
            any_difficulty: Some(plan::sizes_for(None)),
            tiles: plan::tiles(),
            weights: plan::scenery().default_weights(),
            formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png, Format::Xsb],
            example: json!({"ruleset": self.about.name, "seed": 42, "difficulty": "hard"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(job)
    }

    fn has_score(&self, _: &Plan) -> bool {
        true
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let generate = match plan.size.cells() {
            ..=64 => generate::<1>,
            65..=128 => generate::<2>,
            _ => generate::<4>,
        };
        let Level { room, start, analysis } = generate(&self.patterns, self.bands, plan, random, budget)?;
        let positions = room.replay(start, &analysis.moves);
        let solution = Solution::of(&room, &positions);
        let board = Board { width: plan.size.width, height: plan.size.height, rows: solution.frames[0].clone() };
        Ok(Generated { board, solution, stats: self.stats(&analysis, &positions) })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        board.check(HAS_BOXES, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        let (room, start) = board.open(HAS_BOXES)?;
        let Canonical { size, symbols, .. } = Canonical::of(&room, &start);
        let row = |symbols: &[u8]| symbols.iter().map(|&symbol| LEGEND[usize::from(symbol)]).collect();
        let rows: Vec<String> = symbols.chunks(size.width).map(row).collect();
        Ok(Fingerprint::of_rows(size, &rows))
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        board.text(solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        let (room, positions) = board.play(HAS_BOXES, solution)?;
        Ok(draw::walled_picture(&self.about.title, &room, &positions))
    }

    fn xsb(&self, board: &Board, solution: Option<&Solution>) -> Result<String> {
        Ok(xsb::write(&board.rows, solution.map(|solution| solution.moves.as_str())))
    }
}

impl Puzzle for Sokoban {
    fn read_board(&self, text: &str) -> Result<Board> {
        Board::read(text, HAS_BOXES)
    }

    fn resemblance(&self, text: &str) -> f64 {
        text::resemblance(text, HAS_BOXES)
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        let (room, start) = board.open(HAS_BOXES)?;
        let analysis = analyse(&room, &start, budget)?;
        let score = analysis.as_ref().map(|analysis| analysis.score);
        Ok(Solved {
            solutions: if analysis.is_some() { Solutions::AtLeastOne } else { Solutions::None },
            solution: analysis.map(|analysis| Solution::of(&room, &room.replay(start, &analysis.moves))),
            grade: Grade { difficulty: score.map(|score| self.bands.difficulty(score)), score, ..Grade::default() },
        })
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        let (room, start) = board.open(HAS_BOXES)?;
        let analysis = analyse(&room, &start, budget)?.ok_or_else(no_solution)?;
        let stats = self.stats(&analysis, &room.replay(start.clone(), &analysis.moves));
        let (board, solution) = given::proved(&room, start, &analysis.moves, analysis.is_shortest)?;
        Ok(Generated { board, solution, stats })
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        board.hint(HAS_BOXES, progress, budget)
    }
}
