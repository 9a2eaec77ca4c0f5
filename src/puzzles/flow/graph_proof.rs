//! Any board's graph as a SAT problem: a variable for each edge, and each node's flow in binary.

use super::graph::{Graph, Links};
use crate::family::Solutions;
use crate::logic::sat::{Lit, Sat};
use crate::wfc::{Budget, Stop};

/// The effort spent on counting once a solution is found: conflicts, times the board's nodes.
/// It is not a timeout, so that a board always gets the same answer.
const COUNTING_EFFORT: usize = 6_000_000;

/// Whether `links`, which fill the board, are the only way to join the pairs, even leaving cells empty.
pub fn is_only_joining(graph: &Graph, links: &[bool], budget: &mut Budget) -> Result<bool, Stop> {
    Ok(other_joining(graph, links, budget)?.is_none())
}

/// A way to join the pairs other than `links`, which fill the board. It may leave cells empty.
pub fn other_joining(graph: &Graph, links: &[bool], budget: &mut Budget) -> Result<Option<Links>, Stop> {
    Ok(Formula::new(graph, Joining::Loose, budget).without(links).find(&[])?.flatten())
}

/// A solution, by the players' rule, that has the `drawn` edges.
pub fn complete(graph: &Graph, drawn: &[usize], budget: &mut Budget) -> Result<Option<Links>, Stop> {
    if !can_be_filled(graph) {
        return Ok(None);
    }
    if let Some(links) = Formula::new(graph, Joining::FullAndTaut, budget).find(drawn)?.flatten() {
        return Ok(Some(links));
    }
    // Pairs that cannot be joined at all are much the quicker proof that there is no solution.
    if Formula::new(graph, Joining::Loose, budget).find(&[])?.flatten().is_none() {
        return Ok(None);
    }
    Ok(Formula::new(graph, Joining::Full, budget).find(drawn)?.flatten())
}

/// How many solutions there are by the players' rule, and one of them.
pub fn count(graph: &Graph, budget: &mut Budget) -> Result<(Solutions, Option<Links>), Stop> {
    let Some(links) = complete(graph, &[], budget)? else { return Ok((Solutions::None, None)) };
    for joining in [Joining::Loose, Joining::Full] {
        let mut formula = Formula::new(graph, joining, budget).without(&links);
        formula.sat.limit_conflicts((COUNTING_EFFORT / graph.nodes.len()) as u64);
        match formula.find(&[])? {
            None => return Ok((Solutions::AtLeastOne, Some(links))),
            Some(None) => return Ok((Solutions::Unique, Some(links))),
            Some(Some(_)) => {}
        }
    }
    Ok((Solutions::Multiple, Some(links)))
}

/// Where every edge joins a light and a dark square of a chequerboard, the two colours of a full board have as many
/// links. A SAT solver is very slow to find that out.
fn can_be_filled(graph: &Graph) -> bool {
    let is_dark = |node: usize| {
        let point = graph.size.point(graph.nodes[node].cell);
        (point.0 + point.1) % 2 == 1
    };
    let links_on = |colour| -> usize {
        (0..graph.nodes.len()).filter(|&node| is_dark(node) == colour).map(|node| graph.nodes[node].degree).sum()
    };
    links_on(true) == links_on(false) || graph.edges.iter().any(|&[one, other]| is_dark(one) == is_dark(other))
}

/// Which joinings of the pairs count.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joining {
    /// The players' rule: any that fills the board.
    Full,
    /// One that fills the board with no U-turn. If there is one, this finds it much sooner.
    FullAndTaut,
    /// Any at all, even with cells left empty; but only its taut form, see [`Formula::forbid_slack`].
    Loose,
}

struct Formula<'a> {
    graph: &'a Graph,
    joining: Joining,
    sat: Sat<'a>,
    /// For each edge.
    links: Vec<Lit>,
}

impl<'a> Formula<'a> {
    fn new(graph: &'a Graph, joining: Joining, budget: &'a mut Budget) -> Self {
        let mut sat = Sat::new(budget);
        let links = graph.edges.iter().map(|_| sat.variable()).collect();
        let mut formula = Self { graph, joining, sat, links };
        let used: Vec<_> = (0..graph.nodes.len()).map(|node| formula.count_links(node)).collect();
        if joining != Joining::Full {
            (0..graph.nodes.len()).for_each(|node| formula.forbid_slack(node, &used));
        }
        formula.carry_flows();
        formula
    }

