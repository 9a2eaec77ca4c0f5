//! A bound on how many sites in a straight line hold something.

use super::sites::{INSIDE, OPEN, OUTSIDE, Sites};
use crate::wfc::{Conflict, Constraint, Topology, Wave};

/// Measures the runs through each site that is filled in, and rules out the site at either end if it would make one too
/// long. A full line that wraps round is an endless run.
pub struct MaxRun<'a> {
    sites: Sites,
    /// Which sites touch.
    layout: &'a Topology,
    axes: usize,
    longest: usize,
    steps: usize,
}

impl<'a> MaxRun<'a> {
    pub fn new(sites: Sites, layout: &'a Topology, axes: usize, longest: usize) -> Self {
        Self { sites, layout, axes, longest, steps: 0 }
    }

    /// How many inside sites follow `site` in one direction, up to `longest`, and the site after them.
    fn run_after(&mut self, site: usize, direction: usize, wave: &Wave) -> (usize, Option<usize>) {
        let mut length = 0;
        let mut next = self.layout.step(site, direction);
        while let Some(site) = next.filter(|&site| length < self.longest && self.sites.state(wave, site) == INSIDE) {
            length += 1;
            next = self.layout.step(site, direction);
        }
        self.steps += length + 1;
        (length, next)
    }

    fn limit_run(&mut self, site: usize, axis: usize, wave: &mut Wave) -> Result<(), Conflict> {
        let (ahead, front) = self.run_after(site, 2 * axis, wave);
        let (behind, back) = self.run_after(site, 2 * axis + 1, wave);
        let length = behind + 1 + ahead;
        if length > self.longest {
            return Err(Conflict);
        }
        for (end, direction) in [(front, 2 * axis), (back, 2 * axis + 1)] {
            let Some(end) = end.filter(|&end| self.sites.state(wave, end) == OPEN) else { continue };
            if length + 1 + self.run_after(end, direction, wave).0 > self.longest {
                self.sites.force(wave, end, OUTSIDE)?;
            }
        }
        Ok(())
    }
}

impl Constraint for MaxRun<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        self.steps = changed.len();
        for site in self.sites.newly_inside(wave, changed) {
            (0..self.axes).try_for_each(|axis| self.limit_run(site, axis, wave))?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        self.steps
    }
}
