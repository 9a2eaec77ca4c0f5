//! What a map keeps of the Tiled file that it was learnt from, so that it can be written with the same tile sets and
//! layers.

use super::element::Element;
use super::side_files::SideFiles;
use super::stack::{ID_BITS, Stack};
use super::tile_set::TileSet;
use super::{images, layer_data, paths, refuse};
use crate::formats::TileMap;
use crate::level::{Error, Grid, Result, Stagger, quoted};
use crate::wfc::Budget;

const MAX_TILE_SETS: usize = 256;

/// A Tiled map with nothing drawn on it.
#[derive(Clone)]
pub struct Origin {
    pub grid: Grid,
    /// The map without its tile sets, its tiles and its objects.
    pub(super) map: Element,
    /// In rising order of their first ids.
    pub(super) tile_sets: Vec<TileSet>,
}

impl Origin {
    /// `folder` is put before every relative path.
    pub(super) fn new(map: &Element, files: &mut SideFiles<'_>, folder: &str, budget: &mut Budget) -> Result<Self> {
        if map.children_named("tileset").count() > MAX_TILE_SETS {
            return Err(refuse(format!(
                "the map has over {MAX_TILE_SETS} tile sets; remove those that it does not use"
            )));
        }
        let tile_sets = map.children_named("tileset").map(|entry| TileSet::read(entry, files, folder, budget));
        let mut tile_sets = tile_sets.collect::<Result<Vec<_>>>()?;
        tile_sets.sort_by_key(|set| set.first_id);
        images::check(&tile_sets, budget)?;
        let mut map = emptied(map);
        paths::relocate(&mut map, folder);
        if map.tile_layers().is_empty() {
            add_layer(&mut map, Element::new("layer").with("name", "terrain"));
        }
        Ok(Self { grid: grid_of(&map)?, map, tile_sets })
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        self.map.bytes() + self.tile_sets.iter().map(TileSet::bytes).sum::<usize>()
    }

    /// Whether any image of its tiles is at hand.
    pub fn has_images(&self) -> bool {
        self.tile_sets.iter().any(|set| set.pngs().next().is_some())
    }

    /// The number of the tile set that a global tile id is in, and its id there.
    pub(super) fn locate(&self, tile: u32) -> Option<(usize, u32)> {
        let id = tile & ID_BITS;
        let set = self.tile_sets.partition_point(|set| set.first_id <= id).checked_sub(1)?;
        Some((set, id - self.tile_sets[set].first_id))
    }

    /// The class of each stack's top tile, where it has one. Our own exports name their tiles so.
    pub fn classes(&self, stacks: &[Stack]) -> Vec<Option<&str>> {
        let tiles: Vec<_> = self.tile_sets.iter().map(TileSet::tiles).collect();
        let class = |stack: &Stack| {
            let (set, id) = self.locate(*stack.tiles().last()?)?;
            let tile = *tiles[set].get(&id)?;
            tile.get("type").or(tile.get("class"))
        };
        stacks.iter().map(class).collect()
    }

    /// This map with `board` drawn on it.
    pub(super) fn filled(&self, board: &TileMap, budget: &mut Budget) -> Result<Element> {
        let stacks = stacks_of(board)?;
        let mut map = self.map.clone().with("width", board.size.width).with("height", board.size.height);
        map.set("infinite", 0);
        for (index, layer) in map.tile_layers_mut().into_iter().enumerate() {
            let tile = |symbol: &Option<usize>| symbol.map_or(0, |symbol| stacks[symbol].on_layer(index));
            let tiles: Vec<_> = board.layers[0].1.iter().map(tile).collect();
            layer.set("width", board.size.width);
            layer.set("height", board.size.height);
            layer.children.push(layer_data::encode(&tiles, board.size.width, budget)?);
        }
        let first_layer = map.children.iter().take_while(|child| child.name == "properties").count();
        map.children.splice(first_layer..first_layer, self.tile_sets.iter().map(|set| set.entry.clone()));
        Ok(map)
    }
}

/// The stack that each entry of a board's legend stands for.
pub(super) fn stacks_of(board: &TileMap) -> Result<Vec<Stack>> {
    let stack =
        |name: &String| Stack::named(name).ok_or_else(|| Error::internal("a tile is not one of the Tiled map's"));
    board.legend.iter().map(stack).collect()
}

/// Puts a layer on top, with an id of its own.
pub(super) fn add_layer(map: &mut Element, layer: Element) {
    let id = map.number::<u32>("nextlayerid").ok().flatten();
    map.children.push(id.into_iter().fold(layer, |layer, id| layer.with("id", id)));
    if let Some(id) = id {
        map.set("nextlayerid", id.saturating_add(1));
    }
}

/// A map or a layer without what belongs to one drawing: tiles, objects, and where the editor exports it to.
fn emptied(element: &Element) -> Element {
    let mut empty = Element { attributes: element.attributes.clone(), ..Element::new(&element.name) };
    if element.name == "layer" {
        empty.remove(&["x", "y", "startx", "starty"]);
    }
    for child in &element.children {
        match child.name.as_str() {
            "layer" | "group" | "objectgroup" | "imagelayer" => empty.children.push(emptied(child)),
            "properties" | "image" => empty.children.push(child.clone()),
            _ => {}
        }
    }
    empty
}

fn grid_of(map: &Element) -> Result<Grid> {
    let stagger =
        Stagger { columns: map.get("staggeraxis") == Some("x"), even: map.get("staggerindex") == Some("even") };
    match map.get("orientation").unwrap_or("orthogonal") {
        "orthogonal" | "isometric" | "oblique" => Ok(Grid::Square),
        "hexagonal" => Ok(Grid::Hex(stagger)),
        "staggered" => Ok(Grid::Diamond(stagger)),
        other => Err(refuse(format!(
            "the map's orientation is {}; make it orthogonal, isometric, oblique, staggered or hexagonal",
            quoted(other)
        ))),
    }
}
