//! What follows from a cut edge: a part of the graph that is out of the network's reach is ruled out.

use super::Network;
use super::components::UNDECIDED;
use crate::wfc::constraints::sites::{INSIDE, OPEN, OUTSIDE};
use crate::wfc::{Conflict, Wave};

/// A network that spreads may not be cut off from more than one in this many of the sites.
const SPREAD_SHARE: usize = 8;
/// How often a network that spreads may refuse that, before it gives way to the other rules.
const SPREAD_REFUSALS: usize = 200;

/// See [`super::NetworkRules::spreads`]. Backtracking does not restore it.
pub(super) struct Spread {
    /// How many sites the start state leaves to the network. `None` until that is known.
    sites: Option<usize>,
    refusals_left: usize,
}

impl Spread {
    pub fn new(spreads: bool) -> Self {
        Self { sites: None, refusals_left: if spreads { SPREAD_REFUSALS } else { 0 } }
    }

    /// Only the first call counts.
    pub fn start_with(&mut self, sites: usize) {
        self.sites.get_or_insert(sites);
    }

    /// The most open sites that one cut may rule out, if there is a limit.
    fn max_ruled_out(&self) -> Option<usize> {
        self.sites.filter(|_| self.refusals_left > 0).map(|sites| sites / SPREAD_SHARE)
    }

    fn check(&mut self, ruled_out: usize) -> Result<(), Conflict> {
        if self.max_ruled_out().is_some_and(|most| ruled_out > most) {
            self.refusals_left -= 1;
            return Err(Conflict);
        }
        Ok(())
    }
}

impl Network<'_> {
    /// `needs_full_walk` says that the cuts need no test one by one, since everything will be walked after them.
    pub(super) fn apply_cuts(&mut self, wave: &mut Wave, mut needs_full_walk: bool) -> Result<(), Conflict> {
        let inside = self.inside(wave);
        // Until something is inside, either part may come to hold the network.
        let may_split = inside == 0 && self.spread.max_ruled_out().is_none();
        for index in 0..self.cut.len() {
            let edge = self.cut[index];
            if self.components.edge_state(wave, edge) != UNDECIDED {
                continue;
            }
            self.components.cut(wave, edge);
            let edge = self.components.graph.edges[edge];
            let has_way_round = edge.faces().is_some_and(|faces| self.splits.merge_faces(wave, faces));
            let is_out_of_reach = wave.state(self.is_ruled_out, edge.ends()[0]) == 1;
            if has_way_round || is_out_of_reach || may_split || needs_full_walk {
                continue;
            }
            edge.ends().into_iter().try_for_each(|site| self.last_exit(site, wave).map(drop))?;
            if let Some(side) = self.splits.smaller_part(wave, &self.components, edge.ends()) {
                let part = self.splits.reached(side);
                let components = part.iter().copied().filter(|&site| self.names_component(wave, site));
                let inside_part: usize = components.map(|component| self.components.size(wave, component)).sum();
                let open: Vec<_> = part.iter().copied().filter(|&site| self.sites.state(wave, site) == OPEN).collect();
                if inside_part == 0 {
                    self.rule_out(&open, wave)?;
                } else if inside_part < inside {
                    return Err(Conflict);
                } else {
                    self.spread.check(wave.state(self.totals, OPEN) - open.len())?;
                    needs_full_walk = true;
                }
            }
            needs_full_walk |= self.splits.steps > self.sites.len();
        }
        if needs_full_walk { self.rule_out_unreachable(wave) } else { Ok(()) }
    }

    fn rule_out_unreachable(&mut self, wave: &mut Wave) -> Result<(), Conflict> {
        let root = (0..self.sites.len()).find(|&site| self.sites.state(wave, site) == INSIDE);
        let mut beyond = root.map_or_else(Vec::new, |root| self.splits.beyond(wave, &self.components, root));
        beyond.retain(|&site| self.sites.state(wave, site) != OUTSIDE);
        if beyond.iter().any(|&site| self.sites.state(wave, site) == INSIDE) {
            return Err(Conflict);
        }
        self.rule_out(&beyond, wave)
    }

    fn rule_out(&mut self, open_sites: &[usize], wave: &mut Wave) -> Result<(), Conflict> {
        self.spread.check(open_sites.len())?;
        open_sites.iter().for_each(|&site| wave.set_state(self.is_ruled_out, site, 1));
        open_sites.iter().try_for_each(|&site| self.sites.force(wave, site, OUTSIDE))
    }
}
