//! A complete search for joinings, as a SAT problem over a board's neighbour lists. It knows no geometry.
//!
//! There is a variable for each edge, and each node's flow is in binary. Each bend has a variable too: a taut joining
//! is mostly settled by its bends, so clauses learnt about them prove uniqueness sooner.

use super::graph::{Bend, Graph};
use super::outcome::Outcome;
use crate::logic::sat::{Lit, Sat};
use crate::wfc::{Budget, Stop};

/// What a prover looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// A joining that uses every node.
    Solution,
    /// A solution that is taut too. If there is one, this finds it much sooner.
    TautSolution,
    /// A joining that may leave nodes empty, and has no detour that is easily cut short. Every joining can be pulled
    /// into such a one, and unless it was one already, that leaves a node empty.
    TautJoining,
}

pub struct Prover<'a> {
    graph: &'a Graph,
    goal: Goal,
    sat: Sat<'a>,
    /// For each edge.
    links: Vec<Lit>,
    /// For each node, whether a path runs through it.
    is_used: Vec<Lit>,
}

impl<'a> Prover<'a> {
    /// It gives up after this many `conflicts` in all.
    pub fn new(graph: &'a Graph, goal: Goal, conflicts: u64, budget: &'a mut Budget) -> Self {
        let mut sat = Sat::new(budget);
        sat.limit_conflicts(conflicts);
        let links = graph.edges.iter().map(|_| sat.variable()).collect();
        let must_be_used = |dot: &Option<u16>| goal != Goal::TautJoining || dot.is_some();
        let is_used = graph
            .dots
            .iter()
            .map(|dot| if must_be_used(dot) { sat.constant(true) } else { sat.consequence() })
            .collect();
        let mut prover = Self { graph, goal, sat, links, is_used };
        prover.count_links();
        if goal != Goal::Solution {
            let bends_at = |node: usize| if graph.dots[node].is_some() { Vec::new() } else { graph.bends(node) };
            let bends: Vec<_> = (0..graph.dots.len()).map(bends_at).collect();
            prover.pull_bends_taut(&bends);
            prover.forbid_dips(&bends);
            prover.forbid_triangles();
        }
        prover.carry_flows();
        prover
    }

    fn count_links(&mut self) {
        for (node, around) in self.graph.neighbours.iter().enumerate() {
            let links: Vec<_> = around.iter().map(|next| self.links[next.edge]).collect();
            if self.graph.dots[node].is_some() {
                self.sat.exactly_one(&links);
                continue;
            }
            for (index, &link) in links.iter().enumerate() {
                let others = links.iter().copied().filter(|&other| other != link);
                self.sat.any(others.chain([!self.is_used[node]]));
                self.sat.any([!link, self.is_used[node]]);
                for (place, &second) in links[..index].iter().enumerate() {
                    links[..place].iter().for_each(|&third| self.sat.any([!link, !second, !third]));
                }
            }
        }
    }

    fn carry_flows(&mut self) {
        let graph = self.graph;
        let flows = graph.dots.iter().flatten().max().map_or(0, |last| last + 1);
        for bit in 0..flows.next_power_of_two().ilog2() {
            let value = |dot: &Option<u16>| match dot {
                Some(flow) => self.sat.constant(flow >> bit & 1 == 1),
                None => self.sat.consequence(),
            };
            let bits: Vec<_> = graph.dots.iter().map(value).collect();
            for (&[one, other], &link) in graph.edges.iter().zip(&self.links) {
                self.sat.any([!link, !bits[one], bits[other]]);
                self.sat.any([!link, bits[one], !bits[other]]);
            }
        }
    }

