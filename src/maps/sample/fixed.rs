//! `options.fixed`: a part-drawn map, whose drawn cells stay.

use super::SampleSource;
use crate::level::{CellSets, Error, Layout, Result};
use crate::maps::shared::Symbols;
use crate::wfc::Budget;

/// The symbols allowed in each drawn cell. Leaves `fixed` canonical.
pub fn pins(fixed: &mut SampleSource, symbols: &Symbols, layout: Layout, budget: &mut Budget) -> Result<CellSets> {
    if super::tiled::is_tiled(&fixed.0) {
        return super::tiled::pins(&mut fixed.0, "options.fixed", symbols, layout, budget);
    }
    Err(Error::invalid("options.fixed", "a part-drawn map cannot be read here; pin its cells with `cells`"))
}
