//! A least distance between the sites that hold something.

use super::sites::{OUTSIDE, Sites};
use crate::wfc::{Conflict, Constraint, Topology, Wave};

/// Rules out every site near one that is filled in. A wider ring costs more but leaves room for fewer, so the time
/// for a whole map does not grow with the distance.
pub struct Separation<'a> {
    sites: Sites,
    /// Which sites touch.
    layout: &'a Topology,
    distance: usize,
    is_marked: Vec<bool>,
    steps: usize,
}

impl<'a> Separation<'a> {
    /// Two sites that hold the thing are at least `distance` steps apart.
    pub fn new(sites: Sites, layout: &'a Topology, distance: usize) -> Self {
        Self { sites, layout, distance, is_marked: Vec::new(), steps: 0 }
    }
}

impl Constraint for Separation<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        self.steps = changed.len();
        for site in self.sites.newly_inside(wave, changed) {
            let (near, _) = self.layout.cells_within(site, self.distance.saturating_sub(1), &mut self.is_marked);
            self.steps += 8 * near.len();
            near[1..].iter().try_for_each(|&other| self.sites.force(wave, other, OUTSIDE))?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        self.steps
    }
}
