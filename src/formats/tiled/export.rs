//! A Tiled map for a board that did not come from Tiled. Its one tile set has a tile for each entry of the legend, with
//! that entry's name as its class and its picture embedded.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::element::Element;
use super::origin::add_layer;
use super::{empty_map, layer_data};
use crate::formats::raster::{Raster, Rgba, colour_name, write_png};
use crate::formats::{CellShape, TileMap};
use crate::level::{Grid, Point, Result, Size};
use crate::wfc::Budget;

/// How the tile set holds its pictures.
#[derive(Clone, Copy)]
pub enum Packing {
    /// For TMX, since Tiled 1.8 draws an embedded tile but not an embedded sheet.
    ImagePerTile,
    /// For JSON, whose images must be files, so that there is only one.
    Sheet,
}

pub fn map(board: &TileMap, name: &str, packing: Packing, budget: &mut Budget) -> Result<Element> {
    let pictures = Pictures::new(board, budget)?;
    let mut map = frame(board.grid, pictures.size).with("width", board.size.width).with("height", board.size.height);
    map.children.push(tile_set(&pictures, name, packing, budget)?);
    for (name, cells) in &board.layers {
        for (storey, cells) in cells.chunks(board.size.cells()).enumerate() {
            let mut layer = Element::new("layer").with("name", name);
            if board.grid == Grid::Cube {
                let rise = pictures.size.height.saturating_sub(pictures.size.width / 2);
                layer.set("name", format!("{name} {storey}"));
                layer.set("offsety", -((storey * rise) as i64));
            }
            let ids: Vec<_> = cells.iter().map(|tile| tile.map_or(0, |tile| tile as u32 + 1)).collect();
            layer.children.push(layer_data::encode(&ids, board.size.width, budget)?);
            add_layer(&mut map, layer.with("width", board.size.width).with("height", board.size.height));
        }
    }
    Ok(map)
}

/// An empty map of this grid. Cubes are isometric, with a raised layer for each storey.
fn frame(grid: Grid, Size { width, height }: Size) -> Element {
    let Some(stagger) = grid.stagger() else {
        return match grid {
            Grid::Cube => empty_map("isometric", [width, (width / 2).max(1)]),
            _ => empty_map("orthogonal", [width, height]),
        };
    };
    let map = match grid {
        Grid::Hex(_) => empty_map("hexagonal", [width, height])
            .with("hexsidelength", CellShape::filling(Size { width, height }, grid).hex_side),
        _ => empty_map("staggered", [width, height]),
    };
    map.with("staggeraxis", if stagger.columns { "x" } else { "y" })
        .with("staggerindex", if stagger.even { "even" } else { "odd" })
}

fn tile_set(pictures: &Pictures<'_>, name: &str, packing: Packing, budget: &mut Budget) -> Result<Element> {
    let TileMap { legend, colours, .. } = pictures.board;
    let Size { width, height } = pictures.size;
    let mut set = Element::new("tileset")
        .with("firstgid", 1)
        .with("name", name)
        .with("tilewidth", width)
        .with("tileheight", height)
        .with("tilecount", legend.len())
        .with("columns", 0);
    if matches!(packing, Packing::Sheet) {
        let columns = legend.len().saturating_sub(1).isqrt() + 1;
        let size = Size { width: columns * width, height: legend.len().div_ceil(columns) * height };
        set.set("columns", columns);
        set.children.push(image(size, budget, |Point(x, y)| {
            let symbol = y / height * columns + x / width;
            if symbol < legend.len() { pictures.pixel(symbol, Point(x % width, y % height)) } else { [0; 4] }
        })?);
    }
    for (symbol, name) in legend.iter().enumerate() {
        let colour = Element::new("property").with("name", "colour").with("value", colour_name(colours[symbol]));
        let mut tile = Element::new("tile").with("id", symbol).with("type", name);
        tile.children.push(Element::new("properties").with_children([colour]));
        if matches!(packing, Packing::ImagePerTile) {
            tile.children.push(image(pictures.size, budget, |point| pictures.pixel(symbol, point))?);
        }
        set.children.push(tile);
    }
    Ok(set)
}

fn image(size: Size, budget: &mut Budget, pixel: impl Fn(Point) -> Rgba) -> Result<Element> {
    let mut image = Element::new("image").with("width", size.width).with("height", size.height);
    image.embed_png(STANDARD.encode(write_png(size, budget, pixel)?));
    Ok(image)
}

struct Pictures<'a> {
    board: &'a TileMap,
    size: Size,
    tiles: Vec<Raster>,
}

impl<'a> Pictures<'a> {
    fn new(board: &'a TileMap, budget: &mut Budget) -> Result<Self> {
        let tiles = board.tile_pictures(budget)?;
        Ok(Self { board, size: tiles[0].size, tiles })
    }

    fn pixel(&self, symbol: usize, point: Point) -> Rgba {
        self.tiles[symbol].at(point)
    }
}
