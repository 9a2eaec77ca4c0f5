//! Bounds on how many sites hold something.

use std::ops::RangeInclusive;

use super::sites::{INSIDE, OPEN, OUTSIDE, Sites};
use crate::wfc::{Conflict, Constraint, ConstraintState, Wave};

/// Keeps the number of sites that hold a set of patterns within `bounds`.
pub struct Count {
    sites: Sites,
    bounds: RangeInclusive<usize>,
    /// How many sites are open, and how many inside.
    totals: ConstraintState,
}

impl Count {
    pub fn new(wave: &mut Wave, sites: Sites, bounds: RangeInclusive<usize>) -> Self {
        Self { totals: wave.add_state([sites.len(), 0]), sites, bounds }
    }

    /// Bounds the cells that hold one of `patterns`.
    pub fn of_cells(wave: &mut Wave, patterns: Vec<u64>, bounds: RangeInclusive<usize>) -> Self {
        let sites = Sites::cells(wave, patterns);
        Self::new(wave, sites, bounds)
    }
}

impl Constraint for Count {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        let [now_inside, now_outside] = self.sites.update(wave, changed);
        let open = wave.state(self.totals, OPEN) - now_inside - now_outside;
        let inside = wave.state(self.totals, INSIDE) + now_inside;
        if now_inside + now_outside > 0 {
            wave.set_state(self.totals, OPEN, open);
            wave.set_state(self.totals, INSIDE, inside);
        }
        let min = *self.bounds.start();
        let max = *self.bounds.end();
        if inside > max || inside + open < min {
            return Err(Conflict);
        }
        if open > 0 && (inside == max || inside + open == min) {
            for site in 0..self.sites.len() {
                if self.sites.state(wave, site) == OPEN {
                    self.sites.force(wave, site, if inside == max { OUTSIDE } else { INSIDE })?;
                }
            }
        }
        Ok(())
    }
}
