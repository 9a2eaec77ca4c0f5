//! Which edges are decided, and the components that the joined ones make. It all lives in the wave.

use super::NetworkGraph;
use crate::wfc::{ConstraintState, Wave};

pub(super) const UNDECIDED: usize = 0;
pub(super) const JOINED: usize = 1;
pub(super) const CUT: usize = 2;

/// A component is named by one of its sites. Its exits are the undecided edges that lead out of it.
pub(super) struct Components<'a> {
    pub graph: &'a NetworkGraph,
    edge_states: ConstraintState,
    component_of: ConstraintState,
    /// Each component's sites form a ring.
    next_site: ConstraintState,
    /// So do the sites of its rim: those with an undecided edge, and the one that names it.
    next_on_rim: ConstraintState,
    previous_on_rim: ConstraintState,
    sizes: ConstraintState,
    exit_counts: ConstraintState,
    /// The exclusive or of the exits' numbers, which is the exit itself when one is left.
    exit_sums: ConstraintState,
}

impl<'a> Components<'a> {
    pub fn new(wave: &mut Wave, graph: &'a NetworkGraph) -> Self {
        let sites = || 0..graph.sites();
        let exits = |site| graph.around(site).filter(move |&(_, other)| other != site).map(|(edge, _)| edge);
        Self {
            graph,
            edge_states: wave.add_state(graph.edges.iter().map(|_| UNDECIDED)),
            component_of: wave.add_state(sites()),
            next_site: wave.add_state(sites()),
            next_on_rim: wave.add_state(sites()),
            previous_on_rim: wave.add_state(sites()),
            sizes: wave.add_state(sites().map(|_| 1)),
            exit_counts: wave.add_state(sites().map(|site| exits(site).count())),
            exit_sums: wave.add_state(sites().map(|site| exits(site).fold(0, |sum, edge| sum ^ edge))),
        }
    }

    #[inline]
    pub fn edge_state(&self, wave: &Wave, edge: usize) -> usize {
        wave.state(self.edge_states, edge)
    }

    #[inline]
    pub fn of(&self, wave: &Wave, site: usize) -> usize {
        wave.state(self.component_of, site)
    }

    #[inline]
    pub fn next_on_rim(&self, wave: &Wave, site: usize) -> usize {
        wave.state(self.next_on_rim, site)
    }

    pub fn size(&self, wave: &Wave, component: usize) -> usize {
        wave.state(self.sizes, component)
    }

    pub fn exit_count(&self, wave: &Wave, component: usize) -> usize {
        wave.state(self.exit_counts, component)
    }

    pub fn only_exit(&self, wave: &Wave, component: usize) -> Option<usize> {
        (self.exit_count(wave, component) == 1).then(|| wave.state(self.exit_sums, component))
    }

    pub fn cut(&self, wave: &mut Wave, edge: usize) {
        wave.set_state(self.edge_states, edge, CUT);
        let sites = self.graph.edges[edge].ends();
        let ends = [self.of(wave, sites[0]), self.of(wave, sites[1])];
        if ends[0] != ends[1] {
            for component in ends {
                wave.set_state(self.exit_counts, component, self.exit_count(wave, component) - 1);
                wave.set_state(self.exit_sums, component, wave.state(self.exit_sums, component) ^ edge);
            }
        }
        sites.into_iter().for_each(|site| self.update_rim(wave, site));
    }

    /// Returns how many sites were renamed, which is 0 if the edge closes a loop. Adds to `inner` the undecided edges
    /// that now have both ends in one component.
    pub fn join(&self, wave: &mut Wave, edge: usize, inner: &mut Vec<usize>) -> usize {
        wave.set_state(self.edge_states, edge, JOINED);
        let sites = self.graph.edges[edge].ends();
        let mut ends = [self.of(wave, sites[0]), self.of(wave, sites[1])];
        ends.sort_by_key(|&component| self.size(wave, component));
        let [small, large] = ends;
        let renamed = if small == large { 0 } else { self.merge(wave, small, large, inner) };
        [sites[0], sites[1], small].into_iter().for_each(|site| self.update_rim(wave, site));
        renamed
    }

    /// The smaller component takes the other's name, so no site is renamed more than log n times.
    fn merge(&self, wave: &mut Wave, small: usize, large: usize, inner: &mut Vec<usize>) -> usize {
        let renamed = self.size(wave, small);
        let inner_before = inner.len();
        let mut site = small;
        for _ in 0..renamed {
            let is_inner = |&(edge, other): &(usize, usize)| {
                self.edge_state(wave, edge) == UNDECIDED && self.of(wave, other) == large
            };
            inner.extend(self.graph.around(site).filter(is_inner).map(|(edge, _)| edge));
            site = wave.state(self.next_site, site);
        }
        for _ in 0..renamed {
            wave.set_state(self.component_of, site, large);
            site = wave.state(self.next_site, site);
        }
        let after_small = wave.state(self.next_site, small);
        wave.set_state(self.next_site, small, wave.state(self.next_site, large));
        wave.set_state(self.next_site, large, after_small);
        let after_small = self.next_on_rim(wave, small);
        self.link_on_rim(wave, small, self.next_on_rim(wave, large));
        self.link_on_rim(wave, large, after_small);
        let shared_exits = 1 + inner.len() - inner_before;
        let exit_count = self.exit_count(wave, small) + self.exit_count(wave, large) - 2 * shared_exits;
        wave.set_state(self.exit_counts, large, exit_count);
        wave.set_state(self.exit_sums, large, wave.state(self.exit_sums, small) ^ wave.state(self.exit_sums, large));
        wave.set_state(self.sizes, large, self.size(wave, large) + renamed);
        renamed
    }

    fn link_on_rim(&self, wave: &mut Wave, site: usize, next: usize) {
        wave.set_state(self.next_on_rim, site, next);
        wave.set_state(self.previous_on_rim, next, site);
    }

    /// Takes a site off its rim if it no longer belongs there. It is then a ring of its own.
    fn update_rim(&self, wave: &mut Wave, site: usize) {
        let next = self.next_on_rim(wave, site);
        let has_undecided_edge = || self.graph.around(site).any(|(edge, _)| self.edge_state(wave, edge) == UNDECIDED);
        if next != site && self.of(wave, site) != site && !has_undecided_edge() {
            self.link_on_rim(wave, wave.state(self.previous_on_rim, site), next);
            wave.set_state(self.next_on_rim, site, site);
        }
    }
}
