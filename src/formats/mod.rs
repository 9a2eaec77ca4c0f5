//! The forms in which people send and receive things: text encodings, grids drawn as text, collections of levels,
//! TOML files, pictures, Tiled maps, XSB and puzz.link addresses. It knows no game.

mod art;
mod collection;
pub mod dialect;
mod encoding;
pub mod frames_text;
pub mod grid_lines;
mod map_drawing;
pub mod notes;
mod pairs;
mod picture;
pub mod pixels;
pub mod puzzlink;
pub mod raster;
pub mod run_length;
mod text_grid;
mod tile_map;
pub mod tiled;
mod toml_file;
pub mod vox;
pub mod voxels;
pub mod xml;
pub mod xsb;

pub use self::art::Art;
pub use self::collection::{Collection, Entry, collection_entry};
pub use self::encoding::{decode, decode_keeping_strays, refuse_strays};
pub use self::map_drawing::CellShape;
pub use self::pairs::{from_pairs, read_document, read_query};
pub use self::picture::{Card, Colour, Picture};
pub use self::text_grid::{GridRules, TextGrid};
pub use self::tile_map::TileMap;
pub use self::toml_file::{TomlFile, toml_to_json};
pub use self::voxels::Voxels;
