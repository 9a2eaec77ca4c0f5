//! Pairs that would have to cross: their ends lie by turns round one rim of the empty space.

use super::solver_state::SolverState;
use super::standard_board::{count, each};
use crate::puzzles::flow::grid::Direction;

#[derive(Default)]
pub struct Rims {
    /// For each end of a flow, its open links that a walk has passed.
    passed: Vec<u8>,
    /// The ends along one rim, once for each of their open links.
    met: Vec<usize>,
}

impl Rims {
    pub fn must_cross(&mut self, state: &SolverState, ends: &[[usize; 2]]) -> bool {
        if !state.image.is_flat {
            return false;
        }
        self.passed.clear();
        self.passed.resize(state.marks.len(), 0);
        for &end in ends.iter().flatten() {
            while let Some(direction) = each(state.marks[end].open & !self.passed[end]).next() {
                self.walk(state, end, direction);
                if self.has_crossing(state, ends) {
                    return true;
                }
            }
        }
        false
    }

    /// Goes round a rim with one hand on it, turning back at each end of a flow.
    fn walk(&mut self, state: &SolverState, mut at: usize, mut direction: Direction) {
        self.met.clear();
        loop {
            let marks = state.marks[at];
            if state.is_flow(marks.piece) {
                if self.passed[at] & (1 << direction) != 0 {
                    return;
                }
                self.passed[at] |= 1 << direction;
                self.met.push(at);
            } else {
                let ways = marks.open | marks.drawn;
                let later = ways & (u8::MAX << (direction + 1));
                direction = if later == 0 { ways } else { later }.trailing_zeros() as usize;
            }
            at = state.image.nodes[at].next(direction);
            direction = state.image.opposite(direction);
        }
    }

    fn has_crossing(&self, state: &SolverState, ends: &[[usize; 2]]) -> bool {
        if self.met.len() < 4 || self.met.iter().all(|&end| end == self.met[0]) {
            return false;
        }
        // An end that also has links into another space may leave by those.
        let is_whole = |end: usize| {
            self.passed[end] == state.marks[end].open
                && self.met.iter().filter(|&&met| met == end).count() == usize::from(count(state.marks[end].open))
        };
        let pairs: Vec<_> = ends.iter().filter(|&&[first, second]| is_whole(first) && is_whole(second)).collect();
        (0..pairs.len()).any(|index| pairs[..index].iter().any(|other| self.alternate(pairs[index], other)))
    }

    /// Whether the two pairs' ends come by turns, whichever links they take.
    fn alternate(&self, one: &[usize; 2], other: &[usize; 2]) -> bool {
        let mut met = self.met.iter().filter(|end| one.contains(end) || other.contains(end));
        let Some(first) = met.next() else { return false };
        let (mut last, mut changes) = (first, 0);
        for end in met.chain([first]) {
            if end != last {
                if one.contains(end) == one.contains(last) {
                    return false;
                }
                changes += 1;
                last = end;
            }
        }
        changes == 4
    }
}
