//! A dungeon, as callers see it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::formats::TileMap;
use crate::formats::raster::named_colour;
use crate::level::Size;

pub const WALL: u8 = b'#';
pub const FLOOR: u8 = b'.';
/// In a sample, floor that is inside a building. It is plain floor in the finished map.
pub const INSIDE: u8 = b',';
pub const DOOR: u8 = b'+';
pub const ENTRANCE: u8 = b'<';
pub const EXIT: u8 = b'>';
pub const NO_DETAIL: u8 = b' ';

/// Every symbol of both layers, and its colour.
const PALETTE: [(char, &str); 11] = [
    ('#', "#2b3148"),
    ('.', "#c9bfa5"),
    ('+', "#b5651d"),
    ('<', "#1fa971"),
    ('>', "#e8434f"),
    ('$', "#fbd23c"),
    ('=', "#7a5230"),
    ('!', "#9d5cf0"),
    ('"', "#6f9c4a"),
    (':', "#8d8b86"),
    ('~', "#4f9be8"),
];

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = DungeonBoard)]
pub struct Board {
    pub width: usize,
    pub height: usize,
    /// `#` wall, `.` floor, `+` door, `<` entrance, `>` exit.
    pub rows: Vec<String>,
    /// Things on the floor, none of which blocks the way: `$` treasure, `=` furniture, `!` urn, `"` plants,
    /// `:` rubble, `~` water, and a space for nothing.
    pub details: Vec<String>,
    pub segments: Vec<Segment>,
    /// Row by row, each cell's index into `segments`. From revision 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub segment_map: Vec<Vec<usize>>,
}

/// A part of the map that has one style. In revision 1 it is this rectangle. From revision 2 it is irregular, and
/// these are its bounds.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = DungeonSegment)]
pub struct Segment {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
    /// An index into the job's `styles`.
    pub style: usize,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = DungeonStats)]
pub struct Stats {
    /// Regions of floor, before doors and passages joined them.
    pub rooms: usize,
    pub doors: usize,
    /// Steps on the shortest way from the entrance to the exit.
    pub path_length: usize,
}

/// A layer as text. Floor inside a building is written as plain floor.
fn text_rows(size: Size, layer: &[u8]) -> Vec<String> {
    let symbol = |&kind: &u8| char::from(if kind == INSIDE { FLOOR } else { kind });
    layer.chunks(size.width).map(|row| row.iter().map(symbol).collect()).collect()
}

impl Board {
    pub fn new(size: Size, map: &[u8], details: &[u8], segments: Vec<Segment>) -> Self {
        let Size { width, height } = size;
        Self {
            width,
            height,
            rows: text_rows(size, map),
            details: text_rows(size, details),
            segments,
            segment_map: Vec::new(),
        }
    }

    pub fn tile_map(&self) -> TileMap {
        let layer = |rows: &[String]| {
            rows.concat().chars().map(|symbol| PALETTE.iter().position(|&(known, _)| known == symbol)).collect()
        };
        TileMap {
            size: Size { width: self.width, height: self.height },
            legend: PALETTE.map(|(symbol, _)| symbol.to_string()).into(),
            colours: PALETTE.map(|(_, colour)| named_colour(colour).unwrap_or_default()).into(),
            layers: vec![("structure", layer(&self.rows)), ("details", layer(&self.details))],
            ..TileMap::default()
        }
    }
}
