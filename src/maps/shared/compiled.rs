//! Compiled models, kept for the next job that has the same rules.

use std::sync::Arc;

use crate::family::Memoized;
use crate::level::{Error, Result};
use crate::wfc::{Model, Weights, bits};

/// The wave's memory, and the trail's, follow this product.
const MAX_CELLS_TIMES_PATTERNS: usize = 20_000_000;

/// A model, and what its patterns show. A tile is a pattern with a side of 1.
pub struct Compiled {
    pub model: Model,
    pub side: usize,
    /// Each pattern's symbols, row by row.
    pub symbols: Vec<u16>,
    pub frequencies: Vec<f64>,
}

impl Compiled {
    /// Tiles that are their own symbols. `pairs` are `[axis, first, second]` in rising order.
    pub fn of_tiles(count: usize, axes: usize, pairs: &[[u16; 3]]) -> Result<Arc<Self>> {
        let numbers = [count as u16, axes as u16].into_iter().chain(pairs.as_flattened().iter().copied());
        let cache_key: Vec<_> = b"tiles".iter().copied().chain(numbers.flat_map(u16::to_le_bytes)).collect();
        Self::memoized(&cache_key, || {
            let index = |axis: usize, first: usize, second: usize| (axis * count + first) * count + second;
            let fitting = bits::set_of(
                axes * count * count,
                pairs.iter().map(|&[axis, first, second]| index(axis.into(), first.into(), second.into())),
            );
            let model = Model::from_rule(count, axes, |axis, first, second| {
                bits::contains(&fitting, index(axis, first, second))
            });
            Ok(Self::of_model(model))
        })
    }

    /// A model whose patterns are tiles, and their own symbols.
    pub fn of_model(model: Model) -> Self {
        let count = model.patterns();
        Self { model, side: 1, symbols: (0..count as u16).collect(), frequencies: vec![1.0; count] }
    }

    /// How many cells a pattern has.
    pub fn views(&self) -> usize {
        self.side * self.side
    }

    /// One pattern's symbols, row by row.
    pub fn symbols_of(&self, pattern: usize) -> &[u16] {
        &self.symbols[pattern * self.views()..][..self.views()]
    }

    /// A pattern's weight is its frequency, times the fourth root of each of its symbols' weights.
    /// Released levels depend on it.
    pub fn pattern_weights(&self, by_symbol: &[f64]) -> Weights {
        let factors: Vec<_> =
            by_symbol.iter().map(|&weight| if self.side == 1 { weight } else { weight.sqrt().sqrt() }).collect();
        let patterns = self.symbols.chunks(self.views()).zip(&self.frequencies);
        let weight = |(symbols, &frequency): (&[u16], &f64)| {
            symbols.iter().fold(frequency, |weight, &symbol| weight * factors[usize::from(symbol)])
        };
        let weights: Vec<_> = patterns.map(weight).collect();
        Weights::new(&weights)
    }

    /// Refuses a wave of so many `cells` that it would take too much memory.
    pub fn check_wave_size(&self, field: &str, cells: usize) -> Result<()> {
        let patterns = self.model.patterns();
        if cells * patterns <= MAX_CELLS_TIMES_PATTERNS {
            return Ok(());
        }
        let detail = format!(
            "{cells} cells times {patterns} patterns is over {MAX_CELLS_TIMES_PATTERNS}; make the map smaller, or the rules simpler"
        );
        Err(Error::invalid(field, detail))
    }

    /// The patterns that show one of `symbols` at the place numbered `view`.
    pub fn showing(&self, symbols: &[u64], view: usize) -> Vec<u64> {
        let patterns = self.model.patterns();
        let shows = |&pattern: &usize| bits::contains(symbols, self.symbols_of(pattern)[view].into());
        bits::set_of(patterns, (0..patterns).filter(shows))
    }
}

impl Memoized for Compiled {
    fn bytes(&self) -> usize {
        self.model.bytes() + size_of_val(&*self.symbols) + size_of_val(&*self.frequencies)
    }
}
