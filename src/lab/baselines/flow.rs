//! The puzzle paper's Flow experiment: three ways to lay its ten tiles. Each has the same rules, and
//! throws away a board that has a closed loop.

use std::collections::HashSet;

use super::{Algorithm, depth_first, genetic};
use crate::family::Grade;
use crate::level::{Result, Size};
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::stats::Stats;
use crate::puzzles::flow::tiles::{self, TileSet};
use crate::registry::Registry;
use crate::wfc::{Budget, Outcome, Random, Search, Topology, Weights, bits};

/// An empty Flow board of one size, and the tiles to fill it with.
pub struct Boards {
    size: Size,
    tiles: TileSet,
    topology: Topology,
    /// For each cell, the tiles that do not lead off the board.
    allowed: Vec<u64>,
}

impl Boards {
    pub fn new(registry: &Registry, side: usize) -> Result<Self> {
        let size = Size::square(side);
        let tiles = tiles::read(registry.get("flow", Some(1))?.files())?;
        let mut allowed = vec![tiles.empty - 1; size.cells()];
        size.rim().for_each(|(cell, side)| allowed[cell] &= !tiles.linking[side as usize]);
        Ok(Self { size, tiles, topology: Topology::grid(&[side, side], false), allowed })
    }

    /// The statistics of `count` levels, no two the same.
    pub fn levels(&self, algorithm: Algorithm, count: usize, random: &mut Random) -> Result<Vec<Stats>> {
        let mut search = Search::new(&self.tiles.model, &self.topology, Weights::equal(self.tiles.links.len()));
        self.allowed.iter().enumerate().for_each(|(cell, &tiles)| search.allow(cell, &[tiles]));
        let mut seen = HashSet::new();
        let mut levels = Vec::new();
        while levels.len() < count {
            let tiles = match algorithm {
                Algorithm::Wfc => (search.collapse(random, &mut Budget::unlimited())? == Outcome::Collapsed)
                    .then(|| search.each_pattern().map(|tile| tile as u8).collect()),
                Algorithm::DepthFirst => {
                    depth_first(self.size.width, self.tiles.names.0.len() as u8, random, |placed| {
                        let last = placed.len() - 1;
                        self.allowed[last] >> placed[last] & 1 == 1 && self.misfits(placed, last) == 0
                    })
                }
                Algorithm::Genetic => self.by_mutation(random),
            };
            let Some(tiles) = tiles.filter(|tiles| seen.insert(tiles.clone())) else { continue };
            let links = tiles.iter().map(|&tile| self.tiles.links[usize::from(tile)]).collect();
            let stats = Stats::of(&Layout { size: self.size, links }.to_level().1, Grade::default());
            levels.extend((stats.lengths.iter().sum::<usize>() == self.size.cells()).then_some(stats));
        }
        Ok(levels)
    }

    /// How many of a cell's left and upper neighbours conflict with its tile.
    fn misfits(&self, tiles: &[u8], cell: usize) -> u32 {
        let earlier = self.topology.neighbours(cell).iter().filter(|next| next.cell() < cell);
        let fits =
            earlier.map(|next| self.tiles.model.fits(tiles[cell].into(), next.direction(), tiles[next.cell()].into()));
        fits.map(|fits| u32::from(!fits)).sum()
    }

    fn by_mutation(&self, random: &mut Random) -> Option<Vec<u8>> {
        let any_tile = |cell: usize, random: &mut Random| {
            let choices = self.allowed[cell];
            bits::ones(choices).nth(random.index(choices.count_ones() as usize)).unwrap_or_default() as u8
        };
        let mutate = |tiles: &mut [u8], random: &mut Random| {
            let cell = random.index(tiles.len());
            tiles[cell] = any_tile(cell, random);
        };
        let fresh = |random: &mut Random| (0..self.size.cells()).map(|cell| any_tile(cell, random)).collect();
        genetic(self.size.width, random, fresh, mutate, |tiles| {
            (0..tiles.len()).map(|cell| self.misfits(tiles, cell)).sum()
        })
    }
}
