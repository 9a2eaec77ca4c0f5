//! Finds small groups of open cells that decided cells enclose, and moves them to the front.
//!
//! Such a pocket may have no filling though each of its cells has patterns left. Decided at once,
//! it shows that while the choices at fault are recent and cheap to repair. Nothing outside can
//! narrow a pocket, so deciding it early does not change what is likely to fill it.

use super::Search;
use super::repair::RECENT;
use crate::wfc::{Heuristic, bits};

const CHOICES_PER_SWEEP: usize = RECENT / 4;
const MAX_POCKET_CELLS: usize = 16;

#[derive(Default)]
pub(super) struct Pockets {
    /// How many choices had been made at the last sweep.
    swept: usize,
    /// For each cell, the number of the last walk that reached it.
    reached_by: Vec<u32>,
    walks: u32,
}

impl Search<'_> {
    #[inline]
    pub(super) fn prioritise_pockets(&mut self, pockets: &mut Pockets) {
        pockets.swept = pockets.swept.min(self.choices.len());
        let is_due = self.choices.len() >= pockets.swept + CHOICES_PER_SWEEP;
        let is_by_domain = matches!(self.chooser.heuristic, Heuristic::Entropy | Heuristic::FewestOptions);
        if is_due && self.wave.cells() > 2 * RECENT && is_by_domain {
            self.sweep(pockets);
        }
    }

    fn sweep(&mut self, pockets: &mut Pockets) {
        let wave = &self.wave;
        let walks_before = pockets.walks;
        let since = self.choices[std::mem::replace(&mut pockets.swept, self.choices.len())].before;
        let is_open = |cell| !bits::is_single(wave.domain(cell));
        pockets.reached_by.resize(wave.cells(), 0);
        self.chooser.urgent.resize(wave.cells(), false);
        let mut group = Vec::new();
        'walks: for start in wave.changed_since(since) {
            if pockets.reached_by[start] > walks_before || !is_open(start) {
                continue;
            }
            pockets.walks += 1;
            pockets.reached_by[start] = pockets.walks;
            group.clear();
            group.push(start);
            let mut done = 0;
            while let Some(&cell) = group.get(done) {
                let neighbours = self.topology.neighbours(cell).iter().map(|next| next.cell());
                for next in neighbours.filter(|&next| is_open(next)) {
                    let walk = std::mem::replace(&mut pockets.reached_by[next], pockets.walks);
                    if walk == pockets.walks {
                        continue;
                    }
                    // An earlier walk of this sweep got here and gave up, so the group is large.
                    if walk > walks_before || group.len() == MAX_POCKET_CELLS {
                        continue 'walks;
                    }
                    group.push(next);
                }
                done += 1;
            }
            for &cell in &group {
                self.chooser.urgent[cell] = true;
                self.heap.touch(cell);
            }
        }
    }
}
