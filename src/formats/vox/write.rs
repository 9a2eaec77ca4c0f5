//! Writes a map as voxels: each cell's model, or else one voxel in its colour.

use std::collections::{BTreeMap, BTreeSet};

use super::{COLOURS, MAGIC};
use crate::formats::raster::{Raster, Rgba};
use crate::formats::{TileMap, voxels};
use crate::level::{Error, Result, Size};
use crate::wfc::Budget;

const VERSION: usize = 150;
/// A voxel's coordinates are single bytes, so a larger map is a scene of several models.
const MAX_MODEL_SIDE: usize = 256;
/// The room that MagicaVoxel's scene has along x, y and z.
const MAX_SCENE: [usize; 3] = [2000, 2000, 1000];
const MAX_VOXELS: usize = 1 << 22;

/// A place in a cell, with y reversed as the file has it, and a colour.
type Voxel = ([u8; 3], Rgba);

pub fn write(map: &TileMap, budget: &mut Budget) -> Result<Vec<u8>> {
    if map.grid.stagger().is_some() {
        let cells = map.grid.cells_name();
        return Err(Error::invalid("format", format!("{cells} cannot be written as voxels; use another format")));
    }
    let side = map.art.model_side().unwrap_or(1);
    let mut counts = vec![0; map.legend.len()];
    map.layers[0].1.iter().flatten().for_each(|&entry| counts[entry] += 1);
    let mut tiles = Vec::new();
    for (entry, &count) in counts.iter().enumerate() {
        tiles.push(if count > 0 { voxels_of(map, entry, side) } else { Vec::new() });
        budget.work(10 * side.pow(3) + map.art.picture(entry).map_or(0, |picture| picture.pixels.len()))?;
    }
    let extent = [map.size.width, map.size.height, map.depth()].map(|cells| cells * side);
    check_size(extent, tiles.iter().zip(counts).map(|(tile, count)| tile.len() * count).sum())?;
    let palette = Palette::of(&tiles, budget)?;
    let models = models(map, &tiles, side, &palette, budget)?;
    let mut chunks = Vec::new();
    for model in &models {
        chunks.extend(chunk(b"SIZE", &[&numbers(model.size)]));
        chunks.extend(chunk(b"XYZI", &[&numbers([model.voxels.len()]), model.voxels.as_flattened()]));
    }
    if models.len() > 1 {
        chunks.extend(scene(&models, extent));
    }
    let mut colours = palette.colours;
    colours.resize(COLOURS + 1, [0, 0, 0, 255]);
    chunks.extend(chunk(b"RGBA", &[colours.as_flattened()]));
    Ok([MAGIC, &numbers([VERSION]), b"MAIN", &numbers([0, chunks.len()]), &chunks].concat())
}

fn voxels_of(map: &TileMap, entry: usize, side: usize) -> Vec<Voxel> {
    let voxel = |([x, y, z], colour): ([usize; 3], Rgba)| ([x, side - 1 - y, z].map(|part| part as u8), colour);
    if let Some(model) = map.art.model(entry) {
        return model.solid().map(voxel).collect();
    }
    let colour = map.art.picture(entry).map_or(map.colours[entry], Raster::mean_colour);
    voxels::places(side).filter(|_| colour[3] > 0).map(|place| voxel((place, colour))).collect()
}

fn check_size(extent: [usize; 3], voxels: usize) -> Result<()> {
    if voxels <= MAX_VOXELS && extent.iter().zip(MAX_SCENE).all(|(&length, most)| length <= most) {
        return Ok(());
    }
    let [extent, most] = [extent, MAX_SCENE].map(|[x, y, z]| format!("{x}x{y}x{z}"));
    let detail = format!(
        "the file would have {voxels} voxels in {extent}, and takes at most {MAX_VOXELS} in {most}; use a smaller map"
    );
    Err(Error::invalid("format", detail))
}

/// The map's colours. If they are too many, those that differ only in their lowest bits share an entry.
struct Palette {
    colours: Vec<Rgba>,
    dropped_bits: u8,
}

impl Palette {
    fn of(tiles: &[Vec<Voxel>], budget: &mut Budget) -> Result<Self> {
        let mut distinct = BTreeSet::new();
        for tile in tiles {
            distinct.extend(tile.iter().map(|&(_, colour)| rounded(colour, 0)));
            budget.work(10 * tile.len())?;
        }
        let mut dropped_bits = 0;
        while distinct.len() > COLOURS {
            dropped_bits += 1;
            distinct = distinct.into_iter().map(|colour| rounded(colour, dropped_bits)).collect();
        }
        Ok(Self { colours: distinct.into_iter().collect(), dropped_bits })
    }

