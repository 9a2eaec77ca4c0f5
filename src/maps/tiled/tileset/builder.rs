//! A tile set while it is being read.

use std::collections::HashMap;
use std::sync::Arc;

use super::adjacency::Adjacency;
use super::{FIELD, MAX_VARIANTS, TileSet};
use crate::level::{Error, Grid, Result, Tile, Tiles, quoted};
use crate::maps::shared::Symbols;
use crate::maps::shared::calibration::Learnt;
use crate::maps::shared::compiled::Compiled;
use crate::wfc::Budget;

/// Long enough for a stack of tiles on many layers.
const MAX_NAME: usize = 256;
/// The range of the weights that a job may give, but for 0.
pub(super) const MIN_WEIGHT: f64 = 1e-6;
pub(super) const MAX_WEIGHT: f64 = 1e6;

#[derive(Default)]
pub struct TileSetBuilder {
    pub grid: Grid,
    /// [`Self::add`] fills in its `tiles`. The reader of a form gives it any sockets, mirror images and art.
    pub symbols: Symbols,
    /// See [`TileSet::transforms`].
    pub transforms: Vec<usize>,
    pub(super) boundary: Vec<(usize, Vec<u64>)>,
    /// If the weights are counts from a sample, its number of layers. [`Self::finish`] then calibrates them.
    pub(super) sample_depth: Option<usize>,
    first_variants: HashMap<String, usize>,
    adjacency: Adjacency,
}

impl TileSetBuilder {
    pub fn new(grid: Grid) -> Self {
        Self { grid, ..Self::default() }
    }

    /// Adds a tile, and returns the number of its first variant.
    pub fn add(&mut self, name: &str, weight: f64, variants: usize) -> Result<usize> {
        let first = self.symbols.count();
        let refuse = |problem: &str| Error::invalid(FIELD, format!("the tile {} {problem}", quoted(name)));
        if !(1..=MAX_NAME).contains(&name.chars().count()) || self.first_variants.contains_key(name) {
            return Err(refuse(&format!("needs a name of its own, of 1 to {MAX_NAME} characters")));
        }
        if first + variants > MAX_VARIANTS {
            return Err(refuse(&format!("is one too many; a tile set has at most {MAX_VARIANTS} variants")));
        }
        let weight = Tiles::check_weight(weight).map_err(|problem| refuse(&format!("has a weight that {problem}")))?;
        let variant = |turns| Tile { name: format!("{name} {turns}"), group: name.to_owned(), weight };
        self.symbols.tiles.0.extend((0..variants).map(variant));
        self.transforms.extend(0..variants);
        self.first_variants.insert(name.to_owned(), first);
        Ok(first)
    }

    pub fn first_variant(&self, name: &str) -> Option<usize> {
        self.first_variants.get(name).copied()
    }

    /// Lets each of `seconds` come one step after each of `firsts` along `axis`.
    pub fn allow(&mut self, axis: usize, firsts: &[usize], seconds: &[usize]) {
        self.adjacency.allow(axis, firsts, seconds);
    }

    /// Lets variants meet wherever their facing sockets are equal.
    pub fn allow_equal_sockets(&mut self) {
        for axis in 0..self.grid.axes() {
            let mut by_socket = HashMap::<u32, [Vec<usize>; 2]>::new();
            for variant in 0..self.symbols.count() {
                for (end, &socket) in self.symbols.sockets.of(variant).iter().skip(2 * axis).take(2).enumerate() {
                    by_socket.entry(socket).or_default()[end].push(variant);
                }
            }
            by_socket.values().for_each(|[firsts, seconds]| self.allow(axis, firsts, seconds));
        }
    }

    pub(super) fn finish(self, is_for_world: bool, budget: &mut Budget) -> Result<TileSet> {
        let Self { grid, mut symbols, transforms, boundary, sample_depth, adjacency, .. } = self;
        if transforms.is_empty() {
            return Err(Error::invalid(FIELD, "the tile set has no tiles; list some, or give an `example`"));
        }
        let compiled = Compiled::of_model(adjacency.compile(transforms.len(), grid.axes(), budget)?);
        if let Some(depth) = sample_depth {
            let counts: Vec<_> = symbols.tiles.0.iter().map(|tile| tile.weight).collect();
            let learnt =
                Learnt { compiled: &compiled, counts: &counts, grid, depth, boundary: &boundary, is_for_world };
            let calibrated = learnt.calibrate(budget)?;
            for (tile, weight) in symbols.tiles.0.iter_mut().zip(&calibrated.0).filter(|(tile, _)| tile.weight > 0.0) {
                tile.weight = weight.clamp(MIN_WEIGHT, MAX_WEIGHT);
            }
        }
        Ok(TileSet { grid, symbols: Arc::new(symbols), transforms, compiled, boundary })
    }
}
