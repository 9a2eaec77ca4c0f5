//! Groups of cells that hold every pattern, like the rows of a Sudoku.

use crate::wfc::{Conflict, Constraint, Wave};

/// Each group has one cell for each of at most 64 patterns. The model keeps a pattern from
/// standing twice in a group; this places one that has only one cell left.
pub struct EachOnce<'a> {
    groups: &'a [Vec<usize>],
}

impl<'a> EachOnce<'a> {
    pub fn new(groups: &'a [Vec<usize>]) -> Self {
        Self { groups }
    }
}

impl Constraint for EachOnce<'_> {
    fn propagate(&mut self, wave: &mut Wave, _: &[u32]) -> Result<(), Conflict> {
        for group in self.groups {
            let mut once = 0;
            let mut twice = 0;
            let mut placed = 0;
            for domain in group.iter().map(|&cell| wave.word(cell)) {
                twice |= once & domain;
                once |= domain;
                placed |= if domain & (domain - 1) == 0 { domain } else { 0 };
            }
            if (once.count_ones() as usize) < group.len() {
                return Err(Conflict);
            }
            let alone = once & !twice & !placed;
            for &cell in group.iter().filter(|_| alone != 0) {
                match wave.word(cell) & alone {
                    0 => {}
                    pattern if pattern.is_power_of_two() => wave.keep(cell, &[pattern])?,
                    _ => return Err(Conflict),
                }
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        self.groups.iter().map(Vec::len).sum()
    }
}
