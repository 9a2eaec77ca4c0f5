//! Boards and solutions, as callers see them.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use utoipa::ToSchema;

use super::rules::{DOOR, LEGEND, Position, Room, TARGET};
use super::{hint, text};
use crate::family::{Hint, Violation};
use crate::formats::frames_text::{self, Rows};
use crate::level::{Difficulty, Error, Result, Side, Size, input};
use crate::puzzles::spacetime::{Frame, Playthrough};
use crate::wfc::Budget;

pub const MAX_BOXES: usize = 128;
/// A solution with more cells than this in all its frames is given as moves alone.
pub const MAX_FRAME_CELLS: usize = 1 << 20;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PlayfieldBoard)]
#[schema(example = json!({"width": 4, "height": 1, "rows": ["@-$."]}))]
pub struct Board {
    #[serde(default)]
    pub width: usize,
    #[serde(default)]
    pub height: usize,
    /// `#` wall, `-` floor, `@` player, `D` door, `$` box, `.` target, `*` box on target, `+` player on target.
    /// Outside the rows is wall.
    pub rows: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, ToSchema)]
#[schema(as = PlayfieldSolution)]
#[schema(example = json!({"moves": "rR", "frames": [["@-$."], ["-@$."], ["--@*"]]}))]
pub struct Solution {
    /// In LURD. Upper case is a push.
    #[schema(required = false)]
    pub moves: String,
    /// From the board to the last move, each as its rows. Sent in, they count only if there are no `moves`.
    #[schema(required = false)]
    pub frames: Vec<Vec<String>>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = PlayfieldStats)]
pub struct Stats {
    pub difficulty: Difficulty,
    pub shortest_moves: usize,
    pub pushes: usize,
}

impl Board {
    /// `has_boxes` says whether the game is to push boxes, or to reach a door.
    pub fn open(&self, has_boxes: bool) -> Result<(Room, Position)> {
        let (size, frame) = text::read_rows(&self.rows, self.width)?;
        if (self.width, self.height) != (0, 0) && size != (Size { width: self.width, height: self.height }) {
            let detail = format!("the rows make {size}, not {}x{}; mend `width` and `height`", self.width, self.height);
            return Err(Error::invalid("board", detail));
        }
        let refuse = |detail: &str| Error::invalid("board", detail);
        let start =
            Position::of(&frame).ok_or_else(|| refuse("a board has exactly one player; write one `@` or `+`"))?;
        let room = Room::of(size, &frame);
        let doors = room.cells_of(DOOR).count();
        let targets = room.cells_of(TARGET).count();
        let boxes = start.boxes.len();
        match has_boxes {
            true if doors > 0 || boxes == 0 => Err(refuse("this game has boxes and no door; write each box as `$`")),
            true if boxes > MAX_BOXES => Err(refuse(&format!("there are {boxes} boxes; use at most {MAX_BOXES}"))),
            true if boxes != targets => {
                Err(refuse(&format!("there are {boxes} boxes and {targets} targets; give each box one target")))
            }
            false if doors == 0 || boxes + targets > 0 => {
                Err(refuse("this game has a door, and no boxes or targets; write the door as `D`, and floor as `-`"))
            }
            _ => Ok((room, start)),
        }
    }

    pub fn read(text: &str, has_boxes: bool) -> Result<Self> {
        let board = text::read_board(text)?;
        board.open(has_boxes).map(|_| board)
    }

    /// The start, and the position after each of the solution's moves up to the first that is illegal.
    pub fn play(&self, has_boxes: bool, solution: Option<&Solution>) -> Result<(Room, Vec<Position>)> {
        let (room, start) = self.open(has_boxes)?;
        let moves = solution.map_or(Ok(Vec::new()), |solution| solution.sides(&room, "solution"))?;
        let positions = room.replay(start, &moves);
        Ok((room, positions))
    }

    pub fn check(&self, has_boxes: bool, solution: &Solution) -> Result<Vec<Violation>> {
        let (room, start) = self.open(has_boxes)?;
        let moves = solution.sides(&room, "solution")?;
        let positions = room.replay(start, &moves);
        let last = &positions[positions.len() - 1];
        let astray = last.boxes.iter().copied().filter(|&cell| room.ground[cell] != TARGET);
        let (rule, cells) = match (positions.len() > moves.len(), has_boxes) {
            (false, _) => ("legal_moves", vec![last.player]),
            (true, true) => ("boxes_on_targets", astray.collect()),
            (true, false) => ("beside_the_door", (!room.is_solved(last)).then_some(last.player).into_iter().collect()),
        };
        Ok(Violation::at(rule, cells.into_iter().map(|cell| room.size.point(cell))).into_iter().collect())
    }

    pub fn hint(&self, has_boxes: bool, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        let (room, start) = self.open(has_boxes)?;
        hint::hint(&room, start, &progress.unwrap_or_default().sides(&room, "progress")?, budget)
    }

    /// The board, or the solution's frames if it is given.
    pub fn text(&self, solution: Option<&Solution>) -> String {
        frames_text::write(solution.map_or(std::slice::from_ref(&self.rows), |solution| &solution.frames))
    }
}

impl Solution {
    pub fn of(room: &Room, positions: &[Position]) -> Self {
        let letter = |pair: &[Position]| {
            let side = room.size.side_towards(pair[0].player, pair[1].player)?;
            Some(text::letter(side, pair[0].boxes != pair[1].boxes))
        };
        let shown = if positions.len() * room.size.cells() <= MAX_FRAME_CELLS { positions } else { &[] };
        let playthrough =
            Playthrough { size: room.size, frames: shown.iter().map(|position| room.frame(position)).collect() };
        Self { moves: positions.windows(2).filter_map(letter).collect(), frames: playthrough.rows(&LEGEND) }
    }

    pub fn sides(&self, room: &Room, field: &str) -> Result<Vec<Side>> {
        if !self.moves.is_empty() || self.frames.len() < 2 {
            return text::read_moves(&self.moves, field);
        }
        if self.frames.len() * room.size.cells() > MAX_FRAME_CELLS {
            return Err(Error::invalid(field, "there are too many frames; send `moves` instead"));
        }
        let read = |rows: &Rows| text::read_rows(rows, 0).ok().filter(|(size, _)| *size == room.size);
        let frames: Option<Vec<Frame>> = self.frames.iter().map(|rows| Some(read(rows)?.1)).collect();
        let unfit =
            || Error::invalid(field, "the frames do not follow one another by legal moves; send `moves` instead");
        frames.and_then(|frames| room.moves_in(&frames)).ok_or_else(unfit)
    }
}

/// Moves alone may come as plain text.
impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Default, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        struct Fields {
            moves: String,
            frames: Vec<Rows>,
        }
        match Value::deserialize(deserializer)? {
            Value::String(moves) if !moves.trim_start().starts_with('{') => Ok(Self { moves, frames: Vec::new() }),
            written => input::read(&written)
                .map(|Fields { moves, frames }| Self { moves, frames })
                .map_err(|error| de::Error::custom(format!("must be moves in LURD, or an object of them: {error}"))),
        }
    }
}
