//! The order in which open cells are decided: a tournament heap, in which each cell owns a leaf
//! and each inner node holds the least key below it.

use super::Topology;
use super::worklist::Worklist;

const CELL_BITS: u32 = Topology::MAX_CELLS.ilog2();
const NOISE_BITS: u32 = 20;
const DECIDED: u64 = u64::MAX;

pub(super) struct CellHeap {
    /// Node 1 is the root, and cell `c` is node `cells + c`.
    nodes: Vec<u64>,
    /// Breaks ties at random. Without it, they go to the lowest cell.
    salt: Option<u64>,
    stale: Worklist,
}

impl CellHeap {
    pub fn new(cells: usize) -> Self {
        let nodes = vec![DECIDED; 2 * cells.max(1)];
        Self { nodes, salt: None, stale: Worklist::new(cells) }
    }

    /// Ranks every cell anew. `rank` is below 2^22, or `None` for a decided cell.
    pub fn rebuild(&mut self, salt: Option<u64>, mut rank: impl FnMut(usize) -> Option<u64>) {
        self.salt = salt;
        while self.stale.take().is_some() {}
        let cells = self.stale.cells();
        for cell in 0..cells {
            self.nodes[cells + cell] = self.key(cell, rank(cell));
        }
        for node in (1..cells).rev() {
            self.nodes[node] = self.nodes[2 * node].min(self.nodes[2 * node + 1]);
        }
    }

    /// Records that a cell's rank may have changed.
    #[inline(always)]
    pub fn touch(&mut self, cell: usize) {
        self.stale.add(cell);
    }

    /// The open cell of least rank, after ranking the touched ones again.
    #[inline(always)]
    pub fn least(&mut self, mut rank: impl FnMut(usize) -> Option<u64>) -> Option<usize> {
        while let Some(cell) = self.stale.take() {
            let mut node = self.stale.cells() + cell;
            let mut least = self.key(cell, rank(cell));
            if least < self.nodes[node] {
                // The usual change. It rises only as far as it is the least.
                while node > 0 && least < self.nodes[node] {
                    self.nodes[node] = least;
                    node /= 2;
                }
                continue;
            }
            while node > 1 {
                self.nodes[node] = least;
                least = least.min(self.nodes[node ^ 1]);
                node /= 2;
            }
            self.nodes[1] = least;
        }
        (self.nodes[1] != DECIDED).then(|| (self.nodes[1] % (1 << CELL_BITS)) as usize)
    }

    #[inline(always)]
    fn key(&self, cell: usize, rank: Option<u64>) -> u64 {
        let Some(rank) = rank else { return DECIDED };
        let noise = self.salt.map_or(0, |salt| {
            let mixed = (salt ^ cell as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> (64 - NOISE_BITS)
        });
        (rank << NOISE_BITS | noise) << CELL_BITS | cell as u64
    }
}
