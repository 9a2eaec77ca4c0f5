//! The sites that hold something must make one network, or one tree.
//!
//! Each edge between two sites is undecided, joined or cut. The joined edges make `components`, which show a loop at
//! once, and a component with one exit left. The edges that are not cut must keep every inside site within reach, so each
//! cut is tested for whether it `splits` them. A part with nothing inside is then ruled out, and two parts with
//! something inside are a conflict. No step walks the whole map, so the time grows about as the number of sites does.

mod components;
mod graph;
mod splits;

use self::components::{Components, UNDECIDED};
pub use self::graph::{JoiningSides, NetworkGraph};
use self::splits::Splits;
use super::sites::{INSIDE, OPEN, OUTSIDE, Sites};
use crate::wfc::{Conflict, Constraint, ConstraintState, Wave, bits};

/// A network that spreads may not be cut off from more than one in this many of the sites.
const SPREAD_SHARE: usize = 8;
/// How often a network that spreads may refuse that, before it gives way to the other rules.
const SPREAD_REFUSALS: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct NetworkRules<'a> {
    /// `None` if any two inside sites that touch are joined.
    pub sides: Option<&'a JoiningSides>,
    pub forbids_loops: bool,
    pub forbids_empty: bool,
    /// Keeps a small network from closing early and leaving the map bare. This refuses valid fillings, so a search that
    /// uses it proves nothing by failing.
    pub spreads: bool,
}

pub struct Network<'a> {
    sites: Sites,
    rules: NetworkRules<'a>,
    components: Components<'a>,
    splits: Splits,
    /// How many sites are open, and how many inside.
    totals: ConstraintState,
    /// The most open sites that one cut may rule out. The first call sets it, from the sites that are left.
    max_ruled_out: Option<usize>,
    refusals_left: usize,
    /// The edges that the current call found joined, found cut, and found to lie within one component.
    joined: Vec<usize>,
    cut: Vec<usize>,
    inner: Vec<usize>,
}

impl<'a> Network<'a> {
    pub fn new(wave: &mut Wave, sites: Sites, graph: &'a NetworkGraph, rules: NetworkRules<'a>) -> Self {
        let components = Components::new(wave, graph);
        Self {
            totals: wave.add_state([sites.len(), 0]),
            sites,
            rules,
            splits: Splits::new(wave, &components),
            components,
            max_ruled_out: None,
            refusals_left: if rules.spreads { SPREAD_REFUSALS } else { 0 },
            joined: Vec::new(),
            cut: Vec::new(),
            inner: Vec::new(),
        }
    }

    /// The cell at each end of an edge, and its direction along it.
    fn ends(&self, edge: usize) -> [(usize, usize); 2] {
        let edge = self.components.graph.edges[edge];
        [0, 1].map(|end| (self.sites.cell(edge.ends()[end]), 2 * usize::from(edge.axis) + end))
    }

    /// Lists the undecided edges that the changed cells have decided.
    fn find_decided_edges(&mut self, wave: &Wave, changed: &[u32]) {
        self.joined.clear();
        self.cut.clear();
        for site in changed.iter().flat_map(|&cell| self.sites.of_cell(cell as usize)) {
            for (edge, other) in self.components.graph.around(site) {
                if self.components.edge_state(wave, edge) != UNDECIDED {
                    continue;
                }
                let states = [site, other].map(|site| self.sites.state(wave, site));
                let ends = self.ends(edge);
                let sides = || {
                    let of = |sides: &'a JoiningSides| ends.map(|(cell, to)| (wave.domain(cell), &sides.patterns[to]));
                    self.rules.sides.map(of).into_iter().flatten()
                };
                if states.contains(&OUTSIDE) || sides().any(|(domain, joining)| bits::is_disjoint(domain, joining)) {
                    self.cut.push(edge);
                } else if states == [INSIDE; 2] && sides().all(|(domain, joining)| bits::is_subset(domain, joining)) {
                    self.joined.push(edge);
                }
            }
        }
    }

    fn apply_joins(&mut self, wave: &mut Wave) -> Result<(), Conflict> {
        self.inner.clear();
        for &edge in &self.joined {
            if self.components.edge_state(wave, edge) == UNDECIDED {
                let renamed = self.components.join(wave, edge, &mut self.inner);
                self.splits.steps += renamed;
                if renamed == 0 && self.rules.forbids_loops {
                    return Err(Conflict);
                }
            }
        }
        let Some(sides) = self.rules.sides.filter(|_| self.rules.forbids_loops) else { return Ok(()) };
        for &edge in &self.inner {
            let [first, second] = self.ends(edge);
            for ((cell, direction), (other, back)) in [(first, second), (second, first)] {
                if sides.is_matched[direction] || bits::is_subset(wave.domain(other), &sides.patterns[back]) {
                    wave.remove(cell, &sides.patterns[direction])?;
                }
            }
        }
        Ok(())
    }

