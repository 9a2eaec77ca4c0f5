//! Bounds on how many cells hold a pattern from some set.

use std::ops::{Range, RangeInclusive};

use crate::wfc::{Conflict, Constraint, Notes, Wave};

const OPEN: usize = 0;
const INSIDE: usize = 1;
const OUTSIDE: usize = 2;

/// Between `bounds.start()` and `bounds.end()` of `cells` hold one of `patterns`.
pub struct Count {
    patterns: Vec<u64>,
    cells: Range<usize>,
    bounds: RangeInclusive<usize>,
    /// Each cell's state.
    states: Notes,
    /// How many cells are in each state.
    totals: Notes,
}

impl Count {
    pub fn new(wave: &mut Wave, patterns: Vec<u64>, cells: Range<usize>, bounds: RangeInclusive<usize>) -> Self {
        let states = wave.add_notes(cells.clone().map(|_| OPEN));
        let totals = wave.add_notes([cells.len(), 0, 0]);
        Self { patterns, cells, bounds, states, totals }
    }

    fn state_of(&self, domain: &[u64]) -> usize {
        let words = || domain.iter().zip(&self.patterns);
        if words().all(|(word, patterns)| word & patterns == 0) {
            OUTSIDE
        } else if words().all(|(word, patterns)| word & !patterns == 0) {
            INSIDE
        } else {
            OPEN
        }
    }
}

impl Constraint for Count {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        let (mut open, mut inside) = (wave.note(self.totals, OPEN), wave.note(self.totals, INSIDE));
        for cell in changed.iter().map(|&cell| cell as usize).filter(|cell| self.cells.contains(cell)) {
            let index = cell - self.cells.start;
            if wave.note(self.states, index) == OPEN {
                let state = self.state_of(wave.domain(cell));
                if state != OPEN {
                    wave.set_note(self.states, index, state);
                    open -= 1;
                    inside += usize::from(state == INSIDE);
                }
            }
        }
        if open != wave.note(self.totals, OPEN) {
            wave.set_note(self.totals, OPEN, open);
            wave.set_note(self.totals, INSIDE, inside);
        }
        let (least, most) = (*self.bounds.start(), *self.bounds.end());
        if inside > most || inside + open < least {
            return Err(Conflict);
        }
        if open > 0 && (inside == most || inside + open == least) {
            for (index, cell) in self.cells.clone().enumerate() {
                if wave.note(self.states, index) != OPEN {
                    continue;
                }
                if inside == most { wave.remove(cell, &self.patterns) } else { wave.keep(cell, &self.patterns) }?;
            }
        }
        Ok(())
    }
}
