//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::solver_state::{SolverState, Step};
use super::techniques::{
    COMMON_PEER, FORCING_CHAIN, HIDDEN_PAIR, HIDDEN_TRIPLE, LOCKED, NAKED_PAIR, NAKED_TRIPLE, X_WING,
};
use super::units::{Cells, MAX_SIDE, Units, each};
use crate::family::Technique;
use crate::level::Difficulty;
use crate::logic::look_ahead::{Assumptions, LookAhead, Rung};
use crate::wfc::{Budget, Stop, bits};

/// Rules something out, and says whether it did.
type Elimination = fn(&mut SolverState<'_>) -> bool;

const ELIMINATIONS: [(&Technique, Elimination); 7] = [
    (&LOCKED, locked_candidates),
    (&NAKED_PAIR, |state| naked_subset(state, 2)),
    (&HIDDEN_PAIR, |state| hidden_subset(state, 2)),
    (&COMMON_PEER, common_peer),
    (&NAKED_TRIPLE, |state| naked_subset(state, 3)),
    (&HIDDEN_TRIPLE, |state| hidden_subset(state, 3)),
    (&X_WING, x_wing),
];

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
        let technique = match allowed.find(|(_, eliminate)| eliminate(state)) {
            Some(&(technique, _)) => technique,
            None if forcing_chain(state, ceiling, budget)? => &FORCING_CHAIN,
            None => break,
        };
        on_step(Step { technique, filled: None });
    }
    Ok(false)
}

/// Rules each digit out of the cells that `beyond` names, given its places in a unit.
fn rule_out_beyond(state: &mut SolverState<'_>, beyond: impl Fn(&Units, Cells) -> Cells) -> bool {
    (0..state.units.side).any(|digit| {
        state.units_lacking(digit).any(|unit| state.rule_out(digit, beyond(state.units, state.places[digit] & unit)))
    })
}

fn locked_candidates(state: &mut SolverState<'_>) -> bool {
    rule_out_beyond(state, |units, places| {
        let units_of_first = each(places).next().map_or(0, |first| units.of_cell[first]);
        let sets = bits::ones(units_of_first.into()).map(|unit| units.sets[unit]);
        let containing_all = sets.filter(|set| places & !set == 0);
        containing_all.fold(0, |cells, set| cells | set & !places)
    })
}

fn common_peer(state: &mut SolverState<'_>) -> bool {
    rule_out_beyond(state, |units, places| each(places).fold(units.all, |seen, cell| seen & units.peers[cell]))
}

/// Offers `apply` each choice of `count` (2 or 3) of the sets that has only `count` members in
/// all, as the bits of the chosen and their union, until it returns true.
fn any_tight_choice(sets: &[Cells], count: u32, mut apply: impl FnMut(u64, Cells) -> bool) -> bool {
    let small: u64 =
        sets.iter().enumerate().map(|(index, set)| u64::from((2..=count).contains(&set.count_ones())) << index).sum();
    let after = |index: usize| bits::ones(small >> (index + 1) << (index + 1));
    for first in bits::ones(small) {
        for second in after(first) {
            let pair = 1 << first | 1 << second;
            let pair_union = sets[first] | sets[second];
            if pair_union.count_ones() > count {
                continue;
            }
            if count == 2 {
                if apply(pair, pair_union) {
                    return true;
                }
                continue;
            }
            for third in after(second) {
                let union = pair_union | sets[third];
                if union.count_ones() == 3 && apply(pair | 1 << third, union) {
                    return true;
                }
            }
        }
    }
    false
}

fn naked_subset(state: &mut SolverState<'_>, count: u32) -> bool {
    let mut digits_of = [0_u16; MAX_SIDE * MAX_SIDE];
    for (digit, &places) in state.places.iter().enumerate() {
        each(places).for_each(|cell| digits_of[cell] |= 1 << digit);
    }
    state.units.lists.iter().zip(&state.units.sets).any(|(cells, &unit)| {
        let sets: [Cells; MAX_SIDE] =
            std::array::from_fn(|index| cells.get(index).map_or(0, |&cell| digits_of[cell].into()));
        any_tight_choice(&sets, count, |chosen, digits| {
            let others = bits::ones(chosen).fold(unit, |others, index| others & !(1 << cells[index]));
            each(digits).filter(|&digit| state.rule_out(digit, others)).count() > 0
        })
    })
}

fn hidden_subset(state: &mut SolverState<'_>, count: u32) -> bool {
    state.units.sets.iter().any(|unit| {
        any_tight_choice(&state.places.map(|places| places & unit), count, |chosen, cells| {
            (0..MAX_SIDE).filter(|&digit| chosen >> digit & 1 == 0 && state.rule_out(digit, cells)).count() > 0
        })
    })
}

fn x_wing(state: &mut SolverState<'_>) -> bool {
    let side = state.units.side;
    let sets = &state.units.sets;
    let rows = Lines { sets: &sets[..side], stride: side };
    let columns = Lines { sets: &sets[side..2 * side], stride: 1 };
    (0..side).any(|digit| x_wing_along(state, digit, rows, columns) || x_wing_along(state, digit, columns, rows))
}

/// All the rows, or all the columns.
#[derive(Clone, Copy)]
struct Lines<'a> {
    sets: &'a [Cells],
    /// The difference in cell number from one line to the next.
    stride: usize,
}

/// Finds two of `lines` that have `digit` only in the same two `crossing` lines, and rules it out of the rest of those.
fn x_wing_along(state: &mut SolverState<'_>, digit: usize, lines: Lines<'_>, crossing: Lines<'_>) -> bool {
    // Shifting each line onto the first makes the places in different lines comparable.
    let places: [Cells; MAX_SIDE] = std::array::from_fn(|index| {
        lines.sets.get(index).map_or(0, |line| (state.places[digit] & line) >> (index * lines.stride))
    });
    any_tight_choice(&places, 2, |chosen, spots| {
        let covered = each(spots).fold(0, |cells, spot| cells | crossing.sets[spot / crossing.stride]);
        let outside_chosen = bits::ones(chosen).fold(covered, |cells, index| cells & !lines.sets[index]);
        state.rule_out(digit, outside_chosen)
    })
}

/// Rules out the first digit that singles show to be wrong, and says whether there was one.
fn forcing_chain(state: &mut SolverState<'_>, ceiling: Difficulty, budget: &mut Budget) -> Result<bool, Stop> {
    let mut look_ahead = LookAhead::new([Rung { technique: &FORCING_CHAIN, depth: usize::MAX }]);
    let refuted = look_ahead.refute(state, |technique| technique.difficulty <= ceiling, budget)?;
    Ok(refuted.is_some_and(|((cell, digit), _)| state.rule_out(digit, 1 << cell)))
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
