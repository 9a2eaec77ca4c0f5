//! The sites that hold something must make one network, or one tree.
//!
//! Each edge between two sites is undecided, joined or cut. The joined edges make `components`, which show a loop at
//! once, and a component with one exit left. The edges that are not cut must keep every inside site within reach, so each
//! cut is tested for whether it `splits` them. A part with nothing inside is then ruled out, and two parts with
//! something inside are a conflict (`cuts`). A new component is led to the others at once (`routes`), so such conflicts
//! are rare. No step walks the whole map, so the time grows about as the number of sites does.

mod components;
mod cuts;
mod graph;
mod routes;
mod splits;

use self::components::{Components, UNDECIDED};
use self::cuts::Spread;
pub use self::graph::{JoiningSides, NetworkGraph};
use self::routes::Routes;
use self::splits::Splits;
use super::sites::{INSIDE, OPEN, OUTSIDE, Sites};
use super::{Suggestion, Turn};
use crate::wfc::{Conflict, Constraint, ConstraintState, Wave, bits};

#[derive(Clone, Copy)]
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
    routes: Routes,
    /// How many sites are open, and how many inside.
    totals: ConstraintState,
    /// 1 for each site that a cut put out of reach. Further cuts there need no test.
    is_ruled_out: ConstraintState,
    spread: Spread,
    /// The sites that the current call found inside.
    filled: Vec<usize>,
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
            is_ruled_out: wave.add_state((0..sites.len()).map(|_| 0)),
            routes: Routes::new(wave, sites.len()),
            sites,
            rules,
            splits: Splits::new(wave, &components),
            components,
            spread: Spread::new(rules.spreads),
            filled: Vec::new(),
            joined: Vec::new(),
            cut: Vec::new(),
            inner: Vec::new(),
        }
    }

    fn inside(&self, wave: &Wave) -> usize {
        wave.state(self.totals, INSIDE)
    }

    /// Whether a site is inside, and the one that its component is named by.
    fn names_component(&self, wave: &Wave, site: usize) -> bool {
        self.components.of(wave, site) == site && self.sites.state(wave, site) == INSIDE
    }

    /// The cell at each end of an edge, and its direction along it.
    fn ends(&self, edge: usize) -> [(usize, usize); 2] {
        let edge = self.components.graph.edges[edge];
        let end = |end: usize| (self.sites.cell(edge.ends()[end]), 2 * usize::from(edge.axis) + end);
        [end(0), end(1)]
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
                let states = [self.sites.state(wave, site), self.sites.state(wave, other)];
                let mut is_cut = states.contains(&OUTSIDE);
                let mut is_joined = states == [INSIDE; 2];
                if let Some(sides) = self.rules.sides.filter(|_| !is_cut) {
                    for (cell, direction) in self.ends(edge) {
                        is_cut |= bits::is_disjoint(wave.domain(cell), &sides.patterns[direction]);
                        is_joined &= bits::is_subset(wave.domain(cell), &sides.patterns[direction]);
                    }
                }
                if is_cut {
                    self.cut.push(edge);
                } else if is_joined {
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

    /// The edge that a site's component must take to reach the others, if just one is left.
    fn last_exit(&self, site: usize, wave: &Wave) -> Result<Option<usize>, Conflict> {
        let component = self.components.of(wave, site);
        let is_everything = self.components.size(wave, component) == self.inside(wave);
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
        self.filled.clear();
        let mut now_outside = 0;
        self.sites.update_each(wave, changed, |site, state| match state {
            INSIDE => self.filled.push(site),
            _ => now_outside += 1,
        });
        for &site in &self.filled {
            self.components.add(wave, site);
            self.routes.add(wave, site);
        }
        let now_inside = self.filled.len();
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
        // The graph may have split before anything was inside.
        self.apply_cuts(wave, inside > 0 && inside == now_inside)?;
        self.spread.start_with(open + inside);
        self.take_last_exits(wave)
    }

    fn suggest(&mut self, wave: &mut Wave, turn: Turn<'_>) -> Option<Suggestion> {
        self.next_on_route(wave, turn)
    }

    fn cost(&self) -> usize {
        8 * (self.splits.steps + self.joined.len() + self.cut.len())
    }
}
