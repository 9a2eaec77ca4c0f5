//! A job's `weights` as the search sees them.
//!
//! WFC draws each patch by weight, but the search keeps only the patches that suit the level's character, which would
//! hide the weights. So they shape the character too: the balance of the two colours scales the planned islands, and
//! within a colour a tile costs less the more it is wanted.

use super::draft::Draft;
use crate::level::Side;
use crate::puzzles::islands::laws::Colour;
use crate::puzzles::islands::tiles::TileSet;

/// A weight counts as at most 16 times its default, or a sixteenth. Beyond that, few patterns have one solution.
const MAX_DOUBLINGS: i32 = 4;
/// What a cell costs for each halving of its tile's weight.
const HALVING_COST: i32 = 2;

/// How a job's weights differ from its ruleset's.
pub struct TileCosts {
    /// How many times the weight of land has doubled against that of wall.
    pub land_doublings: i32,
    /// The tiles that are wanted more or less than the others of their colour.
    tiles: Vec<TileCost>,
}

struct TileCost {
    colour: Colour,
    /// Whether it links across each side.
    links: [bool; 4],
    cost: i32,
}

/// The nearest whole log2 of `ratio`, by comparisons alone, so that it is the same everywhere.
fn doublings(ratio: f64) -> i32 {
    let steps = |ratio: f64| (0..MAX_DOUBLINGS).map(|step| i32::from(ratio > 1.4 * f64::from(1 << step))).sum::<i32>();
    steps(ratio) - steps(1.0 / ratio)
}

impl TileCosts {
    pub fn new(tile_set: &TileSet, weights: &[f64]) -> Self {
        let mut tiles = Vec::new();
        let mut means = [0; 2];
        for colour in Colour::BOTH {
            let is_in_use = |tile: &usize| tile_set.colours[colour as usize] >> tile & 1 == 1 && weights[*tile] > 0.0;
            let in_use: Vec<_> = (0..weights.len()).filter(is_in_use).collect();
            let change = |tile: usize| doublings(weights[tile] / tile_set.names.0[tile].weight);
            let mean = in_use.iter().map(|&tile| change(tile)).sum::<i32>() / in_use.len().max(1) as i32;
            means[colour as usize] = mean;
            tiles.extend(in_use.into_iter().filter(|&tile| change(tile) != mean).map(|tile| TileCost {
                colour,
                links: Side::ALL.map(|side| tile_set.linking[side as usize] >> tile & 1 == 1),
                cost: HALVING_COST * (mean - change(tile)),
            }));
        }
        let land_doublings = means[Colour::Island as usize] - means[Colour::Wall as usize];
        Self { land_doublings: land_doublings.clamp(-MAX_DOUBLINGS, MAX_DOUBLINGS), tiles }
    }

    /// The cost of a draft's tiles, above that of a board of nothing but the most wanted one.
    pub fn total<const WORDS: usize>(&self, draft: &Draft<WORDS>) -> usize {
        let Some(least) = self.tiles.iter().map(|tile| tile.cost.min(0)).min() else { return 0 };
        let mask = draft.mask;
        let colours = draft.colours_of(mask.all);
        let mut total = -least * mask.all.count() as i32;
        for tile in &self.tiles {
            let own = colours[tile.colour as usize];
            let mut cells = own;
            let linked_by_side = [own >> 1, own << 1, own >> mask.stride, own << mask.stride];
            for (linked, must_link) in linked_by_side.into_iter().zip(tile.links) {
                cells = if must_link { cells & linked } else { cells - linked };
            }
            total += tile.cost * cells.count() as i32;
        }
        total as usize
    }
}
