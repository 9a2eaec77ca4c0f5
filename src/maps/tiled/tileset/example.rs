//! Learns a tile set from a drawn map: tiles meet as they do there, and are weighted to occur about as often.

use super::TileSetBuilder;
use super::builder::MAX_WEIGHT;
use crate::level::Result;
use crate::maps::sample::Sample;
use crate::wfc::Budget;

/// Each entry of the legend becomes a tile with one variant, in the same order.
pub fn learn(example: Sample, budget: &mut Budget) -> Result<TileSetBuilder> {
    let mut set = TileSetBuilder::new(example.grid);
    for (name, count) in example.legend.iter().zip(example.counts()) {
        set.add(name, (count as f64).min(MAX_WEIGHT), 1)?;
    }
    for part in &example.parts {
        let layout = part.layout(example.grid);
        for (cell, symbol) in part.cells.iter().enumerate() {
            budget.work(100)?;
            for axis in 0..example.grid.axes() {
                let next = layout.step(cell, 2 * axis).and_then(|next| part.cells[next]);
                if let Some((symbol, next)) = symbol.zip(next) {
                    set.allow(axis, &[symbol.into()], &[next.into()]);
                }
            }
        }
    }
    set.sample_depth = example.parts.iter().map(|part| part.layout(example.grid).depth).max();
    set.symbols.mirror_images = example.mirror_images;
    set.symbols.art = example.art;
    if set.symbols.art.origin.is_some() {
        name_as_stacks(&mut set);
    }
    Ok(set)
}

/// Flips are part of a stack of Tiled's tiles, so none has variants to number.
pub fn name_as_stacks(set: &mut TileSetBuilder) {
    for tile in &mut set.symbols.tiles.0 {
        tile.name.truncate(tile.name.find(' ').unwrap_or(tile.name.len()));
    }
}
