//! A space-time block on the engine: a wave of symbols, in which every window is a learnt pattern.

use std::ops::RangeInclusive;

use super::patterns::PatternSet;
use super::playthrough::Frame;
use super::window::Padded;
use crate::level::{Point, Size};
use crate::wfc::constraints::{Count, Site, Sites, Windows};
use crate::wfc::{Conflict, DiagramScratch, Heuristic, Search, Topology, Wave, Weights};

/// The order in which frames are decided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Time {
    Forwards,
    Backwards,
}

/// How a space-time block is represented in a wave.
///
/// Cells are those of the first frame, and sets of symbols are one word.
pub trait WaveEncoding {
    /// `weights` has one for each symbol.
    fn search(&self, weights: &[f64]) -> Search<'_>;
    fn allow(&self, search: &mut Search<'_>, cell: usize, symbols: u64);
    /// Like [`Self::allow`], for one attempt.
    fn pin(&self, wave: &mut Wave, cell: usize, symbols: u64) -> Result<(), Conflict>;
    fn sites(&self, wave: &mut Wave, cells: &[usize], symbols: u64) -> Sites;
    /// The frames of a collapsed search, with no idle steps.
    fn frames(&self, search: &Search<'_>) -> Vec<Frame>;

    /// Bounds how many of `cells` hold one of `symbols`.
    fn count(&self, search: &mut Search<'_>, cells: &[usize], symbols: u64, bounds: RangeInclusive<usize>) {
        search.constrain(|wave| {
            let sites = self.sites(wave, cells, symbols);
            Count::new(wave, sites, bounds)
        });
    }
}

/// A [`WaveEncoding`] with a cell for each cell of each frame, whose values are symbols.
pub struct SymbolWave<'a> {
    pattern_set: &'a PatternSet,
    pub padded: Padded,
    topology: Topology,
}

impl<'a> SymbolWave<'a> {
    /// A block for playthroughs of at most `moves` moves.
    pub fn new(pattern_set: &'a PatternSet, size: Size, moves: usize, time: Time) -> Self {
        let padded =
            Padded::new(pattern_set.window, size, moves + pattern_set.window.frames - 1, time == Time::Backwards);
        Self { pattern_set, padded, topology: padded.topology() }
    }
}

impl WaveEncoding for SymbolWave<'_> {
    fn search(&self, weights: &[f64]) -> Search<'_> {
        let pattern_set = self.pattern_set;
        let padded = self.padded;
        let mut search = Search::new(&pattern_set.model, &self.topology, Weights::new(&[weights, &[0.0]].concat()));
        search.set_heuristic(Heuristic::Layers(padded.plane.cells()));
        for (cell, symbol) in padded.blank(pattern_set.pad, pattern_set.solved).into_iter().enumerate() {
            search.allow(cell, &[if symbol == Padded::OPEN { (1 << pattern_set.solved) - 1 } else { 1 << symbol }]);
        }
        let mut origins = vec![false; self.topology.cells()];
        padded.origins().for_each(|origin| origins[origin] = true);
        search.constrain(|_| Windows::new(&pattern_set.diagram, padded.offsets(), origins));
        search
    }

    fn allow(&self, search: &mut Search<'_>, cell: usize, symbols: u64) {
        search.allow(self.padded.cell(0, cell), &[symbols]);
    }

    fn pin(&self, wave: &mut Wave, cell: usize, symbols: u64) -> Result<(), Conflict> {
        wave.keep(self.padded.cell(0, cell), &[symbols])
    }

    fn sites(&self, wave: &mut Wave, cells: &[usize], symbols: u64) -> Sites {
        let sites = cells.iter().map(|&cell| Site { cell: self.padded.cell(0, cell), view: 0 });
        Sites::new(wave, sites.collect(), vec![vec![symbols]])
    }

    fn frames(&self, search: &Search<'_>) -> Vec<Frame> {
        let symbols = search.patterns();
        let padded = self.padded;
        let frame = |frame| (0..padded.size.cells()).map(|cell| symbols[padded.cell(frame, cell)] as u8).collect();
        let mut frames: Vec<_> = (0..padded.frames).map(frame).collect();
        frames.dedup();
        frames
    }
}

/// A point of `frame` whose surroundings no example shows.
pub fn never_shown(pattern_set: &PatternSet, size: Size, frame: &Frame) -> Option<Point> {
    let padded = Padded::new(pattern_set.window, size, pattern_set.window.frames - 1, false);
    let block = padded.fill(std::slice::from_ref(frame), pattern_set.pad, pattern_set.solved);
    let offsets = padded.offsets();
    let mut scratch = DiagramScratch::default();
    let origin = padded.origins().find(|origin| {
        let domain = |offset: &usize| if *offset < padded.plane.cells() { 1 << block[origin + offset] } else { !0 };
        pattern_set.diagram.narrow(&offsets.iter().map(domain).collect::<Vec<_>>(), &mut scratch).is_none()
    })?;
    let Point(x, y) = padded.plane.point(origin);
    Some(Point(x.min(size.width - 1), y.min(size.height - 1)))
}
