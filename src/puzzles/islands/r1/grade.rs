//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::solver_state::SolverState;
use super::techniques::look_aheads;
use crate::family::{Grade, Technique};
use crate::level::Difficulty;
use crate::logic::cells::Cells;
use crate::logic::look_ahead::{Assumptions, LookAhead};
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::{Budget, Stop};

/// Which cells to solve, and with which techniques.
#[derive(Clone, Copy)]
pub struct SolveGoal<const WORDS: usize> {
    pub ceiling: Difficulty,
    /// Stop once these cells are known.
    pub cells: Cells<WORDS>,
    /// The walls of a solution, if one is known. Its own colour never fails, so it is not tried.
    pub walls: Option<Cells<WORDS>>,
    /// Skips the easier look-ahead: quicker, when only the result matters and not the steps.
    pub is_hasty: bool,
}

/// Says whether the techniques that `goal` allows decide its cells. None of them guesses, so finishing the board
/// proves that it has one solution.
pub fn deduce<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    goal: SolveGoal<WORDS>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut scratch = SolverState::clone(state);
    scratch.steps = None;
    let mut look_ahead = LookAhead::new(look_aheads(state.clues.laws));
    let is_allowed = |technique: &Technique| {
        if goal.is_hasty { technique.difficulty == goal.ceiling } else { technique.difficulty <= goal.ceiling }
    };
    while state.follow(goal.ceiling > Difficulty::Easy).is_ok() {
        budget.work(2000)?;
        if !state.open().meets(goal.cells) {
            return Ok(true);
        }
        let mut trials = Trials { state, scratch: &mut scratch, walls: goal.walls };
        let Some(((bit, colour), technique)) = look_ahead.refute(&mut trials, is_allowed, budget)? else { break };
        state.mark(colour.other(), Cells::only(bit), technique).expect("the cell was open");
    }
    Ok(false)
}

/// Tries the colours of each open cell that is beside a known one.
struct Trials<'a, 'b, const WORDS: usize> {
    state: &'b SolverState<'a, WORDS>,
    scratch: &'b mut SolverState<'a, WORDS>,
    /// As in [`SolveGoal`].
    walls: Option<Cells<WORDS>>,
}

impl<const WORDS: usize> Assumptions for Trials<'_, '_, WORDS> {
    type Assumption = (usize, Colour);

    fn candidates(&self) -> impl Iterator<Item = (usize, (usize, Colour))> {
        let frontier = self.state.clues.mask.grown(self.state.known()) & self.state.open();
        let may_fail = |&(bit, colour): &(usize, Colour)| {
            self.walls.is_none_or(|walls| walls.has(bit) != (colour == Colour::Wall))
        };
        let assumptions = frontier.bits().flat_map(|bit| Colour::BOTH.map(|colour| (bit, colour)));
        assumptions.filter(may_fail).map(|(bit, colour)| (bit, (bit, colour)))
    }

    fn fails(&mut self, (bit, colour): (usize, Colour), rounds: usize, budget: &mut Budget) -> Result<bool, Stop> {
        budget.work(100 * WORDS)?;
        self.scratch.copy(self.state);
        Ok(self.scratch.assume(colour, Cells::only(bit)).and_then(|()| self.scratch.follow_for(rounds)).is_err())
    }
}

/// Solves a puzzle from the start with techniques up to `ceiling`, given the walls of its solution.
pub fn grade<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    walls: Cells<WORDS>,
    ceiling: Difficulty,
    budget: &mut Budget,
) -> Result<Grade, Stop> {
    let mut state = SolverState::new(clues).expect("the sheet has a solution");
    state.steps = Some(Vec::new());
    let is_finished =
        deduce(&mut state, SolveGoal { ceiling, cells: clues.mask.all, walls: Some(walls), is_hasty: false }, budget)?;
    Ok(Grade::of(state.steps.iter().flatten().map(|step| step.technique), is_finished))
}
