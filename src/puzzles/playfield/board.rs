//! Boards and solutions, as callers see them.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use utoipa::ToSchema;

use super::rules::{DOOR, LEGEND, Position, Room, TARGET};
use super::text;
use crate::formats::frames_text::Rows;
use crate::level::{Difficulty, Error, Result, Side, Size, input};
use crate::puzzles::spacetime::{Frame, Playthrough};

pub const MAX_BOXES: usize = 128;
/// A solution with more cells than this in all its frames is given as moves alone.
const MAX_FRAME_CELLS: usize = 1 << 20;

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
