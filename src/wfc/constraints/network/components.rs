//! Which edges are decided, and the components that the joined ones make. It all lives in the wave.

use super::NetworkGraph;
use crate::wfc::{ConstraintState, Wave};

pub(super) const UNDECIDED: usize = 0;
pub(super) const JOINED: usize = 1;
pub(super) const CUT: usize = 2;

/// The numbers that each site has. They lie side by side, so that a large map costs one cache miss for a site.
#[derive(Clone, Copy)]
enum Field {
    /// The site that names its component. The last three fields are kept only there.
    Component,
    /// Each component's sites form a ring.
    Next,
    /// So do the sites of its rim: those with an undecided edge, and the one that names it.
    NextOnRim,
    PreviousOnRim,
    /// 0 until the site is inside.
    Size,
    ExitCount,
    /// The exclusive or of the exits' numbers, which is the exit itself when one is left.
    ExitSum,
}

const FIELDS: usize = Field::ExitSum as usize + 1;

/// A component's exits are the undecided edges that lead out of it. A site that is not inside is alone in its own.
pub(super) struct Components<'a> {
    pub graph: &'a NetworkGraph,
    edge_states: ConstraintState,
    fields: ConstraintState,
}

impl<'a> Components<'a> {
    pub fn new(wave: &mut Wave, graph: &'a NetworkGraph) -> Self {
        let alone = |site| -> [usize; FIELDS] { [site, site, site, site, 0, 0, 0] };
        Self {
            graph,
            edge_states: wave.add_state(graph.edges.iter().map(|_| UNDECIDED)),
            fields: wave.add_state((0..graph.sites()).flat_map(alone)),
        }
    }

    #[inline]
    fn get(&self, wave: &Wave, field: Field, site: usize) -> usize {
        wave.state(self.fields, site * FIELDS + field as usize)
    }

    #[inline]
    fn set(&self, wave: &mut Wave, field: Field, site: usize, value: usize) {
        wave.set_state(self.fields, site * FIELDS + field as usize, value);
    }

    /// Makes a component of a site that has just become inside.
    pub fn add(&self, wave: &mut Wave, site: usize) {
        let mut exit_count = 0;
        let mut exit_sum = 0;
        for (edge, other) in self.graph.around(site) {
            if other != site && self.edge_state(wave, edge) == UNDECIDED {
                exit_count += 1;
                exit_sum ^= edge;
            }
        }
        self.set(wave, Field::Size, site, 1);
        self.set(wave, Field::ExitCount, site, exit_count);
        self.set(wave, Field::ExitSum, site, exit_sum);
    }

    #[inline]
    pub fn edge_state(&self, wave: &Wave, edge: usize) -> usize {
        wave.state(self.edge_states, edge)
    }

    #[inline]
    pub fn of(&self, wave: &Wave, site: usize) -> usize {
        self.get(wave, Field::Component, site)
    }

    #[inline]
    pub fn next_on_rim(&self, wave: &Wave, site: usize) -> usize {
        self.get(wave, Field::NextOnRim, site)
    }

    pub fn size(&self, wave: &Wave, component: usize) -> usize {
        self.get(wave, Field::Size, component)
    }

    pub fn exit_count(&self, wave: &Wave, component: usize) -> usize {
        self.get(wave, Field::ExitCount, component)
    }

    pub fn only_exit(&self, wave: &Wave, component: usize) -> Option<usize> {
        (self.exit_count(wave, component) == 1).then(|| self.get(wave, Field::ExitSum, component))
    }

    pub fn cut(&self, wave: &mut Wave, edge: usize) {
        wave.set_state(self.edge_states, edge, CUT);
        let sites = self.graph.edges[edge].ends();
        let ends = [self.of(wave, sites[0]), self.of(wave, sites[1])];
        for component in ends {
            if ends[0] != ends[1] && self.size(wave, component) > 0 {
                self.set(wave, Field::ExitCount, component, self.exit_count(wave, component) - 1);
                self.set(wave, Field::ExitSum, component, self.get(wave, Field::ExitSum, component) ^ edge);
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
            site = self.get(wave, Field::Next, site);
        }
        for _ in 0..renamed {
            self.set(wave, Field::Component, site, large);
            site = self.get(wave, Field::Next, site);
        }
        let after_small = self.get(wave, Field::Next, small);
        self.set(wave, Field::Next, small, self.get(wave, Field::Next, large));
        self.set(wave, Field::Next, large, after_small);
        let after_small = self.next_on_rim(wave, small);
        self.link_on_rim(wave, small, self.next_on_rim(wave, large));
        self.link_on_rim(wave, large, after_small);
        let shared_exits = 1 + inner.len() - inner_before;
        let exit_count = self.exit_count(wave, small) + self.exit_count(wave, large) - 2 * shared_exits;
        self.set(wave, Field::ExitCount, large, exit_count);
        self.set(
            wave,
            Field::ExitSum,
            large,
            self.get(wave, Field::ExitSum, small) ^ self.get(wave, Field::ExitSum, large),
        );
        self.set(wave, Field::Size, large, self.size(wave, large) + renamed);
        renamed
    }

    fn link_on_rim(&self, wave: &mut Wave, site: usize, next: usize) {
        self.set(wave, Field::NextOnRim, site, next);
        self.set(wave, Field::PreviousOnRim, next, site);
    }

    /// Takes a site off its rim if it no longer belongs there. It is then a ring of its own.
    fn update_rim(&self, wave: &mut Wave, site: usize) {
        let next = self.next_on_rim(wave, site);
        let has_undecided_edge = || self.graph.around(site).any(|(edge, _)| self.edge_state(wave, edge) == UNDECIDED);
        if next != site && self.of(wave, site) != site && !has_undecided_edge() {
            self.link_on_rim(wave, self.get(wave, Field::PreviousOnRim, site), next);
            self.set(wave, Field::NextOnRim, site, site);
        }
    }
}