    /// `needs_full_walk` says that the cuts need no test one by one, since everything will be walked after them.
    fn apply_cuts(&mut self, wave: &mut Wave, mut needs_full_walk: bool) -> Result<(), Conflict> {
        let inside = wave.state(self.totals, INSIDE);
        for index in 0..self.cut.len() {
            let edge = self.cut[index];
            if self.components.edge_state(wave, edge) != UNDECIDED {
                continue;
            }
            self.components.cut(wave, edge);
            let edge = self.components.graph.edges[edge];
            let has_way_round = edge.faces.is_some_and(|faces| self.splits.merge_faces(wave, faces));
            if has_way_round || inside == 0 || needs_full_walk {
                continue;
            }
            edge.ends().into_iter().try_for_each(|site| self.last_exit(site, wave).map(drop))?;
            if let Some(part) = self.splits.smaller_part(wave, &self.components, edge.ends()) {
                let inside_part = part.iter().filter(|&&site| self.sites.state(wave, site) == INSIDE).count();
                let open: Vec<_> = part.iter().copied().filter(|&site| self.sites.state(wave, site) == OPEN).collect();
                if inside_part == 0 {
                    self.rule_out(&open, wave)?;
                } else if inside_part < inside {
                    return Err(Conflict);
                } else {
                    self.check_spread(wave.state(self.totals, OPEN) - open.len())?;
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
        self.check_spread(open_sites.len())?;
        open_sites.iter().try_for_each(|&site| self.sites.force(wave, site, OUTSIDE))
    }

    fn check_spread(&mut self, ruled_out: usize) -> Result<(), Conflict> {
        if self.refusals_left > 0 && self.max_ruled_out.is_some_and(|most| ruled_out > most) {
            self.refusals_left -= 1;
            return Err(Conflict);
        }
        Ok(())
    }

    /// The edge that a site's component must take to reach the others, if just one is left.
    fn last_exit(&self, site: usize, wave: &Wave) -> Result<Option<usize>, Conflict> {
        let component = self.components.of(wave, site);
        let is_everything = self.components.size(wave, component) == wave.state(self.totals, INSIDE);
        if self.sites.state(wave, site) != INSIDE || is_everything {
            return Ok(None);
        }
        if self.components.exit_count(wave, component) == 0 {
            return Err(Conflict);
        }
        Ok(self.components.only_exit(wave, component))
    }

    fn take_last_exits(&self, wave: &mut Wave) -> Result<(), Conflict> {
        let edges = &self.components.graph.edges;
        for site in self.joined.iter().chain(&self.cut).flat_map(|&edge| edges[edge].ends()) {
            let Some(exit) = self.last_exit(site, wave)? else { continue };
            edges[exit].ends().into_iter().try_for_each(|site| self.sites.force(wave, site, INSIDE))?;
            if let Some(sides) = self.rules.sides {
                self.ends(exit).into_iter().try_for_each(|(cell, to)| wave.keep(cell, &sides.patterns[to]))?;
            }
        }
        Ok(())
    }
}

impl Constraint for Network<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        self.splits.steps = 0;
        let [now_inside, now_outside] = self.sites.update(wave, changed);
        let open = wave.state(self.totals, OPEN) - now_inside - now_outside;
        let inside = wave.state(self.totals, INSIDE) + now_inside;
        if now_inside + now_outside > 0 {
            wave.set_state(self.totals, OPEN, open);
            wave.set_state(self.totals, INSIDE, inside);
        }
        if self.rules.forbids_empty && open + inside == 0 {
            return Err(Conflict);
        }
        self.find_decided_edges(wave, changed);
        self.apply_joins(wave)?;
        // Until something is inside, the graph may split freely.
        self.apply_cuts(wave, inside > 0 && inside == now_inside)?;
        self.max_ruled_out.get_or_insert((open + inside) / SPREAD_SHARE);
        self.take_last_exits(wave)
    }

    fn cost(&self) -> usize {
        8 * (self.splits.steps + self.joined.len() + self.cut.len())
    }
}
