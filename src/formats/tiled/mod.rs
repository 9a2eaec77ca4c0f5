//! The Tiled editor's maps and tile sets.

mod origin;

pub use self::origin::Origin;
use super::TileMap;
use crate::level::{Error, Result};
use crate::wfc::Budget;

/// `format=tiled`. `name` is the ruleset's.
pub fn write_json(map: &TileMap, name: &str, _: &mut Budget) -> Result<String> {
    Ok(format!("{}\n", map.tiled(name)))
}

/// `format=tmx`. `name` is the ruleset's.
pub fn write_tmx(_: &TileMap, _name: &str, _: &mut Budget) -> Result<String> {
    Err(Error::invalid("format", "this map cannot be written as TMX; use another format"))
}
