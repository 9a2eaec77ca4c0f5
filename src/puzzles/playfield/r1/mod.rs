//! Revision 1 of Field, Maze and Sokoban. Its levels are released, so nothing here may change what a job gives.
//!
//! Space-time WFC, learnt from playthroughs of our own, collapses a solved frame first. A backward search by the real
//! rules measures how deep its room is. If that is deep enough, WFC adds the earlier frames, and the first is the level.

mod definition;
mod depths;
mod generate;
mod grade;
mod no_detour;
mod plan;

use serde_json::json;

use self::grade::GradeThresholds;
use self::plan::{Options, Plan};
use super::board::{Board, Solution, Stats};
use super::rules::{BOX, BOX_ON_TARGET, DOOR, FLOOR, LEGEND, PLAYER, PLAYER_ON_TARGET, Position, Room, TARGET, WALL};
use super::{draw, given, solve, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, SizeRange, Sizes, Solutions, Solved, Violation,
    built_in_files, no_solution,
};
use crate::formats::{Picture, TomlFile, xsb};
use crate::level::{Difficulty, Error, Fingerprint, Format, Job, Result, Size, Tile, Tiles};
use crate::puzzles::spacetime::{Frame, TrainingSet};
use crate::wfc::{Budget, Random};

/// In the order of the legend.
const GROUPS: [&str; 8] = ["wall", "floor", "player", "door", "box", "target", "box", "player"];

pub struct Game {
    about: Description,
    training: TrainingSet,
    has_boxes: bool,
    /// Against 100 for floor. 0 is a game without walls.
    wall_weight: usize,
    default_side: usize,
    /// For each grade, the side of the smallest square that has levels of it.
    smallest_side: [usize; 4],
    thresholds: GradeThresholds,
}

impl FromFiles for Game {
    const NAME: &str = "playfield";
    const BUILT_IN: &[(&str, &str)] = built_in_files!("maze.toml", "field.toml", "sokoban.toml");

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        definition::read(about, files)
    }
}

impl Game {
    fn has_walls(&self) -> bool {
        self.wall_weight > 0
    }

    fn sizes(&self) -> Sizes {
        Sizes { min: 4, max: if self.has_boxes { 10 } else { 24 }, default: self.default_side, square: false }
    }

    fn reach(&self, grade: Option<Difficulty>) -> SizeRange {
        let sizes = self.sizes();
        let side = self.smallest_side[grade.map_or(0, |grade| grade as usize)];
        SizeRange { min_side: sizes.min, max_side: sizes.max, min_cells: side * side }
    }

    fn symbols(&self) -> Vec<u8> {
        let pieces: &[u8] = if self.has_boxes { &[PLAYER_ON_TARGET, BOX, BOX_ON_TARGET, TARGET] } else { &[DOOR] };
        [&[WALL, FLOOR, PLAYER][usize::from(!self.has_walls())..], pieces].concat()
    }

    fn tiles(&self) -> Tiles {
        let tile = |symbol: u8| Tile {
            name: LEGEND[usize::from(symbol)].to_string(),
            group: GROUPS[usize::from(symbol)].to_owned(),
            weight: if symbol == WALL { self.wall_weight as f64 } else { 100.0 },
        };
        Tiles(self.symbols().into_iter().map(tile).collect())
    }

    /// Wall and floor. The other tiles stand a fixed number of times.
    fn weighted(&self) -> Tiles {
        Tiles(self.tiles().0.into_iter().take(if self.has_walls() { 2 } else { 0 }).collect())
    }

    /// Measures a collapsed block by the real rules. `None` if it has another grade than the plan's.
    fn level(&self, plan: &Plan, frames: &[Frame], budget: &mut Budget) -> Result<Option<Generated<Self>>> {
        let room = Room::of(plan.size, &frames[0]);
        let played = Position::of(&frames[0]).zip(room.moves_in(frames));
        let (start, moves) = played.ok_or_else(|| Error::internal("the playthrough breaks the rules"))?;
        let route = solve::solve(&room, &start, budget)?.filter(|route| route.is_shortest);
        let Some(difficulty) = route.as_ref().map(|route| self.thresholds.grade(route)) else { return Ok(None) };
        if route.is_some_and(|route| route.moves.len() != moves.len()) {
            return Err(Error::internal("the playthrough is not a shortest one"));
        }
        let solution = Solution::of(&room, &room.replay(start, &moves));
        let pushes = solution.moves.chars().filter(char::is_ascii_uppercase).count();
        let board = Board { width: plan.size.width, height: plan.size.height, rows: solution.frames[0].clone() };
        let level = Generated { board, solution, stats: Stats { difficulty, shortest_moves: moves.len(), pushes } };
        Ok(plan.difficulty.is_none_or(|wanted| wanted == difficulty).then_some(level))
    }
}

impl Family for Game {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let formats = [Format::Json, Format::Text, Format::Svg, Format::Png].into_iter();
        Description {
            family: "playfield",
            sizes: self.sizes(),
            difficulties: Difficulty::ALL.map(|grade| self.reach(Some(grade)).offer(grade)).into(),
            any_difficulty: Some(self.reach(None)),
            tiles: self.tiles(),
            weights: self.weighted().default_weights(),
            formats: formats.chain(self.has_boxes.then_some(Format::Xsb)).collect(),
            example: json!({"ruleset": self.about.name, "seed": 42, "difficulty": "hard"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(self, job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let learnt = self.training.patterns(budget)?;
        generate::generate(plan, &learnt, random, budget, |frames, budget| self.level(plan, frames, budget))
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        board.check(self.has_boxes, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        Ok(Fingerprint::of_rows(Size { width: board.width, height: board.height }, &board.rows))
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        board.text(solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        let (room, positions) = board.play(self.has_boxes, solution)?;
        Ok(draw::picture(&self.about.title, &room, &positions))
    }

    fn xsb(&self, board: &Board, solution: Option<&Solution>) -> Result<String> {
        Ok(xsb::write(&board.rows, solution.map(|solution| solution.moves.as_str())))
    }
}

impl Puzzle for Game {
    fn read_board(&self, text: &str) -> Result<Board> {
        Board::read(text, self.has_boxes)
    }

    fn resemblance(&self, text: &str) -> f64 {
        text::resemblance(text, self.has_boxes)
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        let (room, start) = board.open(self.has_boxes)?;
        let route = solve::solve(&room, &start, budget)?;
        let difficulty = route.as_ref().filter(|route| route.is_shortest).map(|route| self.thresholds.grade(route));
        Ok(Solved {
            solutions: if route.is_some() { Solutions::AtLeastOne } else { Solutions::None },
            solution: route.map(|route| Solution::of(&room, &room.replay(start, &route.moves))),
            grade: Grade { difficulty, ..Grade::default() },
        })
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        let (room, start) = board.open(self.has_boxes)?;
        let route = solve::solve(&room, &start, budget)?.ok_or_else(no_solution)?;
        let (board, solution) = given::proved(&room, start, &route.moves, route.is_shortest)?;
        let pushes = solution.moves.chars().filter(char::is_ascii_uppercase).count();
        let stats = Stats { difficulty: self.thresholds.grade(&route), shortest_moves: route.moves.len(), pushes };
        Ok(Generated { board, solution, stats })
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        board.hint(self.has_boxes, progress, budget)
    }
}
