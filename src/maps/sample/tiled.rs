//! A Tiled map as a sample, or as a part-drawn map. A cell's symbol is its stack of tiles.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use super::{Reading, Sample, SamplePart};
use crate::formats::Art;
pub use crate::formats::tiled::is_tiled;
use crate::formats::tiled::stack::{FLIP_HORIZONTAL, FLIP_VERTICAL, Stack};
use crate::formats::tiled::{Drawing, Origin, TiledFile};
use crate::level::{CellSets, Code, Error, Layout, Result, Size};
use crate::maps::shared::Symbols;
use crate::wfc::{Budget, bits};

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
        let file = TiledFile::read(written, budget)?;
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

/// The size of a map that holds all of a part-drawn one.
pub fn size(written: &mut Value, field: &str, budget: &mut Budget) -> Result<Size> {
    let drawing = TiledFile::read(written, budget).and_then(|file| file.drawing(budget)).map_err(blame(field))?;
    let [left, top] = drawing.corner.map(|start| usize::try_from(start).unwrap_or(0));
    Ok(Size { width: left + drawing.size.width, height: top + drawing.size.height })
}

/// The symbols allowed in each drawn cell of a part-drawn map. Leaves `written` canonical.
pub fn pins(
    written: &mut Value,
    field: &str,
    symbols: &Symbols,
    layout: Layout,
    budget: &mut Budget,
) -> Result<CellSets> {
    let mut read = || {
        let file = TiledFile::read(written, budget)?;
        if file.is_lone_tile_set {
            return Err(Error::invalid(field, "this is a tile set; send the map that is partly drawn"));
        }
        let drawing = file.drawing(budget)?;
        let meanings = match &symbols.art.origin {
            Some(learnt) => by_stack(&Origin::clone(learnt).adopt(&file.origin, &drawing.stacks)?, symbols, budget)?,
            None => by_class(&drawing.stacks, &file.origin, symbols),
        };
        place(&drawing, &meanings, field, layout, budget)
    };
    read().map_err(blame(field))
}

/// A stack that was learnt means itself. Any other means every stack that adds tiles to it on its empty layers.
fn by_stack(stacks: &[Stack], symbols: &Symbols, budget: &mut Budget) -> Result<Vec<Vec<u64>>> {
    let learnt: Vec<_> = symbols.tiles.0.iter().map(|tile| Stack::named(&tile.name)).collect();
    let meaning = |stack: &Stack| {
        budget.work(4 * learnt.len())?;
        let exact = learnt.iter().position(|learnt| learnt.as_ref() == Some(stack));
        let completes = |&symbol: &usize| learnt[symbol].as_ref().is_some_and(|learnt| learnt.contains(stack));
        Ok(match exact {
            Some(symbol) => bits::set_of(learnt.len(), [symbol]),
            None => bits::set_of(learnt.len(), (0..learnt.len()).filter(completes)),
        })
    };
    stacks.iter().map(meaning).collect()
}

/// Where the rules did not come from Tiled, a tile means the symbol that its class names, as in our own exports.
fn by_class(stacks: &[Stack], origin: &Origin, symbols: &Symbols) -> Vec<Vec<u64>> {
    let names = symbols.tiles.index();
    let meaning = |class: Option<&str>| {
        bits::set_of(symbols.count(), class.and_then(|class| names.find(class)).into_iter().flatten().copied())
    };
    origin.classes(stacks).into_iter().map(meaning).collect()
}

/// `meanings` are the symbols that each of the drawing's stacks may be.
fn place(
    drawing: &Drawing,
    meanings: &[Vec<u64>],
    field: &str,
    layout: Layout,
    budget: &mut Budget,
) -> Result<CellSets> {
    let flat = Layout::flat(layout.grid, layout.size);
    let mut pins = CellSets::new();
    for (index, stack) in drawing.cells.iter().enumerate() {
        budget.work(20)?;
        let Some(stack) = stack.map(usize::from).filter(|&stack| !drawing.stacks[stack].tiles().is_empty()) else {
            continue;
        };
        let x = drawing.corner[0] + (index % drawing.size.width) as i64;
        let y = drawing.corner[1] + (index / drawing.size.width) as i64;
        let Some(cell) = flat.cell_at([x, y, 0]) else {
            let problem = format!("the tile at [{x}, {y}] lies outside a map of {}", layout.size);
            return Err(Error::invalid(field, format!("{problem}; enlarge `size`, or move the drawing")));
        };
        if bits::count(&meanings[stack]) == 0 {
            let problem = format!("the tile `{}` at [{x}, {y}] is not one that the rules know", drawing.stacks[stack]);
            return Err(Error::invalid(
                field,
                format!("{problem}; erase it, or draw it in the map that is learnt from"),
            ));
        }
        pins.insert(cell, meanings[stack].clone());
    }
    Ok(pins)
}
