//! A Flow ruleset file, and the model compiled from it.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::layout::CROSSING;
use crate::formats::TomlFile;
use crate::level::{Result, Side, Tile, Tiles};
use crate::wfc::Model;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    #[serde(default)]
    tiles: Vec<Spanned<TileDefinition>>,
    /// New default weights, for the tiles of an extended file.
    #[serde(default)]
    weights: BTreeMap<Spanned<String>, f64>,
    #[serde(default)]
    forbid: Vec<Spanned<ForbiddenJoin>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TileDefinition {
    name: String,
    group: Option<String>,
    links: Vec<Side>,
    weight: Option<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ForbiddenJoin {
    tile: String,
    side: Option<Side>,
    to: String,
}

/// A ruleset's tiles. The model has one more pattern, the last: the empty tile that fills holes.
/// Sets of patterns fit one word, since there are only eleven shapes.
pub struct TileSet {
    pub names: Tiles,
    /// Each pattern's set of linked sides.
    pub links: Vec<u8>,
    pub model: Model,
    /// The patterns that link across each side.
    pub linking: [u64; 4],
    pub ends: u64,
    pub straights: u64,
    pub bridges: u64,
    pub empty: u64,
}

/// Reads a ruleset's file, after those it extends. Each adds tiles and forbidden joins.
pub fn read(files: &[TomlFile]) -> Result<TileSet> {
    let mut names = Tiles::default();
    let mut links = Vec::new();
    let mut forbidden = Vec::new();
    for file in files {
        let definition: Definition = file.parse_body()?;
        for tile in &definition.tiles {
            add_tile(tile.get_ref(), &mut names, &mut links).map_err(|problem| file.error(tile.span(), problem))?;
        }
        file.take_weights(&definition.weights, &mut names)?;
        if !links.iter().zip(&names.0).any(|(links, tile)| links.is_power_of_two() && tile.weight > 0.0) {
            return Err(file.error(0..0, "no tile can end a flow; add one with a single link and some weight"));
        }
        for join in &definition.forbid {
            let named = |name| names.named(name).map_err(|error| file.error(join.span(), error));
            let ForbiddenJoin { tile, side, to } = join.get_ref();
            let tiles = named(tile)?;
            let others = named(to)?;
            for side in Side::each(side.map_or(CROSSING, Side::bit)) {
                for (&tile, &other) in tiles.iter().flat_map(|tile| others.iter().map(move |other| (tile, other))) {
                    forbidden.extend([(tile, side, other), (other, side.opposite(), tile)]);
                }
            }
        }
    }
    Ok(TileSet::new(names, links, &forbidden))
}

fn add_tile(tile: &TileDefinition, names: &mut Tiles, shapes: &mut Vec<u8>) -> Result<(), String> {
    let name = &tile.name;
    let links = tile.links.iter().fold(0, |links, side| links | side.bit());
    if ![1, 2, 4].contains(&links.count_ones()) {
        return Err(format!("tile `{name}` must link 1 side (an end), 2 (a pipe) or 4 (a bridge)"));
    }
    if let Some(twin) = shapes.iter().position(|&other| other == links) {
        return Err(format!("tile `{name}` has the same links as `{}`; keep one", names.0[twin].name));
    }
    if names.named(name).is_ok() {
        return Err(format!("the name `{name}` is already a tile's or a group's; choose another"));
    }
    let weight = Tiles::check_weight(tile.weight.unwrap_or(1.0)).map_err(|problem| format!("`weight` {problem}"))?;
    names.0.push(Tile { name: name.clone(), group: tile.group.clone().unwrap_or_else(|| name.clone()), weight });
    shapes.push(links);
    Ok(())
}

impl TileSet {
    fn new(names: Tiles, mut links: Vec<u8>, forbidden: &[(usize, Side, usize)]) -> Self {
        links.push(0);
        let model = Model::from_rule(links.len(), 2, |axis, first, second| {
            let side = Side::ALL[2 * axis];
            let joined = links[first] & side.bit() != 0;
            joined == (links[second] & side.opposite().bit() != 0)
                && !(joined && forbidden.contains(&(first, side, second)))
        });
        let having =
            |holds: &dyn Fn(u8) -> bool| links.iter().rev().fold(0, |set, &links| set << 1 | u64::from(holds(links)));
        Self {
            linking: Side::ALL.map(|side| having(&|links| links & side.bit() != 0)),
            ends: having(&u8::is_power_of_two),
            straights: having(&|links| links == 0b0011 || links == 0b1100),
            bridges: having(&|links| links == CROSSING),
            empty: having(&|links| links == 0),
            names,
            links,
            model,
        }
    }

    /// The sides that every pattern of `domain` links.
    #[inline]
    pub fn certain_links(&self, domain: u64) -> u8 {
        (0..4).fold(0, |links, side| links | u8::from(domain & !self.linking[side] == 0) << side)
    }
}
