//! The order in which open cells are decided: a tournament heap, in which each cell owns a leaf
//! and each inner node holds the least key below it.
//!
//! A choice changes many cells that lie together. So a node has eight children, and is worked out once for them all.

use super::Topology;
use super::worklist::Worklist;

const CELL_BITS: u32 = Topology::MAX_CELLS.ilog2();
const NOISE_BITS: u32 = 20;
const DECIDED: u64 = u64::MAX;
const CHILDREN: usize = 8;

pub(super) struct CellHeap {
    /// Node 1 is the root, and the children of node `n` begin at node `n * CHILDREN`.
    nodes: Vec<u64>,
    /// The node of cell 0.
    first_leaf: usize,
    /// Breaks ties at random. Without it, they go to the lowest cell.
    salt: Option<u64>,
    stale_cells: Worklist,
    /// Inner nodes with a changed child. All leaves are equally deep, so each comes after its children.
    stale_nodes: Worklist,
}

impl CellHeap {
    pub fn new(cells: usize) -> Self {
        let first_leaf = CHILDREN.pow(cells.saturating_sub(1).max(1).ilog(CHILDREN) + 1);
        let nodes = vec![DECIDED; first_leaf + cells.max(1).next_multiple_of(CHILDREN)];
        let stale_nodes = Worklist::new(nodes.len() / CHILDREN);
        Self { nodes, first_leaf, salt: None, stale_cells: Worklist::new(cells), stale_nodes }
    }

    /// Ranks every cell anew. `rank` is below 2^22, or `None` for a decided cell.
    pub fn rebuild(&mut self, salt: Option<u64>, mut rank: impl FnMut(usize) -> Option<u64>) {
        self.salt = salt;
        while self.stale_cells.take().is_some() {}
        let leaves = self.first_leaf..self.first_leaf + self.stale_cells.cells();
        for (cell, leaf) in leaves.clone().enumerate() {
            self.nodes[leaf] = self.key(cell, rank(cell));
        }
        leaves.step_by(CHILDREN).for_each(|leaf| self.stale_nodes.add(leaf / CHILDREN));
    }

    /// Records that a cell's rank may have changed.
    #[inline(always)]
    pub fn touch(&mut self, cell: usize) {
        self.stale_cells.add(cell);
    }

    /// The open cell of least rank, after ranking the touched ones again.
    #[inline(always)]
    pub fn least(&mut self, mut rank: impl FnMut(usize) -> Option<u64>) -> Option<usize> {
        while let Some(cell) = self.stale_cells.take() {
            self.set(self.first_leaf + cell, self.key(cell, rank(cell)));
        }
        // Node 0, the root's parent, comes last.
        while let Some(node @ 1..) = self.stale_nodes.take() {
            self.set(node, self.nodes.as_chunks::<CHILDREN>().0[node].into_iter().fold(DECIDED, u64::min));
        }
        (self.nodes[1] != DECIDED).then(|| (self.nodes[1] % (1 << CELL_BITS)) as usize)
    }

    #[inline(always)]
    fn set(&mut self, node: usize, key: u64) {
        self.nodes[node] = key;
        self.stale_nodes.add(node / CHILDREN);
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
