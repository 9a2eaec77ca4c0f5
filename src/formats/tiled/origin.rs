//! What a map keeps of the Tiled file that it was learnt from, so that it can be written with the same tile sets and
//! layers.

use super::element::Element;
use super::json_names::LAYERS;
use super::side_files::SideFiles;
use super::stack::{ID_BITS, Stack};
use super::tile_set::TileSet;
use super::{images, layer_data, paths, refuse};
use crate::formats::TileMap;
use crate::level::{Error, Grid, Result, Stagger, quoted};
use crate::wfc::Budget;

const MAX_TILE_SETS: usize = 256;
/// A file that the map names twice counts twice, since it is searched twice.
const MAX_TILE_SET_BYTES: usize = 64 << 20;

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
        let mut tile_sets = Vec::new();
        let mut bytes = 0;
        for entry in map.children_named("tileset") {
            let set = TileSet::read(entry, files, folder, budget)?;
            bytes += set.definition.as_ref().map_or(0, |definition| definition.bytes());
            if bytes > MAX_TILE_SET_BYTES {
                let problem = format!("the tile sets take over {} MiB once read", MAX_TILE_SET_BYTES >> 20);
                return Err(refuse(format!("{problem}; remove those that the map does not use")));
            }
            tile_sets.push(set);
        }
        tile_sets.sort_by_key(|set| set.first_id);
        images::check(&tile_sets, budget)?;
        let mut map = emptied(map);
        paths::relocate(&mut map, folder);
        number_layers(&mut map);
        // A map that a script wrote may leave this out, and Tiled opens none without it.
        if map.get("orientation").is_none() {
            map.set("orientation", "orthogonal");
        }
        if map.tile_layers().is_empty() {
            add_layer(&mut map, Element::new("layer").with("name", "terrain"));
        }
        Ok(Self { grid: grid_of(&map)?, map, tile_sets })
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        self.map.bytes() + self.tile_sets.iter().map(TileSet::bytes).sum::<usize>()
    }

    pub fn tile_layer_count(&self) -> usize {
        self.map.tile_layers().len()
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

    /// The class of each of `tiles`, if it has one and is not flipped. Our own exports name their tiles so.
    pub fn classes(&self, tiles: &[u32]) -> Vec<Option<&str>> {
        let elements: Vec<_> = self.tile_sets.iter().map(TileSet::tiles).collect();
        let class = |&tile: &u32| {
            let (set, id) = self.locate(tile).filter(|_| tile <= ID_BITS)?;
            let element = *elements[set].get(&id)?;
            element.get("type").or(element.get("class"))
        };
        tiles.iter().map(class).collect()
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
    map.children.push(layer);
    number_layers(map);
}

/// Gives an id to each layer that has none. Old maps have none, and newer readers expect them.
fn number_layers(map: &mut Element) {
    let number = |element: &Element, name| element.number::<u32>(name).ok().flatten().map_or(0, u64::from);
    let mut next = number(map, "nextlayerid").max(1);
    map.visit_mut(&mut |element| {
        if is_layer(element) {
            next = next.max(number(element, "id") + 1);
        }
    });
    map.visit_mut(&mut |element| {
        if is_layer(element) && element.get("id").is_none() {
            element.attributes.insert(0, ("id".to_owned(), next.to_string()));
            next += 1;
        }
    });
    map.set("nextlayerid", next);
}

fn is_layer(element: &Element) -> bool {
    LAYERS.iter().any(|&(_, name)| name == element.name)
}

/// A map or a layer without what belongs to one drawing: tiles, objects, and where the editor exports it to.
fn emptied(element: &Element) -> Element {
    let mut empty = Element { attributes: element.attributes.clone(), ..Element::new(&element.name) };
    if element.name == "layer" {
        empty.remove(&["x", "y", "startx", "starty"]);
    }
    for child in &element.children {
        match child.name.as_str() {
            _ if is_layer(child) => empty.children.push(emptied(child)),
            "properties" | "image" => empty.children.push(child.clone()),
            _ => {}
        }
    }
    empty
}

fn grid_of(map: &Element) -> Result<Grid> {
    let stagger =
        Stagger { columns: map.get("staggeraxis") == Some("x"), even: map.get("staggerindex") == Some("even") };
    match map.get("orientation").unwrap_or_default() {
        "orthogonal" | "isometric" | "oblique" => Ok(Grid::Square),
        "hexagonal" => Ok(Grid::Hex(stagger)),
        "staggered" => Ok(Grid::Diamond(stagger)),
        other => Err(refuse(format!(
            "the map's orientation is {}; make it orthogonal, isometric, oblique, staggered or hexagonal",
            quoted(other)
        ))),
    }
}
