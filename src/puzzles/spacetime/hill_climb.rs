//! Looks for a frame with a long solution, by collapsing one patch of the best so far again.

use std::cmp::Reverse;

use super::playthrough::Frame;
use super::symbol_wave::WaveEncoding;
use crate::level::Size;
use crate::logic::patch_search::{Patch, PatchSearch};
use crate::wfc::{Conflict, Random, Wave};

/// Tries on an empty board, before the best of them is built on.
const FRESH_TRIES: usize = 3;
/// Tries that require more moves than the job needs.
const TRIES_FOR_TARGET: usize = 12;
/// Tries without gain, before the climb starts again. A large board gets two for each cell.
const PATIENCE: usize = 60;

/// The first frame with the longest solution so far, and the number of tries.
pub struct HillClimb {
    size: Size,
    /// More moves are better.
    search: PatchSearch<Frame, Reverse<usize>>,
    tries: usize,
}

/// The cells of the first frame that a try keeps, with their symbols.
pub struct Kept(Vec<(usize, u8)>);

impl Kept {
    pub fn is_nothing(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pin(&self, encoding: &dyn WaveEncoding, wave: &mut Wave) -> Result<(), Conflict> {
        self.0.iter().try_for_each(|&(cell, symbol)| encoding.pin(wave, cell, 1 << symbol))
    }
}

impl HillClimb {
    pub fn new(size: Size) -> Self {
        Self { size, search: PatchSearch::new(PATIENCE.max(2 * size.cells())), tries: 0 }
    }

    pub fn next_try(&mut self, random: &mut Random) -> Kept {
        self.tries += 1;
        let Some(best) = self.search.next_try_or_restart().filter(|_| self.tries > FRESH_TRIES) else {
            return Kept(Vec::new());
        };
        let centre = self.size.point(random.index(self.size.cells()));
        let patch = Patch::around(centre, 1 + random.index(2));
        Kept(patch.outside(self.size).map(|cell| (cell, best[cell])).collect())
    }

    pub fn start_again(&mut self) {
        self.search.restart();
    }

    /// Records how many moves a frame takes, and says whether that is enough. Early tries must also reach `target`.
    pub fn is_enough(&mut self, frame: &Frame, moves: usize, needed: usize, target: usize) -> bool {
        self.search.offer(frame.clone(), Reverse(moves));
        moves >= if self.tries <= TRIES_FOR_TARGET { target.max(needed) } else { needed }
    }
}
