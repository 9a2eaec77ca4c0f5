//! Counts a board's solutions by search.

use super::board::{Board, Solution, rows_of};
use super::solver_state::SolverState;
use super::units::{Units, each};
use crate::family::{Grade, Solutions, Solved};
use crate::level::Result;
use crate::wfc::{Budget, Stop};

/// Guesses spent looking for a second solution. It is not a timeout, so a board always gets one answer.
const COUNTING_GUESSES: usize = 500_000;

/// Counts the solutions, and grades a board that has just one.
pub fn solve(
    board: &Board,
    grade: fn(&Units, &[usize], &mut Budget) -> Result<Grade, Stop>,
    budget: &mut Budget,
) -> Result<Solved<Solution>> {
    let units = Units::new(board.width, &board.stream_cells()?);
    let givens = board.given_numbers()?;
    let (solutions, numbers) = count(&units, &givens, budget)?;
    let grade = if solutions == Solutions::Unique { grade(&units, &givens, budget)? } else { Grade::default() };
    Ok(Solved { solutions, solution: numbers.map(|numbers| Solution { grid: rows_of(&numbers, units.side) }), grade })
}

pub fn count(units: &Units, givens: &[usize], budget: &mut Budget) -> Result<(Solutions, Option<Vec<usize>>), Stop> {
    let mut pending: Vec<_> = SolverState::new(units, givens).into_iter().collect();
    let mut found = None;
    let mut guesses_since = 0;
    while let Some(mut state) = pending.pop() {
        budget.work(300)?;
        guesses_since += usize::from(found.is_some());
        if guesses_since > COUNTING_GUESSES {
            return Ok((Solutions::AtLeastOne, found));
        }
        if state.fill_singles(units.all, drop).is_err() {
            continue;
        }
        let Some((cell, digit)) = guess(&state) else {
            if found.is_some() {
                return Ok((Solutions::Multiple, found));
            }
            found = Some(state.numbers());
            continue;
        };
        let mut without = state;
        without.rule_out(digit, 1 << cell);
        pending.push(without);
        pending.extend(state.fill(cell, digit).map(|()| state));
    }
    Ok((if found.is_some() { Solutions::Unique } else { Solutions::None }, found))
}

/// The likeliest guess that also rules out the most. `None` when the board is full.
fn guess(state: &SolverState<'_>) -> Option<(usize, usize)> {
    let either_or =
        state.either_or().into_iter().enumerate().flat_map(|(digit, cells)| each(cells).map(move |cell| (cell, digit)));
    either_or.max_by_key(|&(cell, digit)| (state.places[digit] & state.units.peers[cell]).count_ones()).or_else(|| {
        let cell = each(state.empty).min_by_key(|&cell| state.digits_of(cell).count_ones())?;
        Some((cell, state.digits_of(cell).trailing_zeros() as usize))
    })
}
