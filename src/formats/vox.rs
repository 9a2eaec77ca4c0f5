//! MagicaVoxel's `.vox`.

use super::TileMap;
use crate::level::{Error, Result};
use crate::wfc::Budget;

pub fn write(_: &TileMap, _: &mut Budget) -> Result<Vec<u8>> {
    Err(Error::invalid("format", "this map cannot be written as voxels; use another format"))
}
