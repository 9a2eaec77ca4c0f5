//! Revision 2 of Maze: thin, joined walls, and one way between any two cells unless the job asks for loops.
//!
//! WFC lays pipe `tiles` on a `lattice` of rooms, under the `tree` constraint. `generate` then varies the `layout`
//! until its `score` and its way meet the job's `aim`. Boards, rules and hints are those of `playfield`.

mod aim;
mod definition;
mod generate;
mod lattice;
mod layout;
mod plan;
mod score;
#[cfg(test)]
mod tests;
mod tiles;
mod tree;

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use self::generate::Found;
use self::plan::{Options, Plan};
use self::score::Measure;
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Sizes, Solutions, Solved, Violation,
    built_in_files, no_solution,
};
use crate::formats::{Colour, Picture, TomlFile};
use crate::level::{Difficulty, Error, Fingerprint, Format, Job, Result, Size, Tiles};
use crate::puzzles::playfield::board::{Board, Solution};
use crate::puzzles::playfield::rules::{Position, Room};
use crate::puzzles::playfield::{draw, given, solve, text};
use crate::wfc::{Budget, Model, Random};

const HAS_BOXES: bool = false;
/// The width of the outer wall in a picture, in cells. It lies in the margin.
const OUTER_WALL: f64 = 0.2;

pub struct Maze {
    about: Description,
    default_side: usize,
    /// The shapes of tile, with their default weights.
    shapes: Tiles,
    model: Model,
}

#[derive(Serialize, ToSchema)]
#[schema(as = PlayfieldStats)]
pub struct Stats {
    pub difficulty: Difficulty,
    /// Rises with the effort of solving, and is comparable across sizes within a ruleset. From revision 2.
    pub score: f64,
    pub shortest_moves: usize,
    pub pushes: usize,
    /// Maze only, from revision 2. The separate parts of the floor that lead off the shortest way.
    pub wrong_turns: usize,
    /// Maze only, from revision 2. The moves of the shortest way that lead away from the door.
    pub detours: usize,
}

impl Stats {
    fn of(measure: &Measure) -> Self {
        Self {
            difficulty: measure.difficulty(),
            score: measure.score(),
            shortest_moves: measure.moves,
            pushes: 0,
            wrong_turns: measure.wrong_turns,
            detours: measure.detours(),
        }
    }
}

impl FromFiles for Maze {
    const NAME: &str = "maze";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("r2/maze.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        definition::read(about, files)
    }
}

impl Family for Maze {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        Description {
            family: "playfield",
            sizes: Sizes { min: aim::MIN_SIDE, max: aim::MAX_SIDE, default: self.default_side, square: false },
            difficulties: Difficulty::ALL.map(|grade| aim::sizes(Some(grade)).offer(grade)).into(),
            any_difficulty: Some(aim::sizes(None)),
            weights: self.shapes.default_weights(),
            formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png],
            example: json!({"ruleset": self.about.name, "seed": 42, "difficulty": "hard"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(self, job)
    }

    fn has_score(&self, _: &Plan) -> bool {
        true
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let Found { ground, player, measure } = generate::generate(plan, &self.model, random, budget)?;
        let room = Room::of(plan.size, &ground);
        let start = Position { player, boxes: Vec::new() };
        let rows = Solution::of(&room, std::slice::from_ref(&start)).frames.remove(0);
        let solution = shortest(&room, start, budget)?.ok_or_else(|| Error::internal("the maze has no way out"))?;
        let stats = Stats::of(&measure);
        Ok(Generated { board: Board { width: plan.size.width, height: plan.size.height, rows }, solution, stats })
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        board.check(HAS_BOXES, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        Ok(Fingerprint::of_rows(Size { width: board.width, height: board.height }, &board.rows))
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        board.text(solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        let (room, positions) = board.play(HAS_BOXES, solution)?;
        let mut picture = draw::picture(&self.about.title, &room, &positions);
        let near = -OUTER_WALL / 2.0;
        let [right, bottom] = [room.size.width, room.size.height].map(|side| side as f64 - near);
        let corners = [[near, near], [right, near], [right, bottom], [near, bottom], [near, near]];
        picture.stroke(&corners, OUTER_WALL, Colour::WALL);
        Ok(picture)
    }
}

impl Puzzle for Maze {
    fn read_board(&self, text: &str) -> Result<Board> {
        Board::read(text, HAS_BOXES)
    }

    fn resemblance(&self, text: &str) -> f64 {
        text::resemblance(text, HAS_BOXES)
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        let (room, start) = board.open(HAS_BOXES)?;
        let measure = Measure::of(room.size, &room.ground, start.player);
        let solution = shortest(&room, start, budget)?;
        Ok(Solved {
            solutions: if solution.is_some() { Solutions::AtLeastOne } else { Solutions::None },
            solution,
            grade: Grade {
                difficulty: measure.as_ref().map(Measure::difficulty),
                score: measure.as_ref().map(Measure::score),
                ..Grade::default()
            },
        })
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        let (room, start) = board.open(HAS_BOXES)?;
        let route = solve::solve(&room, &start, budget)?.ok_or_else(no_solution)?;
        let measure = Measure::of(room.size, &room.ground, start.player).ok_or_else(no_solution)?;
        let (board, solution) = given::proved(&room, start, &route.moves, route.is_shortest)?;
        Ok(Generated { board, solution, stats: Stats::of(&measure) })
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        board.hint(HAS_BOXES, progress, budget)
    }
}

fn shortest(room: &Room, start: Position, budget: &mut Budget) -> Result<Option<Solution>> {
    let route = solve::solve(room, &start, budget)?;
    Ok(route.map(|route| Solution::of(room, &room.replay(start, &route.moves))))
}
