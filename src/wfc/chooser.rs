//! Ranks the open cells, and holds each cell's weights.

use super::heap::CellHeap;
use super::{Wave, Weights, bits, vectors};

/// Which open cell is decided next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Heuristic {
    /// Least weighted Shannon entropy.
    #[default]
    Entropy,
    FewestOptions,
    /// The odds furthest from even: Bailly and Levieux's entropy, which needs no logarithm.
    Unevenness,
    /// Lowest cell number.
    Scanline,
    /// Layer by layer, each of this many cells, and by fewest options within one. For up to 64 patterns.
    Layers(usize),
}

pub(super) struct Chooser {
    pub heuristic: Heuristic,
    pub palette: Vec<Weights>,
    /// Each cell's index into the palette. Empty when all use the first.
    pub weights_of: Vec<u16>,
    /// Cells left open until the rest are decided. Empty when there are none.
    pub set_aside: Vec<bool>,
    /// Cells to decide before any other. Empty when there are none.
    pub urgent: Vec<bool>,
}

impl Chooser {
    pub fn new(weights: Weights) -> Self {
        Self {
            heuristic: Heuristic::default(),
            palette: vec![weights],
            weights_of: Vec::new(),
            set_aside: Vec::new(),
            urgent: Vec::new(),
        }
    }

    #[inline]
    pub fn weights(&self, cell: usize) -> &Weights {
        &self.palette[self.weights_of.get(cell).map_or(0, |&index| usize::from(index))]
    }

    /// The open cell to decide next.
    pub fn next_cell(&self, wave: &Wave, heap: &mut CellHeap) -> Option<usize> {
        let is_plain = self.heuristic == Heuristic::Entropy && self.weights_of.is_empty() && self.set_aside.is_empty();
        match wave.words_per_cell() {
            1 if is_plain => self.next_by_entropy::<1>(wave, heap),
            2 if is_plain => self.next_by_entropy::<2>(wave, heap),
            3 if is_plain => self.next_by_entropy::<3>(wave, heap),
            4 if is_plain => self.next_by_entropy::<4>(wave, heap),
            _ => vectors::widest(
                #[inline(always)]
                || {
                    heap.least(
                        #[inline(always)]
                        |cell| self.rank(wave, cell),
                    )
                },
            ),
        }
    }

    /// The commonest case, with all that does not vary taken out of the loop.
    fn next_by_entropy<const WORDS: usize>(&self, wave: &Wave, heap: &mut CellHeap) -> Option<usize> {
        vectors::widest(
            #[inline(always)]
            || {
                let entropy = self.palette[0].entropy_of_words::<WORDS>();
                let domains = wave.domains::<WORDS>();
                let urgent = self.urgent.as_slice();
                heap.least(
                    #[inline(always)]
                    |cell| {
                        let rank = if urgent.get(cell) == Some(&true) { 0 } else { entropy(domains[cell]) };
                        (!bits::is_single(&domains[cell])).then_some(rank)
                    },
                )
            },
        )
    }

    /// Lower ranks are decided first. `None` is a cell that needs no decision now.
    #[inline(always)]
    pub fn rank(&self, wave: &Wave, cell: usize) -> Option<u64> {
        let domain = wave.domain(cell);
        if bits::is_single(domain) || self.set_aside.get(cell) == Some(&true) {
            return None;
        }
        Some(match self.heuristic {
            _ if self.urgent.get(cell) == Some(&true) => 0,
            Heuristic::Entropy => self.weights(cell).entropy(domain),
            Heuristic::FewestOptions => u64::from(bits::count(domain)),
            Heuristic::Unevenness => self.weights(cell).evenness(domain),
            Heuristic::Scanline => 0,
            Heuristic::Layers(cells) => (cell / cells) as u64 * 64 + u64::from(bits::count(domain)),
        })
    }
}
