//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::solver_state::{Marks, SolverState, Step};
use super::techniques::LOOK_AHEADS;
use crate::family::{Grade, Technique};
use crate::level::{Difficulty, Side};
use crate::logic::look_ahead::{Assumptions, LookAhead};
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Stop};

/// A solver that uses only named techniques, and records which it needed.
pub struct Grader<'a> {
    pub state: SolverState<'a>,
    edges: Vec<(usize, Side)>,
    look_ahead: LookAhead<{ LOOK_AHEADS.len() }>,
}

impl<'a> Grader<'a> {
    /// `keeps_apart` says that the solution has no path that runs beside itself.
    pub fn new(network: &'a Network, keeps_apart: bool) -> Self {
        Self {
            state: SolverState::new(network, keeps_apart),
            edges: network.edges().collect(),
            look_ahead: LookAhead::new(LOOK_AHEADS),
        }
    }

    pub fn grade(&self) -> Grade {
        Grade::of(self.state.steps.iter().map(|step| step.technique), self.state.is_finished())
    }

    /// Goes as far as techniques up to `ceiling` can, and says whether that solves the board.
    pub fn solves(&mut self, ceiling: Difficulty, budget: &mut Budget) -> Result<bool, Stop> {
        while self.advance(ceiling, usize::MAX, budget)? {}
        Ok(self.state.is_finished())
    }

    /// Takes up to `max_steps` direct steps or, if there are none, one look-ahead. Says whether it did.
    pub fn advance(&mut self, ceiling: Difficulty, max_steps: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let before = self.state.steps.len();
        if self.state.follow(before.saturating_add(max_steps)).is_err() {
            return Ok(false);
        }
        budget.work(8 * (self.state.steps.len() - before))?;
        if self.state.steps.len() > before {
            return Ok(true);
        }
        let mut trials = Trials { marks: self.state.marks.clone(), state: &mut self.state, edges: &self.edges };
        let refuted = self.look_ahead.refute(&mut trials, |technique| technique.difficulty <= ceiling, budget)?;
        let opposite = refuted.map(|(step, technique)| Step { is_drawn: !step.is_drawn, technique, ..step });
        Ok(opposite.is_some_and(|step| self.state.take(step).is_ok()))
    }
}

/// Tries each open link both drawn and ruled out.
struct Trials<'a, 'b> {
    state: &'b mut SolverState<'a>,
    edges: &'b [(usize, Side)],
    /// The marks to go back to.
    marks: Vec<Marks>,
}

impl Assumptions for Trials<'_, '_> {
    type Assumption = Step;

    fn candidates(&self) -> impl Iterator<Item = (usize, Step)> {
        let open = self.edges.iter().enumerate().filter(|&(_, &(node, side))| self.marks[node].open & side.bit() != 0);
        open.flat_map(|(place, &(node, side))| {
            [true, false].map(|is_drawn| (place, Step { node, side, is_drawn, technique: &Technique::SEARCH }))
        })
    }

    fn fails(&mut self, assumed: Step, depth: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let steps = self.state.steps.len();
        let fails = self.state.take(assumed).and_then(|()| self.state.follow(steps + 1 + depth)).is_err();
        budget.work(self.marks.len() / 16 + 8 * (self.state.steps.len() - steps))?;
        self.state.restore(&self.marks, steps);
        Ok(fails)
    }
}
