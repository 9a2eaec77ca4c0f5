//! When to give up on backtracking, and how much to erase then.
//!
//! Taking choices back in order stalls when the one at fault is old. Erasing the choices around
//! the trouble mends that without losing the rest of the board. The patch widens each time the
//! same place stalls, up to a full restart, and each restart is more patient than the last, so an
//! impossible job is in the end proved impossible.

use super::Topology;

const FIRST_PATIENCE: u64 = 12;
const FIRST_RADIUS: usize = 3;

pub(super) struct Stall {
    patience: u64,
    deepest: usize,
    backtracks_since_deepest: u64,
    /// The first cell whose choice failed since the search was at its deepest.
    trouble: usize,
    times_erased: Vec<u8>,
}

impl Stall {
    pub fn new() -> Self {
        Self { patience: FIRST_PATIENCE, deepest: 0, backtracks_since_deepest: 0, trouble: 0, times_erased: Vec::new() }
    }

    /// Notes that `depth` choices stand without conflict.
    #[inline]
    pub fn reached(&mut self, depth: usize) {
        if depth > self.deepest {
            (self.deepest, self.backtracks_since_deepest) = (depth, 0);
        }
    }

    /// Notes that the choice in `cell` failed, and says whether the search has stalled.
    pub fn failed(&mut self, cell: usize) -> bool {
        if self.backtracks_since_deepest == 0 {
            self.trouble = cell;
        }
        self.backtracks_since_deepest += 1;
        self.backtracks_since_deepest > self.patience
    }

    /// Which cells to erase, or `None` for all of them.
    pub fn patch(&mut self, topology: &Topology) -> Option<Vec<bool>> {
        (self.deepest, self.backtracks_since_deepest) = (0, 0);
        self.times_erased.resize(topology.cells(), 0);
        let times = usize::from(self.times_erased[self.trouble]);
        let mut inside = vec![false; topology.cells()];
        inside[self.trouble] = true;
        let mut rim = vec![self.trouble];
        for _ in 0..FIRST_RADIUS + times * times.max(4) / 4 {
            let beyond = rim.iter().flat_map(|&cell| topology.neighbours(cell)).map(|next| next.cell as usize);
            rim = beyond.filter(|&cell| !std::mem::replace(&mut inside[cell], true)).collect();
            if rim.is_empty() {
                break;
            }
        }
        if rim.is_empty() || times == usize::from(u8::MAX) {
            self.times_erased.fill(0);
            self.patience += self.patience / 2;
            return None;
        }
        for (times, &inside) in self.times_erased.iter_mut().zip(&inside) {
            *times = times.saturating_add(u8::from(inside));
        }
        Some(inside)
    }
}
