//! Reads the tile sets of Maxim Gumin's WaveFunctionCollapse.

use serde_json::Value;

use super::TileSetBuilder;
use crate::level::{Grid, Result};
use crate::maps::tiled::r1;
use crate::wfc::Budget;

pub fn is_xml(written: &Value) -> bool {
    written.as_str().is_some_and(|text| text.contains('<') && !text.trim_start().starts_with('{'))
}

/// Leaves `written` canonical.
pub fn read(written: &mut Value, subset: Option<&str>, budget: &mut Budget) -> Result<TileSetBuilder> {
    let xml = written.as_str().unwrap_or_default().trim_start_matches('\u{feff}').trim().replace("\r\n", "\n");
    let released = r1::tileset::TileSetSource::Text(xml.clone()).resolve(subset, budget)?;
    *written = xml.into();
    let mut set = TileSetBuilder::new(Grid::Square);
    for variants in released.tiles.0.chunk_by(|one, other| one.group == other.group) {
        set.add(&variants[0].group, variants[0].weight, variants.len())?;
    }
    for &[axis, first, second] in &released.pairs {
        set.allow(axis.into(), &[first.into()], &[second.into()]);
    }
    Ok(set)
}
