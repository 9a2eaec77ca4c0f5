//! A tile set learnt from a Tiled file.

use serde_json::Value;

use super::{FIELD, TileSetBuilder, example};
use crate::level::{Grid, Result};
use crate::maps::sample::{Purpose, Reading, tiled};
use crate::wfc::Budget;

/// Leaves `written` canonical.
pub fn read(written: &mut Value, grid: Grid, budget: &mut Budget) -> Result<TileSetBuilder> {
    let map = tiled::read(written, Reading { field: FIELD, grid, purpose: Purpose::Learn }, budget)?;
    example::learn(map, budget)
}