    /// Gives a node its number of links, and returns whether a path uses it.
    fn count_links(&mut self, node: usize) -> Lit {
        let links: Vec<_> = self.graph.exits(node).map(|(_, exit)| self.links[exit.edge as usize]).collect();
        let degree = self.graph.nodes[node].degree;
        if degree == 1 {
            self.sat.exactly_one(&links);
        }
        if degree < 2 {
            return self.sat.constant(degree == 1);
        }
        let used = if self.joining == Joining::Loose { self.sat.consequence() } else { self.sat.constant(true) };
        self.sat.any(links.iter().copied().chain([!used]));
        for (index, &link) in links.iter().enumerate() {
            self.sat.any([!link, used]);
            self.sat.any(links.iter().copied().filter(|&other| other != link).chain([!used]));
            for (second, &other) in links[..index].iter().enumerate() {
                links[..second].iter().for_each(|&third| self.sat.any([!link, !other, !third]));
            }
        }
        used
    }

    /// A path round all but one side of a triangle or a square can be cut short, and one round two sides of a square
    /// can be pushed into the fourth corner if that is empty and has the higher number. Each change leaves a cell
    /// empty, so none turns a rival into a solution that fills the board, and they cannot go on for ever. If there is
    /// a rival, then, there is one that allows none of them.
    fn forbid_slack(&mut self, corner: usize, used: &[Lit]) {
        let graph = self.graph;
        let exits = |node| graph.exits(node).map(|(_, exit)| (exit.node as usize, self.links[exit.edge as usize]));
        for (index, (one, to_one)) in exits(corner).enumerate().filter(|_| graph.nodes[corner].degree == 2) {
            for (other, to_other) in exits(corner).take(index) {
                for (fourth, from_one) in exits(one).filter(|&(fourth, _)| fourth != corner) {
                    if fourth == other {
                        self.sat.any([!to_one, !to_other]);
                    } else if let Some((_, from_other)) = exits(other).find(|&(next, _)| next == fourth) {
                        self.sat.any([!to_one, !to_other, !from_one]);
                        self.sat.any([!to_one, !to_other, !from_other]);
                        if fourth > corner {
                            self.sat.any([!to_one, !to_other, used[fourth]]);
                        }
                    }
                }
            }
        }
    }

    fn carry_flows(&mut self) {
        for bit in 0..self.graph.dots.len().next_power_of_two().ilog2() {
            let nodes = self.graph.nodes.iter();
            let bits: Vec<_> = nodes
                .map(|node| match node.dot {
                    Some(flow) => self.sat.constant(flow >> bit & 1 == 1),
                    None => self.sat.consequence(),
                })
                .collect();
            for (&[here, there], &link) in self.graph.edges.iter().zip(&self.links) {
                self.sat.any([!link, !bits[here], bits[there]]);
                self.sat.any([!link, bits[here], !bits[there]]);
            }
        }
    }

    fn without(mut self, known: &[bool]) -> Self {
        self.sat.any(self.links.iter().zip(known).filter(|&(_, &is_linked)| is_linked).map(|(&link, _)| !link));
        self
    }

    /// A joining with no closed loop that has the `drawn` edges. The outer `None` means it gave up.
    fn find(&mut self, drawn: &[usize]) -> Result<Option<Option<Links>>, Stop> {
        let assumed: Vec<_> = drawn.iter().map(|&edge| self.links[edge]).collect();
        loop {
            match self.sat.solve(&assumed)? {
                Some(true) => {}
                answer => return Ok(answer.map(|_| None)),
            }
            let mut left: Links = self.links.iter().map(|&link| self.sat.holds(link)).collect();
            let mut paths = vec![false; left.len()];
            for &[dot, _] in &self.graph.dots {
                self.remove_path(dot, &mut left).into_iter().for_each(|edge| paths[edge] = true);
            }
            // Where cells may stay empty, loops can simply be dropped.
            if self.joining == Joining::Loose || !left.contains(&true) {
                return Ok(Some(Some(paths)));
            }
            for node in 0..self.graph.nodes.len() {
                let closed_loop = self.remove_path(node, &mut left);
                if !closed_loop.is_empty() {
                    self.sat.any(closed_loop.into_iter().map(|edge| !self.links[edge]));
                }
            }
        }
    }

    /// Follows the links in `left` from `node` as far as they go, removing them and returning their edges.
    fn remove_path(&self, mut node: usize, left: &mut [bool]) -> Vec<usize> {
        let mut edges = Vec::new();
        while let Some((_, exit)) = self.graph.exits(node).find(|(_, exit)| left[exit.edge as usize]) {
            left[exit.edge as usize] = false;
            edges.push(exit.edge as usize);
            node = exit.node as usize;
        }
        edges
    }
}
