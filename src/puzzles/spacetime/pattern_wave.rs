//! A space-time block with patterns in the wave, as in the paper. Matching their faces prunes far
//! more than symbols can, which finds a level where a few examples allow only a few.

use super::patterns::PatternSet;
use super::playthrough::Frame;
use super::symbol_wave::WaveEncoding;
use super::window::Padded;
use crate::level::{Point, Result, Size};
use crate::wfc::constraints::{Site, Sites};
use crate::wfc::{Budget, Conflict, Heuristic, Model, Search, Topology, Wave, Weights, bits};

/// Patterns times cells. It bounds the memory.
const MAX_WAVE_SIZE: usize = 40_000_000;

/// A [`WaveEncoding`] with a cell for each window, whose values are patterns.
pub struct PatternWave<'a> {
    pattern_set: &'a PatternSet,
    padded: Padded,
    model: Model,
    topology: Topology,
    /// The windows of one layer.
    layer: Size,
    /// For each place in a pattern and each symbol, the patterns that have it there.
    showing: Vec<Vec<Vec<u64>>>,
    /// The place of a window's middle cell, in its first frame.
    middle: usize,
}

impl<'a> PatternWave<'a> {
    /// `None` if the wave would be too large.
    pub fn new(pattern_set: &'a PatternSet, size: Size, moves: usize, budget: &mut Budget) -> Result<Option<Self>> {
        let window = pattern_set.window;
        let count = pattern_set.patterns.len();
        let padded = Padded::new(window, size, moves + window.frames - 1, false);
        let layer = Size {
            width: padded.plane.width + 1 - window.size.width,
            height: padded.plane.height + 1 - window.size.height,
        };
        if (layer.cells() * (moves + 1)).saturating_mul(count) > MAX_WAVE_SIZE {
            return Ok(None);
        }
        let places: Vec<_> = window.places().map(|(frame, Point(x, y))| [x, y, frame]).collect();
        let mut showing = vec![vec![bits::set_of(count, []); usize::from(pattern_set.solved) + 1]; places.len()];
        for (index, pattern) in pattern_set.patterns.iter().enumerate() {
            for (sets, &symbol) in showing.iter_mut().zip(pattern) {
                sets[usize::from(symbol)][index / 64] |= 1 << (index % 64);
            }
        }
        let middle = places.iter().position(|&place| place == [window.size.width / 2, window.size.height / 2, 0]);
        Ok(Some(Self {
            pattern_set,
            padded,
            model: Model::overlapping(&pattern_set.patterns, &places, budget)?,
            topology: Topology::grid(&[layer.width, layer.height, moves + 1], false),
            layer,
            showing,
            middle: middle.expect("only corners are ever left out"),
        }))
    }

    fn window_on(&self, cell: usize) -> usize {
        self.layer.cell(self.padded.size.point(cell))
    }

    fn with_in_middle(&self, symbols: u64) -> Vec<u64> {
        let sets = bits::ones(symbols).map(|symbol| &self.showing[self.middle][symbol]);
        let add = |all: Vec<u64>, set: &Vec<u64>| all.iter().zip(set).map(|(all, set)| all | set).collect();
        sets.fold(bits::set_of(self.model.patterns(), []), add)
    }
}

impl WaveEncoding for PatternWave<'_> {
    fn search(&self, weights: &[f64]) -> Search<'_> {
        let pattern_set = self.pattern_set;
        // A symbol's weight is shared among the patterns that have it in the middle, by how often they occur.
        let middles = || {
            pattern_set.patterns.iter().map(|pattern| usize::from(pattern[self.middle])).zip(&pattern_set.frequencies)
        };
        let mut totals = vec![0.0; weights.len()];
        middles().for_each(|(symbol, frequency)| totals[symbol] += frequency);
        let weights: Vec<_> =
            middles().map(|(symbol, frequency)| weights[symbol] * frequency / totals[symbol]).collect();
        let mut search = Search::new(&self.model, &self.topology, Weights::new(&weights));
        search.set_heuristic(Heuristic::FewestOptions);
        let block = self.padded.blank(pattern_set.pad, pattern_set.solved);
        let offsets = self.padded.offsets();
        for (window, origin) in self.padded.origins().enumerate() {
            for (sets, offset) in self.showing.iter().zip(&offsets) {
                match sets.get(usize::from(block[origin + offset])) {
                    Some(patterns) => search.allow(window, patterns),
                    None => search.deny(window, &sets[usize::from(pattern_set.solved)]),
                }
            }
        }
        search
    }

    fn allow(&self, search: &mut Search<'_>, cell: usize, symbols: u64) {
        search.allow(self.window_on(cell), &self.with_in_middle(symbols));
    }

    fn pin(&self, wave: &mut Wave, cell: usize, symbols: u64) -> Result<(), Conflict> {
        wave.keep(self.window_on(cell), &self.with_in_middle(symbols))
    }

    fn sites(&self, wave: &mut Wave, cells: &[usize], symbols: u64) -> Sites {
        let sites = cells.iter().map(|&cell| Site { cell: self.window_on(cell), view: 0 });
        Sites::new(wave, sites.collect(), vec![self.with_in_middle(symbols)])
    }

    fn frames(&self, search: &Search<'_>) -> Vec<Frame> {
        let frame = |windows: &[usize]| {
            let symbol = |cell| self.pattern_set.patterns[windows[self.window_on(cell)]][self.middle];
            (0..self.padded.size.cells()).map(symbol).collect()
        };
        let mut frames: Vec<_> = search.patterns().chunks(self.layer.cells()).map(frame).collect();
        frames.dedup();
        frames
    }
}