    fn index(&self, colour: Rgba) -> u8 {
        let colour = rounded(colour, self.dropped_bits);
        self.colours.partition_point(|&other| other < colour) as u8 + 1
    }
}

/// The opaque colour in the middle of those that differ from this one only in their lowest `bits`.
fn rounded([red, green, blue, _]: Rgba, bits: u8) -> Rgba {
    let round = |channel: u8| (channel >> bits << bits) | ((1 << bits) >> 1);
    [round(red), round(green), round(blue), 255]
}

struct Model {
    corner: [usize; 3],
    size: [usize; 3],
    /// x, y, z and an index into the palette.
    voxels: Vec<[u8; 4]>,
}

/// Cuts the map into models of whole cells. All but the first are left out if they are empty.
fn models(
    map: &TileMap,
    tiles: &[Vec<Voxel>],
    side: usize,
    palette: &Palette,
    budget: &mut Budget,
) -> Result<Vec<Model>> {
    let Size { width, height } = map.size;
    let extent = [width, height, map.depth()].map(|cells| cells * side);
    let model_side = MAX_MODEL_SIDE / side * side;
    let empty = |corner: [usize; 3]| {
        let size = std::array::from_fn(|axis| model_side.min(extent[axis] - corner[axis]));
        Model { corner, size, voxels: Vec::new() }
    };
    let mut models = BTreeMap::from([([0; 3], empty([0; 3]))]);
    for (cell, entry) in map.layers[0].1.iter().enumerate() {
        let Some(tile) = entry.map(|entry| &tiles[entry]).filter(|tile| !tile.is_empty()) else { continue };
        budget.work(10 * tile.len())?;
        let place = [cell % width, height - 1 - cell / width % height, cell / map.size.cells()].map(|part| part * side);
        let corner = place.map(|part| part - part % model_side);
        let [left, front, foot] = place.map(|part| (part % model_side) as u8);
        let placed = tile.iter().map(|&([x, y, z], colour)| [left + x, front + y, foot + z, palette.index(colour)]);
        models.entry(corner).or_insert_with(|| empty(corner)).voxels.extend(placed);
    }
    Ok(models.into_values().collect())
}

/// The nodes that place each model: a root transform, a group, and a transform and a shape for each.
fn scene(models: &[Model], extent: [usize; 3]) -> Vec<u8> {
    const NONE: usize = u32::MAX as usize;
    const NO_ATTRIBUTES: usize = 0;
    let transform = |node: usize, child: usize, layer: usize, frame: &[u8]| {
        chunk(b"nTRN", &[&numbers([node, NO_ATTRIBUTES, child, NONE, layer, 1]), frame])
    };
    let node_of = |model: usize| 2 + 2 * model;
    let mut nodes = transform(0, 1, NONE, &numbers([NO_ATTRIBUTES]));
    let children = numbers((0..models.len()).map(node_of));
    nodes.extend(chunk(b"nGRP", &[&numbers([1, NO_ATTRIBUTES, models.len()]), &children]));
    for (index, model) in models.iter().enumerate() {
        // A transform places the middle of its model, and the scene's origin is under the middle of the map.
        let [x, y, z] = std::array::from_fn(|axis| (model.corner[axis] + model.size[axis] / 2) as i64);
        let place = format!("{} {} {z}", x - extent[0] as i64 / 2, y - extent[1] as i64 / 2);
        let frame = [&numbers([1, 2]), &b"_t"[..], &numbers([place.len()]), place.as_bytes()].concat();
        let shape = node_of(index) + 1;
        nodes.extend(transform(node_of(index), shape, 0, &frame));
        nodes.extend(chunk(b"nSHP", &[&numbers([shape, NO_ATTRIBUTES, 1, index, NO_ATTRIBUTES])]));
    }
    nodes
}

fn numbers(numbers: impl IntoIterator<Item = usize>) -> Vec<u8> {
    numbers.into_iter().flat_map(|number| (number as u32).to_le_bytes()).collect()
}

/// A chunk that has no children.
fn chunk(name: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    [name, &numbers([content.len(), 0])[..], &content].concat()
}
