//! When to give up on backtracking, and how much to erase then.
//!
//! Taking choices back in order stalls when the one at fault is old. Erasing the choices around
//! the failure fixes that without losing the rest of the board. The patch widens each time the
//! same place stalls, up to a full restart, and each restart allows more backtracks than the last,
//! so an impossible job is in the end proved impossible.

use super::Topology;

const FIRST_BACKTRACK_LIMIT: u64 = 12;
const FIRST_RADIUS: usize = 3;

/// Counts backtracks since the search last made progress, and how often each cell has been erased.
pub(super) struct Stall {
    backtrack_limit: u64,
    deepest: usize,
    backtracks_since_deepest: u64,
    /// The first cell whose choice failed since the search was at its deepest.
    failed_cell: usize,
    times_erased: Vec<u8>,
    is_marked: Vec<bool>,
}

impl Stall {
    pub fn new() -> Self {
        Self {
            backtrack_limit: FIRST_BACKTRACK_LIMIT,
            deepest: 0,
            backtracks_since_deepest: 0,
            failed_cell: 0,
            times_erased: Vec::new(),
            is_marked: Vec::new(),
        }
    }

    /// Records that `depth` choices stand without conflict.
    #[inline]
    pub fn reached(&mut self, depth: usize) {
        if depth > self.deepest {
            self.deepest = depth;
            self.backtracks_since_deepest = 0;
        }
    }

    /// Records that the choice in `cell` failed, and says whether the search has stalled.
    pub fn failed(&mut self, cell: usize) -> bool {
        if self.backtracks_since_deepest == 0 {
            self.failed_cell = cell;
        }
        self.backtracks_since_deepest += 1;
        self.backtracks_since_deepest > self.backtrack_limit
    }

    pub fn times_erased_here(&self) -> usize {
        self.times_erased.get(self.failed_cell).map_or(0, |&times| usize::from(times))
    }

    fn radius(&self) -> usize {
        let times = self.times_erased_here();
        FIRST_RADIUS + times * times.max(4) / 4
    }

    /// The cells to erase, or `None` for all of them.
    pub fn patch(&mut self, topology: &Topology) -> Option<Vec<usize>> {
        self.deepest = 0;
        self.backtracks_since_deepest = 0;
        self.times_erased.resize(topology.cells(), 0);
        let (patch, is_everything) = topology.cells_within(self.failed_cell, self.radius(), &mut self.is_marked);
        if is_everything || self.times_erased[self.failed_cell] == u8::MAX {
            self.times_erased.fill(0);
            self.backtrack_limit += self.backtrack_limit / 2;
            return None;
        }
        patch.iter().for_each(|&cell| self.times_erased[cell] = self.times_erased[cell].saturating_add(1));
        Some(patch)
    }

    /// A wider patch around the last one, for when a second try would be costly.
    pub fn widened(&mut self, topology: &Topology) -> Vec<usize> {
        topology.cells_within(self.failed_cell, 2 * self.radius(), &mut self.is_marked).0
    }
}
