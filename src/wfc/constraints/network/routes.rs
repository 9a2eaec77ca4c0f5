//! Leads each stray component to the rest of the network by a shortest route, one cell at a time.
//!
//! An edge may look possible though no filling can use it, so a component that is left to chance can fail in its last
//! gap, long after the choices at fault. Refilling that patch breaks the network into more pieces, which fail as often.
//! Joining each piece first, while the cells round it are still open, ends that.

use super::components::UNDECIDED;
use super::{JoiningSides, Network};
use crate::wfc::constraints::sites::INSIDE;
use crate::wfc::constraints::{Suggestion, Turn};
use crate::wfc::{ConstraintState, Wave, bits};

/// Outside a refill, a larger component is left to chance, as is one whose route takes more steps than this to find.
/// That bounds the work for each cell, and keeps long roads from running straight.
const MAX_STRAY: usize = 64;
const MAX_STEPS: usize = 512;

/// In `Routes::header`: one more than a site of the main component, or 0 until routing begins; and the stack's length.
const MAIN: usize = 0;
const LENGTH: usize = 1;

pub(super) struct Routes {
    header: ConstraintState,
    /// A stack of the sites that may belong to a stray component.
    strays: ConstraintState,
    /// The last search to take each edge, forwards and backwards.
    taken_by: Vec<u64>,
    searches: u64,
}

/// A step along an edge, into `site`.
#[derive(Clone, Copy)]
struct Step {
    site: usize,
    direction: usize,
    /// The site and the direction by which the route left its component.
    first: (usize, usize),
}

impl Routes {
    pub fn new(wave: &mut Wave, sites: usize) -> Self {
        let strays = wave.add_state((0..sites).map(|_| 0));
        Self { header: wave.add_state([0, 0]), strays, taken_by: Vec::new(), searches: 0 }
    }

    /// Stacks an inside site, once routing has begun.
    pub fn add(&self, wave: &mut Wave, site: usize) {
        if wave.state(self.header, MAIN) > 0 {
            let length = wave.state(self.header, LENGTH);
            wave.set_state(self.strays, length, site);
            wave.set_state(self.header, LENGTH, length + 1);
        }
    }
}

impl Network<'_> {
    pub(super) fn next_on_route(&mut self, wave: &mut Wave, turn: Turn<'_>) -> Option<Suggestion> {
        let header = self.routes.header;
        let main = self.main_component(wave)?;
        while let Some(last) = wave.state(header, LENGTH).checked_sub(1) {
            let component = self.components.of(wave, wave.state(self.routes.strays, last));
            let is_stray = component != main && (turn.is_refill || self.components.size(wave, component) <= MAX_STRAY);
            let max_steps = if turn.is_refill { usize::MAX } else { MAX_STEPS };
            let first = is_stray.then(|| self.first_step(wave, component, max_steps)).flatten();
            let suggestion = first.and_then(|(site, direction)| self.take_step(wave, site, direction));
            if let Some(suggestion) = suggestion.filter(|suggestion| turn.set_aside.get(suggestion.cell) != Some(&true))
            {
                return Some(suggestion);
            }
            wave.set_state(header, LENGTH, last);
        }
        None
    }

    /// When routing begins, the largest component becomes the main one, and the others are stacked.
    fn main_component(&mut self, wave: &mut Wave) -> Option<usize> {
        if self.inside(wave) > 0 && wave.state(self.routes.header, MAIN) == 0 {
            self.splits.steps += self.sites.len();
            let components: Vec<_> = (0..self.sites.len()).filter(|&site| self.names_component(wave, site)).collect();
            let largest = components.iter().max_by_key(|&&component| self.components.size(wave, component))?;
            wave.set_state(self.routes.header, MAIN, largest + 1);
            components.iter().for_each(|&component| self.routes.add(wave, component));
        }
        wave.state(self.routes.header, MAIN).checked_sub(1).map(|site| self.components.of(wave, site))
    }

    /// Where a shortest route to any other component leaves this one. A route crosses a cell only between two sides
    /// that one of its patterns joins.
    fn first_step(&mut self, wave: &Wave, component: usize, max_steps: usize) -> Option<(usize, usize)> {
        self.routes.searches += 1;
        self.routes.taken_by.resize(2 * self.components.graph.edges.len(), 0);
        let mut steps = Vec::new();
        let mut site = component;
        loop {
            self.add_steps(wave, site, None, &mut steps);
            site = self.components.next_on_rim(wave, site);
            if site == component {
                break;
            }
        }
        let mut done = 0;
        while let Some(&step) = steps.get(done).filter(|_| done < max_steps) {
            done += 1;
            if self.sites.state(wave, step.site) != INSIDE {
                self.add_steps(wave, step.site, Some(step), &mut steps);
            } else if self.components.of(wave, step.site) != component {
                return Some(step.first);
            }
        }
        None
    }

    fn add_steps(&mut self, wave: &Wave, from: usize, before: Option<Step>, steps: &mut Vec<Step>) {
        self.splits.steps += 1;
        let domain = wave.domain(self.sites.cell(from));
        for (edge, site, direction) in self.components.graph.directed(from) {
            let can_cross = |(sides, before): (&JoiningSides, Step)| {
                let both = sides.patterns[before.direction ^ 1].iter().zip(&sides.patterns[direction]);
                direction != before.direction ^ 1
                    && both.zip(domain).any(|((entry, exit), word)| entry & exit & word != 0)
            };
            let taken_by = &mut self.routes.taken_by[2 * edge + direction % 2];
            let is_new = *taken_by != self.routes.searches && self.components.edge_state(wave, edge) == UNDECIDED;
            if is_new && self.rules.sides.zip(before).is_none_or(can_cross) {
                *taken_by = self.routes.searches;
                steps.push(Step { site, direction, first: before.map_or((from, direction), |before| before.first) });
            }
        }
    }

    /// The choice that brings the edge from `site` in that direction nearer to being joined.
    fn take_step(&self, wave: &Wave, site: usize, direction: usize) -> Option<Suggestion> {
        let (_, next, _) = self.components.graph.directed(site).find(|link| link.2 == direction)?;
        [(site, direction), (next, direction ^ 1)].into_iter().find_map(|(site, direction)| {
            let cell = self.sites.cell(site);
            let joining = self.rules.sides.map_or(self.sites.patterns(site), |sides| &sides.patterns[direction]);
            let patterns: Vec<_> =
                wave.domain(cell).iter().zip(joining).map(|(word, joining)| word & joining).collect();
            (bits::count(&patterns) > 0 && patterns != wave.domain(cell)).then_some(Suggestion { cell, patterns })
        })
    }
}
