//! What is drawn on a map's tile layers, as one stack of tiles for each cell.

use std::collections::BTreeMap;
use std::ops::Range;

use super::element::Element;
use super::stack::{ID_BITS, Stack};
use super::{layer_data, refuse};
use crate::level::{Code, Error, Grid, Result, Size};
use crate::wfc::Budget;

pub const MAX_LAYERS: usize = 64;
pub const MAX_STACKS: usize = 4096;
const MAX_CELLS: usize = 1 << 20;
/// Cells times layers.
const MAX_TILES: usize = 1 << 22;

pub struct Drawing {
    /// Where the first cell is. An infinite map is cropped to what is drawn on it.
    pub corner: [i64; 2],
    pub size: Size,
    /// The different stacks, in rising order, so that neither the encoding nor the cropping changes a level.
    pub stacks: Vec<Stack>,
    /// Row by row, an index into `stacks`. `None` in a line that is there only to keep the stagger.
    pub cells: Vec<Option<u16>>,
}

/// A rectangle of one layer's tiles: the whole layer, or a chunk of an infinite one.
struct Chunk {
    layer: usize,
    corner: [i64; 2],
    width: usize,
    tiles: Vec<u32>,
}

impl Chunk {
    /// Each tile that is there, with its place.
    fn drawn(&self) -> impl Iterator<Item = ([i64; 2], u32)> {
        let [left, top] = self.corner;
        let place = move |index: usize| [left + (index % self.width) as i64, top + (index / self.width) as i64];
        let drawn = self.tiles.iter().enumerate().filter(|&(_, tile)| tile & ID_BITS != 0);
        drawn.map(move |(index, &tile)| (place(index), tile))
    }
}

impl Drawing {
    pub(super) fn read(map: &Element, grid: Grid, budget: &mut Budget) -> Result<Self> {
        let layers = map.tile_layers();
        if layers.len() > MAX_LAYERS {
            return Err(refuse(format!("the map has {} tile layers; keep at most {MAX_LAYERS}", layers.len())));
        }
        let chunks = read_chunks(map, &layers, budget)?;
        let is_infinite = map.flag("infinite").unwrap_or_else(|| chunks.iter().any(|chunk| chunk.corner != [0, 0]));
        let bounds = if is_infinite {
            drawn_bounds(&chunks, budget)?
        } else {
            [0..map.required::<u32>("width")?.into(), 0..map.required::<u32>("height")?.into()]
        };
        let mut corner = [bounds[0].start, bounds[1].start];
        if let Some(stagger) = grid.stagger() {
            corner[usize::from(!stagger.columns)] &= !1;
        }
        let size = checked_size([bounds[0].end - corner[0], bounds[1].end - corner[1]], layers.len())?;
        let is_inside = |[x, y]: [i64; 2]| bounds[0].contains(&x) && bounds[1].contains(&y);
        let mut tiles = vec![0; size.cells() * layers.len()];
        for chunk in chunks {
            budget.work(4 * chunk.tiles.len())?;
            for ([x, y], tile) in chunk.drawn().filter(|&(place, _)| is_inside(place)) {
                let cell = (y - corner[1]) as usize * size.width + (x - corner[0]) as usize;
                tiles[cell * layers.len() + chunk.layer] = tile;
            }
        }
        let stack_at = |cell: usize| {
            let place = [corner[0] + (cell % size.width) as i64, corner[1] + (cell / size.width) as i64];
            is_inside(place).then(|| &tiles[cell * layers.len()..][..layers.len()])
        };
        let mut numbers = BTreeMap::new();
        for stack in (0..size.cells()).filter_map(stack_at) {
            budget.work(40)?;
            numbers.insert(stack, 0);
            if numbers.len() > MAX_STACKS {
                let problem = format!("the map has over {MAX_STACKS} different stacks of tiles");
                return Err(refuse(format!("{problem}; send a part of it, or fewer layers")));
            }
        }
        numbers.values_mut().zip(0..).for_each(|(number, rank)| *number = rank);
        let cell = |cell| budget.work(40).map(|()| stack_at(cell).map(|stack| numbers[stack]));
        let cells = (0..size.cells()).map(cell).collect::<Result<_, _>>()?;
        Ok(Self { corner, size, stacks: numbers.keys().map(|stack| Stack::new(stack.to_vec())).collect(), cells })
    }

    pub fn is_blank(&self) -> bool {
        self.stacks.iter().all(|stack| stack.tiles().is_empty())
    }
}

fn checked_size([width, height]: [i64; 2], layers: usize) -> Result<Size> {
    let cells = width.saturating_mul(height);
    if cells > MAX_CELLS as i64 || cells * layers as i64 > MAX_TILES as i64 {
        return Err(too_large().about(format!("the map spans {width}x{height} cells")));
    }
    Ok(Size { width: width as usize, height: height as usize })
}

fn too_large() -> Error {
    refuse(format!(
        "a map has at most {MAX_CELLS} cells, and {MAX_TILES} on all its layers together; send a part of it"
    ))
}

/// Each size is checked before its data is unpacked.
fn read_chunks(map: &Element, layers: &[&Element], budget: &mut Budget) -> Result<Vec<Chunk>> {
    let mut chunks = Vec::new();
    let mut total = 0;
    for (index, &layer) in layers.iter().enumerate() {
        let Some(data) = layer.child("data") else { continue };
        let whole = (!data.text.trim().is_empty()).then_some((layer, &data.text));
        for (frame, text) in whole.into_iter().chain(data.children_named("chunk").map(|chunk| (chunk, &chunk.text))) {
            let side = |name| frame.number::<u32>(name)?.map_or_else(|| map.required(name), Ok).map(i64::from);
            let size = checked_size([side("width")?, side("height")?], 1)?;
            total += size.cells();
            if total > MAX_TILES {
                return Err(too_large());
            }
            let offset = |name| frame.number::<i32>(name).map(|offset| offset.map_or(0, i64::from));
            let tiles = layer_data::decode(data, text, size.cells(), budget).map_err(|error| match error.code {
                Code::InvalidRequest => error.about(layer.description()),
                _ => error,
            })?;
            chunks.push(Chunk { layer: index, corner: [offset("x")?, offset("y")?], width: size.width, tiles });
        }
    }
    Ok(chunks)
}

/// The columns and rows that hold a tile.
fn drawn_bounds(chunks: &[Chunk], budget: &mut Budget) -> Result<[Range<i64>; 2]> {
    let mut bounds = None;
    for chunk in chunks {
        budget.work(4 * chunk.tiles.len())?;
        for (place, _) in chunk.drawn() {
            let ranges = bounds.get_or_insert_with(|| place.map(|line| line..line + 1));
            for (range, line) in ranges.iter_mut().zip(place) {
                *range = range.start.min(line)..range.end.max(line + 1);
            }
        }
    }
    Ok(bounds.unwrap_or_default())
}
