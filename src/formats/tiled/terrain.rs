//! A tile set's terrain (Wang) sets, which say what terrain lies on each edge and corner of a tile.

use std::collections::{BTreeMap, HashSet};

use super::element::Element;
use super::origin::Origin;
use super::refuse;
use super::stack::{FLIP_DIAGONAL, FLIP_HORIZONTAL, FLIP_VERTICAL, ID_BITS};
use super::tile_set::TileSet;
use crate::level::{Error, Result, input, quoted};

/// The terrain at the top edge, the top right corner, and so on clockwise. Terrains count from 1, and 0 is none.
pub type WangId = [u16; 8];

pub struct Terrain {
    pub name: String,
    pub probability: f64,
}

pub struct TerrainTile {
    /// The global tile id, with its flips.
    pub id: u32,
    pub wang_id: WangId,
    pub probability: f64,
}

pub struct TerrainSet {
    pub terrains: Vec<Terrain>,
    /// In rising order of their ids, and then the flipped ones that the tile set allows.
    pub tiles: Vec<TerrainTile>,
    /// Whether it marks edges, and whether it marks corners.
    marks: [bool; 2],
}

impl Origin {
    /// The terrain set with this name, or else the first. `None` if no name is given and there is none.
    pub fn terrain_set(&self, name: Option<&str>) -> Result<Option<TerrainSet>> {
        let mut sets = Vec::new();
        for tile_set in &self.tile_sets {
            let Some(definition) = &tile_set.definition else { continue };
            let wang_sets = definition.children_named("wangsets").flat_map(|sets| sets.children_named("wangset"));
            for set in definition.child("terraintypes").into_iter().chain(wang_sets) {
                sets.push((set.get("name").unwrap_or("Terrains"), set, tile_set));
            }
        }
        let exact = sets.iter().find(|&&(own, ..)| name.is_none_or(|name| name == own));
        let found =
            exact.or_else(|| sets.iter().find(|&&(own, ..)| name.is_some_and(|name| input::same_name(name, own))));
        match (found, name) {
            (Some(&(_, set, tile_set)), _) => TerrainSet::read(set, tile_set).map(Some),
            (None, None) => Ok(None),
            (None, Some(_)) if self.tile_sets.iter().any(|set| set.definition.is_none()) && sets.is_empty() => {
                Err(refuse("terrain sets are in the map's external tile sets; send those in `files`"))
            }
            (None, Some(name)) => {
                Err(Error::unknown("terrain set", name, sets.iter().map(|&(own, ..)| own)).at("options.subset"))
            }
        }
    }
}

impl TerrainSet {
    fn read(set: &Element, tile_set: &TileSet) -> Result<Self> {
        let mut terrains = Vec::new();
        // Before Tiled 1.5, edges and corners had separate lists of colours.
        for kind in ["terrain", "wangcolor", "wangedgecolor", "wangcornercolor"] {
            for colour in set.children_named(kind) {
                let name = colour.get("name").unwrap_or_default().trim().to_owned();
                terrains.push(Terrain { name, probability: probability(colour)? });
            }
        }
        let elements = tile_set.tiles();
        let mut tiles = Vec::new();
        for (id, wang_id) in wang_ids(set, tile_set)? {
            if wang_id.iter().any(|&terrain| usize::from(terrain) > terrains.len()) || id > ID_BITS - tile_set.first_id
            {
                let problem = format!("tile {id} of {} has an id or a terrain out of range", set.description());
                return Err(refuse(format!("{problem}; save the tile set again in Tiled")));
            }
            let probability = elements.get(&id).map_or(Ok(1.0), |tile| probability(tile))?;
            tiles.extend((wang_id != [0; 8]).then_some(TerrainTile {
                id: tile_set.first_id + id,
                wang_id,
                probability,
            }));
        }
        if tiles.is_empty() {
            return Err(refuse(format!(
                "{} marks no tiles; mark some in Tiled, or name another in `subset`",
                set.description()
            )));
        }
        if let Some(allowed) = tile_set.definition.as_ref().and_then(|set| set.child("transformations")) {
            tiles.extend(flipped_tiles(&tiles, allowed));
        }
        let marks_any = |first| {
            tiles.iter().flat_map(|tile| tile.wang_id.iter().skip(first).step_by(2)).any(|&terrain| terrain > 0)
        };
        Ok(Self { terrains, marks: [0, 1].map(marks_any), tiles })
    }

    /// A tile's terrains at those of `places` that this set marks.
    pub fn at(&self, tile: &TerrainTile, places: &[usize]) -> Vec<u16> {
        places.iter().filter(|&place| self.marks[place % 2]).map(|&place| tile.wang_id[place]).collect()
    }

