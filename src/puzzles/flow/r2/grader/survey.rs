//! Looks over the whole board for what direct steps cannot see.

use super::gaps;
use super::reach::Reach;
use super::rim::Rims;
use super::solver_state::{Mark, SolverState};
use super::techniques::{NARROW_GAP, RIM_ROUTE};
use crate::family::Technique;

#[derive(Default)]
pub struct Survey {
    /// The two growing ends of each flow that is not yet joined.
    ends: Vec<[usize; 2]>,
    reach: Reach,
    rims: Rims,
}

impl Survey {
    /// The technique that shows that a settled state cannot be finished, if one does.
    pub fn fault(&mut self, state: &SolverState) -> Option<&'static Technique> {
        self.find_ends(state);
        self.reach
            .fault(state, &self.ends)
            .or_else(|| self.rims.must_cross(state, &self.ends).then_some(&RIM_ROUTE))
            .or_else(|| gaps::is_crowded(state, &self.ends).then_some(&NARROW_GAP))
    }

    /// The open links of a settled state that no flow can use.
    pub fn useless_links(&mut self, state: &SolverState) -> Vec<Mark> {
        self.find_ends(state);
        if self.reach.fault(state, &self.ends).is_some() { Vec::new() } else { self.reach.useless_links(state) }
    }

    fn find_ends(&mut self, state: &SolverState) {
        const NONE: usize = usize::MAX;
        self.ends.clear();
        self.ends.resize(state.image.dots.len(), [NONE; 2]);
        for (node, marks) in state.marks.iter().enumerate() {
            if marks.open != 0 && state.is_flow(marks.piece) {
                let pair = &mut self.ends[usize::from(marks.piece)];
                *pair = [node, pair[0]];
            }
        }
        self.ends.retain(|pair| pair[1] != NONE);
    }
}
