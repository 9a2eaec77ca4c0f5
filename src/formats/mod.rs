//! The forms in which people send and receive things: text encodings, grids drawn as text, TOML files, pictures,
//! Tiled maps and puzz.link addresses. It knows no game.

mod encoding;
pub mod frames_text;
mod pairs;
mod picture;
pub mod puzzlink;
pub mod raster;
mod text_grid;
mod tile_map;
mod toml_file;

pub use self::encoding::decode;
pub use self::pairs::{from_pairs, read_document, read_query};
pub use self::picture::{Colour, Picture};
pub use self::text_grid::TextGrid;
pub use self::tile_map::TileMap;
pub use self::toml_file::{TomlFile, toml_to_json};
