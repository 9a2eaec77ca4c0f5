//! A tile set from a picture, or from any other form that a sample takes.

use serde_json::Value;

use super::{FIELD, TileSetBuilder, example};
use crate::level::{Grid, Result, input};
use crate::maps::sample::{Purpose, Reading, SampleSource};
use crate::wfc::Budget;

/// Whether a job's `tileset` is a sample, and not a definition, XML or a name.
pub fn is_sample(written: &Value) -> bool {
    input::field(written, "png").is_some()
}

/// Leaves `written` canonical.
pub fn read(written: &mut Value, grid: Grid, budget: &mut Budget) -> Result<TileSetBuilder> {
    let mut source = SampleSource(written.take());
    let sample = source.resolve(Reading { field: FIELD, grid, purpose: Purpose::Learn }, budget)?;
    *written = source.0;
    example::learn(sample, budget)
}
