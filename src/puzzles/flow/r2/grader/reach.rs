//! Which flows can still reach each cell.

use super::solver_state::{Mark, SolverState};
use super::standard_board::{count, each};
use super::techniques::{CUT_OFF, DEAD_POCKET};
use crate::family::Technique;

/// A set of flows, as bits. All the flows from the last bit on share it.
type Flows = u64;
const SHARED: Flows = 1 << (Flows::BITS - 1);

fn only(flow: u16) -> Flows {
    1 << u32::from(flow).min(Flows::BITS - 1)
}

#[derive(Default)]
pub struct Reach {
    /// The nodes that are linked to no dot yet.
    loose: Vec<usize>,
    /// For each piece, the flows that it lies beside and so is no part of.
    barred: Vec<Flows>,
    /// For each node, the flows that can come to it from their first end, and from their second.
    arrivals: Vec<[Flows; 2]>,
    /// For each node, the flows that can pass through it.
    flows: Vec<Flows>,
}

impl Reach {
    /// Works out the flows of each cell, and says what is wrong if a pair or a cell is left out.
    pub fn fault(&mut self, state: &SolverState, ends: &[[usize; 2]]) -> Option<&'static Technique> {
        self.bar(state);
        self.spread(state, ends);
        self.trim(state);
        let is_stuck = |&end: &usize| {
            let node = &state.image.nodes[end];
            each(state.marks[end].open).all(|direction| self.flows[node.next(direction)] & self.flows[end] == 0)
        };
        if ends.iter().flatten().any(is_stuck) {
            return Some(&CUT_OFF);
        }
        self.loose.iter().any(|&node| self.flows[node] == 0).then_some(&DEAD_POCKET)
    }

    /// After `fault`, the open links between cells that have no flow in common.
    pub fn useless_links(&self, state: &SolverState) -> Vec<Mark> {
        let mut useless = Vec::new();
        for (node, place) in state.image.nodes.iter().enumerate() {
            for direction in each(state.marks[node].open) {
                let next = place.next(direction);
                if node < next && self.flows[node] & self.flows[next] == 0 {
                    useless.push(Mark { node, direction, is_drawn: false });
                }
            }
        }
        useless
    }

    fn bar(&mut self, state: &SolverState) {
        let nodes = &state.image.nodes;
        self.loose.clear();
        self.loose.extend((0..nodes.len()).filter(|&node| !state.is_flow(state.marks[node].piece)));
        self.barred.clear();
        self.barred.resize(nodes.len() + state.image.dots.len(), 0);
        for &node in self.loose.iter().filter(|_| state.keeps_apart) {
            let marks = state.marks[node];
            for direction in each(nodes[node].exits & !marks.open & !marks.drawn) {
                let beside = state.marks[nodes[node].next(direction)].piece;
                if state.is_flow(beside) {
                    self.barred[usize::from(marks.piece)] |= only(beside) & !SHARED;
                }
            }
        }
    }

    fn spread(&mut self, state: &SolverState, ends: &[[usize; 2]]) {
        self.arrivals.clear();
        self.arrivals.resize(state.marks.len(), [0, 0]);
        for &[first, second] in ends {
            self.arrivals[first][0] = only(state.marks[first].piece);
            self.arrivals[second][1] = only(state.marks[second].piece);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &node in &self.loose {
                let (marks, place) = (state.marks[node], &state.image.nodes[node]);
                let (mut first, mut second) = (0, 0);
                for direction in each(marks.open | marks.drawn) {
                    let beside = self.arrivals[place.next(direction)];
                    first |= beside[0];
                    second |= beside[1];
                }
                let allowed = !self.barred[usize::from(marks.piece)];
                let arrivals = [first & allowed, second & allowed];
                has_changed |= std::mem::replace(&mut self.arrivals[node], arrivals) != arrivals;
            }
            // Sweeping back and forth carries a flow far in few sweeps.
            self.loose.reverse();
        }
        self.flows.clear();
        self.flows.extend(self.arrivals.iter().map(|&[first, second]| first & second));
        ends.iter().flatten().for_each(|&end| self.flows[end] = only(state.marks[end].piece));
    }

    /// Takes each flow out of the cells that it could enter but not leave.
    fn trim(&mut self, state: &SolverState) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &node in &self.loose {
                let (marks, place) = (state.marks[node], &state.image.nodes[node]);
                let (mut once, mut twice) = (0, 0);
                for direction in each(marks.open) {
                    twice |= once & self.flows[place.next(direction)];
                    once |= self.flows[place.next(direction)];
                }
                let mut flows = self.flows[node] & [twice, once, Flows::MAX][usize::from(count(marks.drawn))];
                each(marks.drawn).for_each(|direction| flows &= self.flows[place.next(direction)]);
                has_changed |= std::mem::replace(&mut self.flows[node], flows) != flows;
            }
            self.loose.reverse();
        }
    }
}
