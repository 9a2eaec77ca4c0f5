//! Finds the cells without which a joined colour would fall apart: cut vertices, by Tarjan's depth-first search.

use crate::logic::cells::Cells;
use crate::puzzles::islands::mask::BoardMask;

struct Search<const WORDS: usize> {
    stride: usize,
    own: Cells<WORDS>,
    room: Cells<WORDS>,
    /// When each cell was first visited, counting from 1.
    visited_at: [[u16; 64]; WORDS],
    visits: u16,
    /// When a cell of `own` was last visited.
    own_visited_at: u16,
    bottlenecks: Cells<WORDS>,
}

/// The cells of `room` that every path between some two cells of `own` passes.
pub fn bottlenecks<const WORDS: usize>(mask: &BoardMask<WORDS>, own: Cells<WORDS>, room: Cells<WORDS>) -> Cells<WORDS> {
    let Some(root) = own.first() else { return Cells::NONE };
    let mut search = Search {
        stride: mask.stride,
        own,
        room,
        visited_at: [[0; 64]; WORDS],
        visits: 0,
        own_visited_at: 0,
        bottlenecks: Cells::NONE,
    };
    search.visit(root);
    search.bottlenecks
}

impl<const WORDS: usize> Search<WORDS> {
    /// Returns the earliest visit to any neighbour of the cells that are first found through this one.
    fn visit(&mut self, cell: usize) -> u16 {
        self.visits += 1;
        let now = self.visits;
        self.visited_at.as_flattened_mut()[cell] = now;
        if self.own.has(cell) {
            self.own_visited_at = now;
        }
        let mut earliest = now;
        for next in [cell + 1, cell + self.stride, cell.wrapping_sub(1), cell.wrapping_sub(self.stride)] {
            if next >= 64 * WORDS || !self.room.has(next) {
                continue;
            }
            let mut reached = self.visited_at.as_flattened()[next];
            if reached == 0 {
                let before = self.visits;
                reached = self.visit(next);
                if reached >= now && self.own_visited_at > before {
                    self.bottlenecks |= Cells::only(cell);
                }
            }
            earliest = earliest.min(reached);
        }
        earliest
    }
}
