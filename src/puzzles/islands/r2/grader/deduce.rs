//! Marks all that a grade's techniques can, in whatever order is quickest.
//!
//! More marks never keep a technique from finding a cell, so the order does not change where it ends.

use super::look_ahead::{Sight, Trial};
use super::solver_state::{SolverState, Tier};
use crate::level::Difficulty;
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::{Budget, Stop};

/// Which cells to solve, and with which techniques.
#[derive(Clone, Copy)]
pub struct Goal<const WORDS: usize> {
    pub ceiling: Difficulty,
    /// Stop once these cells are known.
    pub cells: Cells<WORDS>,
    /// The walls of a solution, if one is known. Its own colour never fails, so it is not tried.
    pub walls: Option<Cells<WORDS>>,
}

/// Says whether the techniques that `goal` allows decide its cells. None of them guesses, so finishing the board proves
/// that it has one solution.
pub fn deduce<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    goal: Goal<WORDS>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    deduce_within(state, goal, state.mask.all, budget)
}

/// The same, but it looks ahead only from the cells of `area`.
pub fn deduce_within<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    goal: Goal<WORDS>,
    area: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let tiers: &[Tier] = if goal.ceiling == Difficulty::Easy { &Tier::EASY } else { &Tier::ALL };
    if !state.follow(tiers, budget)? {
        return Ok(false);
    }
    for sight in [Sight::Short, Sight::Long] {
        let is_wanted = sight.technique().difficulty <= goal.ceiling && state.open().meets(goal.cells);
        if is_wanted && !look_until_stuck(state, sight, goal, area, budget)? {
            return Ok(false);
        }
    }
    Ok(!state.open().meets(goal.cells))
}

/// Goes round the board until every trial has held since the last one failed. Says whether no rule broke.
fn look_until_stuck<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    sight: Sight,
    goal: Goal<WORDS>,
    area: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut scratch = state.clone();
    let mut untried = state.trials(sight, goal.walls);
    // A cell that this pass has tried waits for the next, so that the whole board gets its turn.
    let mut passed = Cells::NONE;
    loop {
        let waiting = (untried[0] | untried[1]) & area;
        if !waiting.meets(area - passed) {
            passed = Cells::NONE;
        }
        let Some(cell) = (waiting - passed).first() else { return Ok(true) };
        let colour = if untried[Colour::Wall as usize].has(cell) { Colour::Wall } else { Colour::Island };
        passed |= Cells::only(cell);
        untried[colour as usize] = untried[colour as usize] - Cells::only(cell);
        if scratch.try_colour(state, Trial { cell, colour, sight }, usize::MAX, budget)?.is_some() {
            state.assume(colour.other(), Cells::only(cell)).expect("the cell is open");
            let holds = state.follow(&Tier::ALL, budget)?;
            if !holds || !state.open().meets(goal.cells) {
                return Ok(holds);
            }
            untried = state.trials(sight, goal.walls);
        } else if sight == Sight::Long {
            // Whatever follows from a trial that held would hold too.
            untried = Colour::BOTH.map(|colour| untried[colour as usize] - scratch.of(colour));
        }
    }
}
