//! `options.fixed`: a part-drawn map, whose drawn cells stay.

use super::SampleSource;
use crate::level::{CellSets, Error, Layout, Result};
use crate::maps::shared::Symbols;
use crate::wfc::Budget;

/// The symbols allowed in each drawn cell. Leaves `fixed` canonical.
pub fn pins(_fixed: &mut SampleSource, _: &Symbols, _: Layout, _: &mut Budget) -> Result<CellSets> {
    Err(Error::invalid("options.fixed", "a part-drawn map cannot be read here; pin its cells with `cells`"))
}
