//! `spacetime`: space-time WFC, after Facey and Cooper. It learns any game from a caller's playthroughs.
//!
//! A playthrough is a 3D block: frames stacked in time. Its small windows are the patterns (`patterns`), and so encode
//! the game's rules. Collapsing a new block that ends solved gives a level in the first frame and its solution in the
//! rest. The wave holds symbols (`symbol_wave`) or patterns (`pattern_wave`), and `hill_climb` lengthens the solution.

mod draw;
mod generate;
mod hill_climb;
mod pattern_wave;
mod patterns;
mod plan;
mod playthrough;
mod symbol_wave;
mod window;

use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

pub use self::hill_climb::HillClimb;
pub use self::patterns::{PatternSet, Symmetry, TrainingSet};
pub use self::plan::{MIN_MOVES, most_moves};
use self::plan::{Options, Plan};
pub use self::playthrough::{Frame, Playthrough};
pub use self::symbol_wave::{SymbolWave, Time, WaveEncoding};
pub use self::window::{Padded, Window};
use crate::family::{Description, Family, Generated, Violation};
use crate::formats::Picture;
use crate::formats::frames_text::{self, Rows};
use crate::level::{Fingerprint, Format, Job, Result, Size};
use crate::wfc::{Budget, Random};

pub struct Spacetime;

#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = SpacetimeBoard)]
#[schema(example = json!({"width": 4, "height": 1, "rows": ["@k-D"]}))]
pub struct Board {
    width: usize,
    height: usize,
    rows: Vec<String>,
}

#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = SpacetimeSolution)]
pub struct Solution {
    /// From the board to a solved state, each as its rows.
    frames: Vec<Vec<String>>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = SpacetimeStats)]
pub struct Stats {
    moves: usize,
    /// It is proved that the patterns allow no playthrough with fewer moves.
    fewest_moves: usize,
    /// How many patterns the examples have.
    patterns: usize,
}

impl Board {
    fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    fn frames<'a>(&'a self, solution: Option<&'a Solution>) -> &'a [Rows] {
        solution.map_or(std::slice::from_ref(&self.rows), |solution| &solution.frames)
    }
}

impl Family for Spacetime {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        Description {
            name: "spacetime".to_owned(),
            title: "Space-time".to_owned(),
            family: "spacetime",
            rules: "Any game, learnt from playthroughs. In the built-in one, take the key (k) to the door (D)."
                .to_owned(),
            sizes: plan::SIZES,
            formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png],
            example: json!({"ruleset": "spacetime", "size": 6, "seed": 42, "options": {"min_moves": 8}}),
            ..Description::default()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let pattern_set = plan.training.patterns(budget)?;
        let made = generate::generate(plan, &pattern_set, random, budget)?;
        let frames = Playthrough { size: plan.size, frames: made.frames }.rows(&plan.legend);
        let stats =
            Stats { moves: frames.len() - 1, fewest_moves: made.at_least, patterns: pattern_set.patterns.len() };
        let board = Board { width: plan.size.width, height: plan.size.height, rows: frames[0].clone() };
        Ok(Generated { board, solution: Solution { frames }, stats })
    }

    /// The game's rules are its patterns, which every full wave has met.
    fn check(&self, _: &Board, _: &Solution) -> Result<Vec<Violation>> {
        Ok(Vec::new())
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        Ok(Fingerprint::of_rows(board.size(), &board.rows))
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        frames_text::write(board.frames(solution))
            .replace(|symbol: char| symbol.is_control() && symbol != '\n', "\u{fffd}")
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        Ok(draw::animation(board.size(), board.frames(solution)))
    }

    fn png(&self, _: Options, board: &Board, solution: Option<&Solution>, budget: &mut Budget) -> Result<Vec<u8>> {
        draw::strip(board.size(), board.frames(solution)).png(budget)
    }
}
