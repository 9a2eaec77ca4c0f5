//! A Tiled map as a sample. A cell's symbol is its stack of tiles.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use super::{Reading, Sample, SamplePart};
use crate::formats::Art;
pub use crate::formats::tiled::is_tiled;
use crate::formats::tiled::stack::{FLIP_HORIZONTAL, FLIP_VERTICAL, Stack};
use crate::formats::tiled::{Drawing, Origin, TiledFile};
use crate::level::{Code, Error, Result};
use crate::wfc::Budget;

/// The flips that mirror a tile, in the order of `MirrorAxis`.
pub const MIRRORS: [u32; 2] = [FLIP_HORIZONTAL, FLIP_VERTICAL];

/// Names the field of a fault in a Tiled file. Revision 1 must not be tried, since it would learn the file as text.
pub fn blame(field: &str) -> impl Fn(Error) -> Error {
    move |error| {
        let error = if error.field.is_none() { error.at(field) } else { error };
        error.without_fallback()
    }
}

/// Reads the map, and leaves `written` canonical.
pub fn read(written: &mut Value, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
    let field = reading.field;
    let mut read = || {
        let file = TiledFile::read(written, field, budget)?;
        if file.is_lone_tile_set {
            let detail =
                "this is a tile set, and not a map; draw a map with it, or send it as the `tileset` of `tiled`";
            return Err(Error::invalid(field, detail));
        }
        let sample = sample_of(file.drawing(budget)?, file.origin)?;
        let limit = reading.max_symbols();
        if sample.legend.len() > limit {
            let problem = format!("the map has {} different stacks of tiles", sample.legend.len());
            return Err(Error::invalid(
                field,
                format!("{problem}; keep to {limit}, or send it as the `tileset` of `tiled`"),
            ));
        }
        Ok(sample)
    };
    read().map_err(blame(field))
}

pub fn sample_of(drawing: Drawing, origin: Origin) -> Result<Sample> {
    if drawing.is_blank() {
        return Err(Error::new(
            Code::InvalidRequest,
            "the map has no tiles on its tile layers; draw some, since objects are not learnt",
        ));
    }
    Ok(Sample {
        grid: origin.grid,
        parts: vec![SamplePart { size: drawing.size, cells: drawing.cells }],
        legend: drawing.stacks.iter().map(Stack::to_string).collect(),
        art: Art { origin: Some(Arc::new(origin)), ..Art::default() },
        has_fixed_orientation: true,
        mirror_images: flipped_stacks(&drawing.stacks),
    })
}

/// A stack's mirror image is its flipped form if that was drawn, and otherwise itself.
pub fn flipped_stacks(stacks: &[Stack]) -> Vec<[Option<u16>; 2]> {
    let symbols: HashMap<_, _> = stacks.iter().zip(0..).collect();
    let images = |(stack, symbol): (&Stack, u16)| {
        MIRRORS.map(|flip| Some(symbols.get(&stack.flipped(flip)).copied().unwrap_or(symbol)))
    };
    stacks.iter().zip(0..).map(images).collect()
}
