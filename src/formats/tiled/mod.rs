//! The Tiled editor's maps and tile sets, in TMX and in JSON.
//!
//! `file` reads either form into a tree of `element`s, and splits a map into its [`Drawing`] and its [`Origin`], which
//! is all the rest. A board that was learnt from a drawing is written by filling the origin in again, and `draw` makes
//! its picture. For any other board, `export` builds a map with a tile set of its own.
//!
//! The `tiled` crate cannot read JSON, limit what it unpacks, or write a map, so this builds on the XML, JSON
//! and compression crates directly.

mod draw;
mod drawing;
mod element;
mod export;
mod file;
mod from_json;
mod images;
mod json_names;
mod layer_data;
mod merge;
mod origin;
pub mod paths;
mod projection;
mod side_files;
mod sprites;
pub mod stack;
pub mod terrain;
mod tile_set;
mod to_json;
mod xml;

pub use self::drawing::Drawing;
use self::element::Element;
use self::export::Packing;
pub use self::file::{NamedFiles, TiledFile, TiledSource, is_tiled, is_tiled_text};
pub use self::images::{MAX_IMAGE_PIXELS, png_pixels};
pub use self::origin::Origin;
pub use self::to_json::embedded_images;
use super::TileMap;
use crate::level::{Code, Error, Result};
use crate::wfc::Budget;

const FORMAT_VERSION: &str = "1.10";
const TILED_VERSION: &str = "1.10.2";

/// `format=tiled`. `name` is the ruleset's.
pub fn write_json(board: &TileMap, name: &str, budget: &mut Budget) -> Result<String> {
    to_json::write(&map_of(board, name, Packing::Sheet, budget)?)
}

/// `format=tmx`. `name` is the ruleset's.
pub fn write_tmx(board: &TileMap, name: &str, budget: &mut Budget) -> Result<String> {
    Ok(xml::write(&map_of(board, name, Packing::ImagePerTile, budget)?))
}

fn map_of(board: &TileMap, name: &str, packing: Packing, budget: &mut Budget) -> Result<Element> {
    match &board.art.origin {
        Some(origin) => origin.filled(board, budget),
        None => export::map(board, name, packing, budget),
    }
}

/// A map with no size, tile sets or layers. `cell` is the width and height of a cell in pixels.
fn empty_map(orientation: &str, cell: [usize; 2]) -> Element {
    Element::new("map")
        .with("version", FORMAT_VERSION)
        .with("tiledversion", TILED_VERSION)
        .with("orientation", orientation)
        .with("renderorder", "right-down")
        .with("width", 0)
        .with("height", 0)
        .with("tilewidth", cell[0])
        .with("tileheight", cell[1])
        .with("infinite", 0)
        .with("nextlayerid", 1)
        .with("nextobjectid", 1)
}

/// The caller knows the job's field, and adds it.
fn refuse(detail: impl Into<String>) -> Error {
    Error::new(Code::InvalidRequest, detail)
}
