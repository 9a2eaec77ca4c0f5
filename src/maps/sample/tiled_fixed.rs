//! A Tiled map as `options.fixed`.
//!
//! If the rules were learnt from Tiled too, tiles are matched by their tile sets and layers. Otherwise the map is taken
//! to be one of our exports, edited: a tile's class names its symbol, and for cubes each layer is a storey.

use serde_json::Value;

use super::tiled::blame;
use crate::formats::tiled::stack::Stack;
use crate::formats::tiled::{Drawing, Origin, TiledFile};
use crate::level::{CellSets, Code, Error, Grid, Layout, Result, Size};
use crate::maps::shared::Symbols;
use crate::wfc::{Budget, bits};

/// What a stack asks of one storey of its cell.
struct Pin {
    storey: usize,
    /// The tiles that ask it, for a message.
    drawn: Stack,
    allowed: Vec<u64>,
}

fn refuse(detail: String) -> Error {
    Error::new(Code::InvalidRequest, detail)
}

fn read(written: &mut Value, field: &str, budget: &mut Budget) -> Result<(Drawing, Origin)> {
    let file = TiledFile::read(written, field, budget)?;
    if file.is_lone_tile_set {
        return Err(refuse("this is a tile set; send the map that is partly drawn".to_owned()));
    }
    Ok((file.drawing(budget)?, file.origin))
}

/// The layout of a map that holds all of a part-drawn one.
pub fn layout(written: &mut Value, field: &str, grid: Grid, budget: &mut Budget) -> Result<Layout> {
    let (drawing, origin) = read(written, field, budget).map_err(blame(field))?;
    let [left, top] = drawing.corner.map(|start| usize::try_from(start).unwrap_or(0));
    let size = Size { width: left + drawing.size.width, height: top + drawing.size.height };
    let depth = if grid == Grid::Cube { origin.tile_layer_count() } else { 1 };
    Ok(Layout { depth, ..Layout::flat(grid, size) })
}

/// The symbols allowed in each drawn cell. Leaves `written` canonical.
pub fn pins(
    written: &mut Value,
    field: &str,
    symbols: &Symbols,
    layout: Layout,
    budget: &mut Budget,
) -> Result<CellSets> {
    let mut pins = || {
        let (drawing, origin) = read(written, field, budget)?;
        if origin.grid != if layout.grid == Grid::Cube { Grid::Square } else { layout.grid } {
            let problem = format!("this is not drawn on the map's grid of {}", layout.grid.cells_name());
            return Err(refuse(format!("{problem}; give both the same orientation and stagger")));
        }
        let pins = match &symbols.art.origin {
            Some(learnt) => by_stack(&drawing.stacks, &origin, learnt, symbols, budget)?,
            None => by_class(&drawing.stacks, &origin, symbols, layout.grid, budget)?,
        };
        place(&drawing, &pins, layout, budget)
    };
    pins().map_err(blame(field))
}

/// A stack that was learnt means itself. Any other means every stack that adds tiles to it on its empty layers.
fn by_stack(
    stacks: &[Stack],
    origin: &Origin,
    learnt: &Origin,
    symbols: &Symbols,
    budget: &mut Budget,
) -> Result<Vec<Vec<Pin>>> {
    let known: Vec<_> = symbols.tiles.0.iter().map(|tile| Stack::named(&tile.name)).collect();
    let pin = |(drawn, restated): (&Stack, Stack)| {
        budget.work(8 * known.len())?;
        let completes = |&symbol: &usize| known[symbol].as_ref().is_some_and(|known| known.contains(&restated));
        let allowed = match known.iter().position(|known| known.as_ref() == Some(&restated)) {
            Some(symbol) => bits::set_of(known.len(), [symbol]),
            None => bits::set_of(known.len(), (0..known.len()).filter(completes)),
        };
        Ok(Vec::from_iter((!drawn.tiles().is_empty()).then(|| Pin { storey: 0, drawn: drawn.clone(), allowed })))
    };
    stacks.iter().zip(learnt.clone().adopt(origin, stacks)?).map(pin).collect()
}

/// On a flat map, only the top tile of a stack counts.
fn by_class(
    stacks: &[Stack],
    origin: &Origin,
    symbols: &Symbols,
    grid: Grid,
    budget: &mut Budget,
) -> Result<Vec<Vec<Pin>>> {
    let names = symbols.tiles.index();
    let tiles: Vec<_> = stacks.iter().flat_map(Stack::tiles).copied().collect();
    let mut classes = origin.classes(&tiles).into_iter();
    let mut pins_of = |stack: &Stack| {
        let mut pins = Vec::new();
        for ((layer, &tile), class) in stack.tiles().iter().enumerate().zip(&mut classes) {
            if tile != 0 && (grid == Grid::Cube || layer + 1 == stack.tiles().len()) {
                let named = class.and_then(|class| names.find(class)).unwrap_or_default();
                let allowed = bits::set_of(symbols.count(), named.iter().copied());
                pins.push(Pin {
                    storey: if grid == Grid::Cube { layer } else { 0 },
                    drawn: Stack::new(vec![tile]),
                    allowed,
                });
            }
        }
        budget.work(200 * pins.len())?;
        Ok(pins)
    };
    stacks.iter().map(&mut pins_of).collect()
}

/// `pins` follows the drawing's stacks.
fn place(drawing: &Drawing, pins: &[Vec<Pin>], layout: Layout, budget: &mut Budget) -> Result<CellSets> {
    let bounds = Layout { periodic: false, ..layout };
    let mut cells = CellSets::new();
    for (index, stack) in drawing.cells.iter().enumerate() {
        let x = drawing.corner[0] + (index % drawing.size.width) as i64;
        let y = drawing.corner[1] + (index / drawing.size.width) as i64;
        for Pin { storey, drawn, allowed } in stack.iter().flat_map(|&stack| &pins[usize::from(stack)]) {
            budget.work(50)?;
            let fault = |problem: &str| refuse(format!("the tile `{drawn}` at [{x}, {y}] {problem}"));
            let cell = bounds.cell_at([x, y, *storey as i64]);
            let cell = cell.ok_or_else(|| fault("lies outside the map; raise `size`, or move the drawing"))?;
            if bits::count(allowed) == 0 {
                return Err(fault(
                    "is not one that the rules know; erase it, or draw it in the map that is learnt from",
                ));
            }
            cells.insert(cell, allowed.clone());
        }
    }
    Ok(cells)
}
