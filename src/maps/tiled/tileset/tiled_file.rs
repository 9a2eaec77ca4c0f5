//! A tile set learnt from a Tiled file: from what is drawn on a map, or from a terrain (Wang) set.
//!
//! A terrain set gives each side of a tile a socket: the terrains along that side, corners included. Tiles whose sockets
//! are equal therefore agree on every edge and corner that they share.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde_json::Value;

use super::builder::{MAX_WEIGHT, MIN_WEIGHT};
use super::{FIELD, TileSetBuilder, example};
use crate::formats::tiled::stack::Stack;
use crate::formats::tiled::terrain::{self, TerrainSet, TerrainTile, WangId};
use crate::formats::tiled::{Origin, TiledFile};
use crate::level::{Error, Grid, Result, Stagger};
use crate::maps::sample::tiled::{MIRRORS, blame, sample_of};
use crate::wfc::Budget;

/// The places in a Wang id along the right, left, bottom and top sides, each read from the top or from the left.
const SIDES: [[usize; 3]; 4] = [[1, 2, 3], [7, 6, 5], [5, 4, 3], [7, 0, 1]];
/// How much more a tile of one terrain weighs than a border. With equal weights, nearly every cell is a border.
const PLAIN_TILE_BOOST: f64 = 12.0;

/// `subset` names a terrain set. Leaves `written` canonical.
pub fn read(written: &mut Value, subset: Option<&str>, budget: &mut Budget) -> Result<TileSetBuilder> {
    learn(written, subset, budget).map_err(blame(FIELD))
}

fn learn(written: &mut Value, subset: Option<&str>, budget: &mut Budget) -> Result<TileSetBuilder> {
    let file = TiledFile::read(written, FIELD, budget)?;
    let drawing = file.drawing(budget)?;
    let terrains = if subset.is_some() || drawing.is_blank() { file.origin.terrain_set(subset)? } else { None };
    let mut set = match terrains {
        Some(terrains) => from_terrains(&terrains, file.origin)?,
        None if file.is_lone_tile_set => {
            return Err(Error::invalid(
                FIELD,
                "the tile set has no terrain set; mark one in Tiled, or send a map drawn with it",
            ));
        }
        None => example::learn(sample_of(drawing, file.origin)?, budget)?,
    };
    example::name_as_stacks(&mut set);
    Ok(set)
}

fn from_terrains(terrains: &TerrainSet, origin: Origin) -> Result<TileSetBuilder> {
    // On diamonds, Tiled calls the upper right side the top. Where columns are staggered, that is our third direction.
    let sides = match origin.grid {
        Grid::Hex(_) => {
            return Err(Error::invalid(
                FIELD,
                "Tiled's terrain sets have four sides, and hexes six; learn from a drawn map",
            ));
        }
        Grid::Diamond(Stagger { columns: true, .. }) => [0, 1, 3, 2].map(|side| SIDES[side]),
        _ => SIDES,
    };
    let names = terrain_names(terrains);
    let weights = weights(terrains);
    let mut heaviest = HashMap::new();
    for (tile, &weight) in terrains.tiles.iter().zip(&weights) {
        let most = heaviest.entry(terrains.sole_terrain(tile)).or_insert(weight);
        *most = weight.max(*most);
    }
    let mut set = TileSetBuilder::new(origin.grid);
    for (tile, &weight) in terrains.tiles.iter().zip(&weights) {
        let symbol = set.add(&Stack::new(vec![tile.id]).to_string(), weight, 1)?;
        let sockets = sides.map(|side| socket_name(&terrains.at(tile, &side), &names));
        set.symbols.sockets.set(symbol, sockets.iter().map(String::as_str));
        // A terrain's name stands for its usual tiles, so that weighting it leaves its decorations rare.
        if let Some(terrain) = terrains.sole_terrain(tile).filter(|&terrain| weight == heaviest[&Some(terrain)]) {
            set.symbols.tiles.0[symbol].group.clone_from(&names[usize::from(terrain)]);
        }
    }
    set.allow_equal_sockets();
    set.symbols.mirror_images = mirrored_terrains(&terrains.tiles);
    set.symbols.art.origin = Some(Arc::new(origin));
    Ok(set)
}

/// A distinct name for each terrain, by its number. Tiled lets names be empty or repeat.
fn terrain_names(set: &TerrainSet) -> Vec<String> {
    let mut names = vec!["none".to_owned()];
    let mut taken = HashSet::from(["none"]);
    for (terrain, number) in set.terrains.iter().zip(1..) {
        let name = terrain.name.as_str();
        let is_usable = name.starts_with(char::is_alphabetic)
            && name.len() <= 64
            && !name.contains(['/', '#'])
            && taken.insert(name);
        names.push(if is_usable { name.to_owned() } else { format!("terrain #{number}") });
    }
    names
}

/// `Grass` for a side of one terrain, and otherwise such as `Grass/Water`.
fn socket_name(terrains: &[u16], names: &[String]) -> String {
    let terrains = if terrains.iter().all(|&terrain| terrain == terrains[0]) { &terrains[..1] } else { terrains };
    terrains.iter().map(|&terrain| names[usize::from(terrain)].as_str()).collect::<Vec<_>>().join("/")
}

/// As in Tiled, a tile's probability times that of the terrain at each of its places.
fn weights(set: &TerrainSet) -> Vec<f64> {
    let weight = |tile: &TerrainTile| {
        let terrains =
            tile.wang_id.iter().filter_map(|&terrain| set.terrains.get(usize::from(terrain).checked_sub(1)?));
        let boost = if set.sole_terrain(tile).is_some() { PLAIN_TILE_BOOST } else { 1.0 };
        let weight = terrains.fold(boost * tile.probability, |weight, terrain| weight * terrain.probability);
        if weight == 0.0 { 0.0 } else { weight.clamp(MIN_WEIGHT, MAX_WEIGHT) }
    };
    set.tiles.iter().map(weight).collect()
}

/// Pairs the first tile with some terrains and the first with their mirror image, then the second ones, and so on.
fn mirrored_terrains(tiles: &[TerrainTile]) -> Vec<[Option<u16>; 2]> {
    let mut alike = HashMap::<WangId, Vec<u16>>::new();
    let mut ranks = Vec::new();
    for (tile, symbol) in tiles.iter().zip(0..) {
        let list = alike.entry(tile.wang_id).or_default();
        ranks.push(list.len());
        list.push(symbol);
    }
    let images = |(tile, rank): (&TerrainTile, usize)| {
        MIRRORS.map(|flip| alike.get(&terrain::flipped(tile.wang_id, flip))?.get(rank).copied())
    };
    tiles.iter().zip(ranks).map(images).collect()
}
