//! A Tiled map as a sample.

use serde_json::Value;

use super::{Reading, Sample};
use crate::level::{Error, Result, input};
use crate::wfc::Budget;

/// Whether a job's value is a Tiled file, in `{"tiled": …}` or bare.
pub fn is_tiled(written: &Value) -> bool {
    input::field(written, "tiled").is_some()
}

/// Reads the map, and leaves `written` canonical.
pub fn read(_written: &mut Value, reading: Reading<'_>, _: &mut Budget) -> Result<Sample> {
    Err(Error::invalid(reading.field, "a Tiled map cannot be read here; send rows of text"))
}