    /// The terrain that covers the whole of a tile, if one does.
    pub fn sole_terrain(&self, tile: &TerrainTile) -> Option<u16> {
        let terrains = self.at(tile, &[0, 1, 2, 3, 4, 5, 6, 7]);
        terrains.iter().all(|&terrain| terrain == terrains[0]).then_some(terrains[0])
    }
}

fn probability(element: &Element) -> Result<f64> {
    let probability: f64 = element.number("probability")?.unwrap_or(1.0);
    if !(0.0..=1e9).contains(&probability) {
        return Err(refuse(format!(
            "{} has the probability {probability}; make it 0 to 1000000000",
            element.description()
        )));
    }
    Ok(probability)
}

/// The terrains of each tile, by its id within the tile set.
fn wang_ids(set: &Element, tile_set: &TileSet) -> Result<BTreeMap<u32, WangId>> {
    let unreadable =
        |text: &str| refuse(format!("{} is no list of terrains; save the tile set again in Tiled", quoted(text)));
    let mut wang_ids = BTreeMap::new();
    if set.name == "terraintypes" {
        for tile in tile_set.definition.iter().flat_map(|set| set.children_named("tile")) {
            let Some(text) = tile.get("terrain") else { continue };
            wang_ids.insert(tile.required("id")?, corner_terrains(text).ok_or_else(|| unreadable(text))?);
        }
    }
    let edge_colours = set.children_named("wangedgecolor").count() as u16;
    let is_flipped = |tile: &Element| ["hflip", "vflip", "dflip"].iter().any(|flip| tile.flag(flip) == Some(true));
    for tile in set.children_named("wangtile").filter(|tile| !is_flipped(tile)) {
        let text = tile.get("wangid").unwrap_or_default();
        let mut wang_id = wang_id(text).ok_or_else(|| unreadable(text))?;
        for corner in wang_id.iter_mut().skip(1).step_by(2).filter(|corner| **corner > 0) {
            *corner = corner.saturating_add(edge_colours);
        }
        wang_ids.insert(tile.required("tileid")?, wang_id);
    }
    Ok(wang_ids)
}

/// Reads eight numbers, or the hexadecimal of Tiled 1.4, whose last digit is the top edge.
pub(super) fn wang_id(text: &str) -> Option<WangId> {
    if let Some(digits) = text.strip_prefix("0x") {
        let packed = u32::from_str_radix(digits, 16).ok()?;
        return Some(std::array::from_fn(|place| ((packed >> (4 * place)) & 0xf) as u16));
    }
    text.split(',').map(|terrain| terrain.trim().parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// Reads the `terrain` of Tiled 1.4: four corners that count from 0, with nothing or -1 for none.
fn corner_terrains(text: &str) -> Option<WangId> {
    let corner = |word: &str| match word.trim() {
        "" | "-1" => Some(0),
        number => number.parse::<u16>().ok()?.checked_add(1),
    };
    let corners: Vec<_> = text.split(',').map(corner).collect::<Option<_>>()?;
    let [top_left, top_right, bottom_left, bottom_right] = corners.try_into().ok()?;
    Some([0, top_right, 0, bottom_right, 0, bottom_left, 0, top_left])
}

/// A tile's terrains once it is drawn with `flips`.
pub fn flipped(mut wang_id: WangId, flips: u32) -> WangId {
    // A reflection takes each place to a constant minus that place.
    for (flip, constant) in [(FLIP_DIAGONAL, 14), (FLIP_HORIZONTAL, 8), (FLIP_VERTICAL, 12)] {
        if flips & flip != 0 {
            wang_id = std::array::from_fn(|place| wang_id[(constant - place) % 8]);
        }
    }
    wang_id
}

/// The further tiles that a tile set's `transformations` allow.
fn flipped_tiles(tiles: &[TerrainTile], allowed: &Element) -> Vec<TerrainTile> {
    let allows = |name| allowed.flag(name) == Some(true);
    let is_allowed = |flips: &u32| {
        let is_rotation = flips.count_ones().is_multiple_of(2);
        if allows("rotate") {
            return is_rotation || allows("hflip") || allows("vflip");
        }
        flips & FLIP_DIAGONAL == 0
            && (flips & FLIP_HORIZONTAL == 0 || allows("hflip"))
            && (flips & FLIP_VERTICAL == 0 || allows("vflip"))
    };
    let drawn: HashSet<_> = tiles.iter().map(|tile| tile.wang_id).filter(|_| allows("preferuntransformed")).collect();
    let mut added = Vec::new();
    for tile in tiles {
        for flips in (1..8).map(|bits| bits * FLIP_DIAGONAL).filter(is_allowed) {
            let wang_id = flipped(tile.wang_id, flips);
            added.extend((!drawn.contains(&wang_id)).then_some(TerrainTile { id: tile.id | flips, wang_id, ..*tile }));
        }
    }
    added
}