    /// A U-turn can be cut short. A bend can be flipped into an empty opposite node, and only the form through the
    /// later node is kept. So a bend wraps a dot or another bend, or else opens onto an earlier, empty node.
    fn pull_bends_taut(&mut self, bends: &[Vec<Bend>]) {
        let variables: Vec<Vec<_>> =
            bends.iter().map(|here| here.iter().map(|_| self.sat.consequence()).collect()).collect();
        for (corner, here) in bends.iter().enumerate() {
            for (bend, &is_bent) in here.iter().zip(&variables[corner]) {
                let arms = bend.arms.map(|arm| self.links[arm.edge]);
                self.sat.any([!arms[0], !arms[1], is_bent]);
                for (arm, far_side) in arms.into_iter().zip(bend.far_sides) {
                    self.sat.any([!is_bent, arm]);
                    self.sat.any([!is_bent, !self.links[far_side]]);
                }
                let is_inside_used = self.is_used[bend.opposite];
                let may_be_empty = bend.opposite < corner;
                if !may_be_empty {
                    self.sat.any([!is_bent, is_inside_used]);
                }
                // This follows from the rest, but in one step it makes for shorter learnt clauses.
                let is_only_way = |inner: &Bend| {
                    self.graph.neighbours[bend.opposite].len() == 4
                        && inner.arms.iter().all(|arm| !bend.far_sides.contains(&arm.edge))
                };
                if let Some(inner) = bends[bend.opposite].iter().position(is_only_way) {
                    let wraps = [!is_bent, variables[bend.opposite][inner]];
                    self.sat.any(wraps.into_iter().chain(may_be_empty.then_some(!is_inside_used)));
                }
            }
        }
    }

    /// A path that steps aside, runs along empty nodes and steps back can be cut short through them. On a square grid
    /// in reading order, the dips chosen here go down, right and up; the rule for bends leaves no others.
    fn forbid_dips(&mut self, bends: &[Vec<Bend>]) {
        // For each node: a neighbour that is empty and could be reached by a shortcut, and whether that is so.
        let mut arrivals: Vec<Vec<(usize, Lit)>> = vec![Vec::new(); bends.len()];
        for (corner, here) in bends.iter().enumerate() {
            for bend in here {
                let [aside, onwards] = bend.arms;
                if onwards.node < corner || aside.node + onwards.node >= 2 * corner {
                    continue;
                }
                let earlier = arrivals[corner].iter().filter(|&&(beside, _)| beside == aside.node);
                let starts: Vec<_> = earlier.map(|&(_, is_in_dip)| is_in_dip).chain([self.links[aside.edge]]).collect();
                let runs_on = self.links[onwards.edge];
                let is_in_dip = self.sat.consequence();
                for start in starts {
                    self.sat.any([!start, !runs_on, !self.links[bend.far_sides[1]]]);
                    self.sat.any([!start, !runs_on, self.is_used[bend.opposite], is_in_dip]);
                }
                arrivals[onwards.node].push((bend.opposite, is_in_dip));
            }
        }
    }

    /// A path round two sides of a triangle, as between hexes, can be cut short.
    fn forbid_triangles(&mut self) {
        let neighbours = &self.graph.neighbours;
        for around in neighbours {
            for (index, one) in around.iter().enumerate() {
                for other in &around[..index] {
                    if neighbours[one.node].iter().any(|next| next.node == other.node) {
                        self.forbid(&[one.edge, other.edge]);
                    }
                }
            }
        }
    }

    /// Rules out every joining that lacks this edge.
    pub fn require(&mut self, edge: usize) {
        self.sat.any([self.links[edge]]);
    }

    /// Rules out every joining that has all these edges.
    pub fn forbid(&mut self, edges: &[usize]) {
        self.sat.any(edges.iter().map(|&edge| !self.links[edge]));
    }

    /// The edges of a joining that has not been forbidden.
    pub fn find(&mut self) -> Result<Outcome<Vec<usize>>, Stop> {
        loop {
            match self.sat.solve(&[])? {
                Some(true) => {}
                Some(false) => return Ok(Outcome::Exhausted),
                None => return Ok(Outcome::GaveUp),
            }
            let (paths, loops) = self.graph.trace(self.links.iter().map(|&link| self.sat.holds(link)).collect());
            if loops.is_empty() || self.goal == Goal::TautJoining {
                return Ok(Outcome::Found(paths));
            }
            loops.iter().for_each(|edges| self.forbid(edges));
        }
    }
}
