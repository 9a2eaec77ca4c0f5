//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::solver_state::{Marks, SolverState, Step};
use super::techniques::LOOK_AHEADS;
use crate::family::{Grade, Technique};
use crate::level::{Difficulty, Side};
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Stop};

pub struct Grader<'a> {
    pub state: SolverState<'a>,
    edges: Vec<(usize, Side)>,
    /// Each look-ahead goes on round the board from where it last found something.
    resume_at: [usize; LOOK_AHEADS.len()],
    /// How many look-aheads, from the easiest, are known to find nothing now.
    exhausted: usize,
}

impl<'a> Grader<'a> {
    /// `keeps_apart` says that the solution has no path that runs beside itself.
    pub fn new(network: &'a Network, keeps_apart: bool) -> Self {
        Self {
            state: SolverState::new(network, keeps_apart),
            edges: network.edges().collect(),
            resume_at: [0; _],
            exhausted: 0,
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

    /// Takes up to `most` direct steps or, if there are none, one look-ahead. Says whether it did.
    pub fn advance(&mut self, ceiling: Difficulty, most: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let before = self.state.steps.len();
        if self.state.follow(before.saturating_add(most)).is_err() {
            return Ok(false);
        }
        budget.work(8 * (self.state.steps.len() - before))?;
        if self.state.steps.len() > before {
            return Ok(true);
        }
        let marks = self.state.marks.clone();
        while let Some(&(technique, reach)) =
            LOOK_AHEADS.get(self.exhausted).filter(|rung| rung.0.difficulty <= ceiling)
        {
            let start = self.resume_at[self.exhausted];
            for index in (start..self.edges.len()).chain(0..start) {
                if let Some(step) = self.look_ahead(&marks, self.edges[index], technique, reach, budget)? {
                    self.resume_at[std::mem::take(&mut self.exhausted)] = index;
                    return Ok(self.state.take(step).is_ok());
                }
            }
            self.exhausted += 1;
        }
        Ok(false)
    }

    /// Tries an open link both ways. If one way soon breaks a rule, the other is a step.
    fn look_ahead(
        &mut self,
        marks: &[Marks],
        (node, side): (usize, Side),
        technique: &'static Technique,
        reach: usize,
        budget: &mut Budget,
    ) -> Result<Option<Step>, Stop> {
        if marks[node].open & side.bit() == 0 {
            return Ok(None);
        }
        let (steps, state) = (self.state.steps.len(), &mut self.state);
        for is_drawn in [true, false] {
            let assumed = Step { node, side, is_drawn, technique };
            let fails = state.take(assumed).and_then(|()| state.follow(steps + 1 + reach)).is_err();
            budget.work(marks.len() / 16 + 8 * (state.steps.len() - steps))?;
            state.restore(marks, steps);
            if fails {
                return Ok(Some(Step { is_drawn: !is_drawn, ..assumed }));
            }
        }
        Ok(None)
    }
}
