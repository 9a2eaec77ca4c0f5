//! The sites that hold something must all be joined.

use super::sites::{INSIDE, OPEN, OUTSIDE, Sites};
use crate::wfc::{Conflict, Constraint, Topology, Wave};

/// Walks depth first from one such site over all that may be one. Sites that it cannot reach are
/// ruled out, and those without which the rest would fall apart are filled in.
pub struct Connected<'a> {
    sites: Sites,
    /// Which sites touch.
    layout: &'a Topology,
    visits: Vec<Visit>,
    /// The walk so far: each site, and how many of its neighbours have been tried.
    path: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Default)]
struct Visit {
    /// From 1. 0 is not reached.
    order: u32,
    /// The earliest site that it, or any site reached through it, touches.
    earliest: u32,
    leads_inside: bool,
}

impl<'a> Connected<'a> {
    pub fn new(sites: Sites, layout: &'a Topology) -> Self {
        Self { sites, layout, visits: Vec::new(), path: Vec::new() }
    }

    fn walk_from(&mut self, root: usize, wave: &mut Wave) -> Result<(), Conflict> {
        self.visits.clear();
        self.visits.resize(self.sites.len(), Visit::default());
        self.visits[root] = Visit { order: 1, earliest: 1, leads_inside: true };
        self.path.clear();
        self.path.push((root, 0));
        let mut reached = 1;
        while let Some((site, tried)) = self.path.last_mut() {
            let site = *site;
            if let Some(next) = self.layout.neighbours(site).get(*tried).map(|next| next.cell()) {
                *tried += 1;
                let state = self.sites.state(wave, next);
                if self.visits[next].order > 0 {
                    self.visits[site].earliest = self.visits[site].earliest.min(self.visits[next].order);
                } else if state != OUTSIDE {
                    reached += 1;
                    self.visits[next] = Visit { order: reached, earliest: reached, leads_inside: state == INSIDE };
                    self.path.push((next, 0));
                }
                continue;
            }
            self.path.pop();
            let Some(&(parent, _)) = self.path.last() else { break };
            let Visit { earliest, leads_inside, .. } = self.visits[site];
            let above = &mut self.visits[parent];
            above.earliest = above.earliest.min(earliest);
            above.leads_inside = above.leads_inside || leads_inside;
            if leads_inside && earliest >= above.order && self.sites.state(wave, parent) == OPEN {
                self.sites.force(wave, parent, INSIDE)?;
            }
        }
        Ok(())
    }
}

impl Constraint for Connected<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        if self.sites.update(wave, changed) == [0; 2] {
            return Ok(());
        }
        let Some(root) = (0..self.sites.len()).find(|&site| self.sites.state(wave, site) == INSIDE) else {
            return Ok(());
        };
        self.walk_from(root, wave)?;
        for site in (0..self.sites.len()).filter(|&site| self.visits[site].order == 0) {
            if self.sites.state(wave, site) != OUTSIDE {
                self.sites.force(wave, site, OUTSIDE)?;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        4 * self.sites.len()
    }
}
