//! Solves a board in rounds. A round takes every step that the easiest useful technique offers, all at once, so
//! nothing depends on the order of cells, streams or numbers.

use crate::family::Technique;
use crate::puzzles::strimko::eliminations::{ELIMINATIONS, Removal};
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::techniques::{FORCING_CHAIN, HIDDEN_SINGLE, NAKED_SINGLE};
use crate::puzzles::strimko::units::{Cells, MAX_SIDE, each};
use crate::wfc::{Budget, Conflict, Stop};

/// A set of cells for each digit.
type Places = [Cells; MAX_SIDE];

pub struct Round {
    pub technique: &'static Technique,
    /// The cells that were empty before it.
    pub empty: u32,
    /// The cells that it filled, or took a candidate from.
    pub finds: u32,
    /// The cells that it filled.
    pub filled: u32,
    /// For a forcing chain, the rounds of singles between the assumption and the broken rule.
    pub chain_length: u32,
}

/// Plays the next round on a board that has a solution. `None` if it is full, or no technique applies.
pub fn play(state: &mut SolverState<'_>, budget: &mut Budget) -> Result<Option<Round>, Stop> {
    let before = *state;
    if before.empty == 0 {
        return Ok(None);
    }
    budget.work(1000)?;
    let round = |technique, changed: Cells| Round {
        technique,
        empty: before.empty.count_ones(),
        finds: changed.count_ones(),
        filled: 0,
        chain_length: 0,
    };
    for (technique, singles) in [(&NAKED_SINGLE, naked_singles(&before)), (&HIDDEN_SINGLE, hidden_singles(&before))] {
        let cells = union(singles);
        if cells != 0 {
            let filled = Round { filled: cells.count_ones(), ..round(technique, cells) };
            return Ok(fill_all(state, singles).is_ok().then_some(filled));
        }
    }
    for (technique, eliminate) in ELIMINATIONS {
        eliminate(&before, &mut |removal: Removal| {
            removal.apply(state);
            false
        });
        if state.places != before.places {
            return Ok(Some(round(technique, changed_cells(&before, state))));
        }
    }
    let shortest = rule_out_by_shortest_chains(state, budget)?;
    Ok(shortest.map(|chain_length| Round { chain_length, ..round(&FORCING_CHAIN, changed_cells(&before, state)) }))
}

fn union(places: Places) -> Cells {
    places.into_iter().fold(0, |all, cells| all | cells)
}

fn changed_cells(before: &SolverState<'_>, after: &SolverState<'_>) -> Cells {
    union(std::array::from_fn(|digit| before.places[digit] ^ after.places[digit]))
}

fn naked_singles(state: &SolverState<'_>) -> Places {
    let [_, two, _] = state.tally();
    state.places.map(|places| places & !two)
}

fn hidden_singles(state: &SolverState<'_>) -> Places {
    std::array::from_fn(|digit| {
        let in_each_unit = state.units_lacking(digit).map(|unit| state.places[digit] & unit);
        in_each_unit.filter(|places| places.is_power_of_two()).fold(0, |all, cell| all | cell)
    })
}

fn fill_all(state: &mut SolverState<'_>, singles: Places) -> Result<(), Conflict> {
    let mut by_digit = singles.into_iter().enumerate();
    by_digit.try_for_each(|(digit, cells)| each(cells).try_for_each(|cell| state.fill(cell, digit)))
}

/// Whether a cell has no digit left, or a unit has no place for a digit.
fn is_broken(state: &SolverState<'_>) -> bool {
    let has_no_place = |digit: usize| state.units_lacking(digit).any(|unit| state.places[digit] & unit == 0);
    state.empty & !union(state.places) != 0 || (0..state.units.side).any(has_no_place)
}

/// The rounds of singles that it takes to break a rule, if at most `limit` do.
fn rounds_to_break(mut state: SolverState<'_>, limit: u32) -> Option<u32> {
    let mut rounds = 0;
    while !is_broken(&state) {
        let naked = naked_singles(&state);
        let hidden = hidden_singles(&state);
        let singles = std::array::from_fn(|digit| naked[digit] | hidden[digit]);
        if rounds == limit || union(singles) == 0 {
            return None;
        }
        rounds += 1;
        if fill_all(&mut state, singles).is_err() {
            break;
        }
    }
    Some(rounds)
}

/// Rules out the possibilities that break a rule soonest, as those are the ones that a person finds. Gives the length
/// of their chains.
fn rule_out_by_shortest_chains(state: &mut SolverState<'_>, budget: &mut Budget) -> Result<Option<u32>, Stop> {
    let before = *state;
    let mut shortest = None;
    for (digit, cells) in before.either_or().into_iter().enumerate() {
        for cell in each(cells) {
            budget.work(500)?;
            let mut trial = before;
            trial.fill(cell, digit).expect("the digit is a candidate");
            let Some(length) = rounds_to_break(trial, shortest.unwrap_or(u32::MAX)) else { continue };
            if shortest != Some(length) {
                shortest = Some(length);
                *state = before;
            }
            state.rule_out(digit, 1 << cell);
        }
    }
    Ok(shortest)
}
