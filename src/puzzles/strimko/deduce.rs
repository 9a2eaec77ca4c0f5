//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::eliminations::{ELIMINATIONS, Removal};
use super::solver_state::{SolverState, Step};
use super::techniques::FORCING_CHAIN;
use super::units::{Cells, each};
use crate::level::Difficulty;
use crate::logic::look_ahead::{Assumptions, LookAhead, Rung};
use crate::wfc::{Budget, Stop};

/// Says whether techniques up to `ceiling` fill every cell of `goal`. None of them guesses, so
/// filling the whole board proves that it has one solution.
pub fn deduce(
    state: &mut SolverState<'_>,
    ceiling: Difficulty,
    goal: Cells,
    budget: &mut Budget,
    mut on_step: impl FnMut(Step),
) -> Result<bool, Stop> {
    while state.fill_singles(goal, &mut on_step).is_ok() {
        if state.empty & goal == 0 {
            return Ok(true);
        }
        budget.work(1000)?;
        let mut allowed = ELIMINATIONS.iter().take_while(|(technique, _)| technique.difficulty <= ceiling);
        let before = *state;
        let mut take_first = |removal: Removal| {
            removal.apply(state);
            true
        };
        let technique = match allowed.find(|(_, eliminate)| eliminate(&before, &mut take_first)) {
            Some(&(technique, _)) => technique,
            None if forcing_chain(state, ceiling, budget)? => &FORCING_CHAIN,
            None => break,
        };
        on_step(Step { technique, filled: None });
    }
    Ok(false)
}

/// Rules out the first digit that singles show to be wrong, and says whether there was one.
fn forcing_chain(state: &mut SolverState<'_>, ceiling: Difficulty, budget: &mut Budget) -> Result<bool, Stop> {
    let mut look_ahead = LookAhead::new([Rung { technique: &FORCING_CHAIN, depth: usize::MAX }]);
    let refuted = look_ahead.refute(state, |technique| technique.difficulty <= ceiling, budget)?;
    let Some(((cell, digit), _)) = refuted else { return Ok(false) };
    state.rule_out(digit, 1 << cell);
    Ok(true)
}

impl Assumptions for SolverState<'_> {
    /// A cell, and a digit that is one of only two possibilities.
    type Assumption = (usize, usize);

    fn candidates(&self) -> impl Iterator<Item = (usize, (usize, usize))> {
        let by_digit = self.either_or().into_iter().enumerate();
        by_digit.flat_map(|(digit, cells)| each(cells).map(move |cell| (cell, digit))).enumerate()
    }

    fn fails(&mut self, (cell, digit): (usize, usize), _: usize, budget: &mut Budget) -> Result<bool, Stop> {
        budget.work(200)?;
        let mut trial = *self;
        Ok(trial.fill(cell, digit).and_then(|()| trial.fill_singles(trial.units.all, drop)).is_err())
    }
}
