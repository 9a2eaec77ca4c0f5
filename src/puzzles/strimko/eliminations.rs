//! The techniques that rule numbers out directly. Each reports what it finds and leaves the board alone, so that a
//! caller can take the first find or all of them.

use super::solver_state::SolverState;
use super::techniques::{COMMON_PEER, HIDDEN_PAIR, HIDDEN_TRIPLE, LOCKED, NAKED_PAIR, NAKED_TRIPLE, X_WING};
use super::units::{Cells, MAX_SIDE, Units, each};
use crate::family::Technique;
use crate::wfc::bits;

const ALL_DIGITS: u64 = (1 << MAX_SIDE) - 1;

/// None of these digits can go in any of these cells.
#[derive(Clone, Copy)]
pub struct Removal {
    pub digits: u64,
    pub cells: Cells,
}

impl Removal {
    pub fn apply(self, state: &mut SolverState<'_>) {
        bits::ones(self.digits).for_each(|digit| state.rule_out(digit, self.cells));
    }

    /// Reports this if it is news, and says whether to stop looking.
    #[inline]
    fn offer(self, state: &SolverState<'_>, found: OnRemoval<'_>) -> bool {
        bits::ones(self.digits).any(|digit| state.places[digit] & self.cells != 0) && found(self)
    }
}

/// Takes a find, and says whether to stop looking.
type OnRemoval<'a> = &'a mut dyn FnMut(Removal) -> bool;

/// Reports each use of a technique, and says whether it was told to stop.
type Elimination = fn(&SolverState<'_>, OnRemoval<'_>) -> bool;

/// Easiest first.
pub const ELIMINATIONS: [(&Technique, Elimination); 7] = [
    (&LOCKED, locked_candidates),
    (&NAKED_PAIR, |state, found| naked_subset(state, found, 2)),
    (&HIDDEN_PAIR, |state, found| hidden_subset(state, found, 2)),
    (&COMMON_PEER, common_peer),
    (&NAKED_TRIPLE, |state, found| naked_subset(state, found, 3)),
    (&HIDDEN_TRIPLE, |state, found| hidden_subset(state, found, 3)),
    (&X_WING, x_wing),
];

/// Rules each digit out of the cells that `beyond` names, given its places in a unit.
fn rule_out_beyond(state: &SolverState<'_>, found: OnRemoval<'_>, beyond: impl Fn(&Units, Cells) -> Cells) -> bool {
    (0..state.units.side).any(|digit| {
        let removal = |unit| Removal { digits: 1 << digit, cells: beyond(state.units, state.places[digit] & unit) };
        state.units_lacking(digit).any(|unit| removal(unit).offer(state, found))
    })
}

fn locked_candidates(state: &SolverState<'_>, found: OnRemoval<'_>) -> bool {
    rule_out_beyond(state, found, |units, places| {
        let units_of_first = each(places).next().map_or(0, |first| units.of_cell[first]);
        let sets = bits::ones(units_of_first.into()).map(|unit| units.sets[unit]);
        let containing_all = sets.filter(|set| places & !set == 0);
        containing_all.fold(0, |cells, set| cells | set & !places)
    })
}

fn common_peer(state: &SolverState<'_>, found: OnRemoval<'_>) -> bool {
    rule_out_beyond(state, found, |units, places| each(places).fold(units.all, |seen, cell| seen & units.peers[cell]))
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

fn naked_subset(state: &SolverState<'_>, found: OnRemoval<'_>, count: u32) -> bool {
    let mut digits_of = [0_u16; MAX_SIDE * MAX_SIDE];
    for (digit, &places) in state.places.iter().enumerate() {
        each(places).for_each(|cell| digits_of[cell] |= 1 << digit);
    }
    state.units.lists.iter().zip(&state.units.sets).any(|(cells, &unit)| {
        let sets: [Cells; MAX_SIDE] =
            std::array::from_fn(|index| cells.get(index).map_or(0, |&cell| digits_of[cell].into()));
        any_tight_choice(&sets, count, |chosen, digits| {
            let others = bits::ones(chosen).fold(unit, |others, index| others & !(1 << cells[index]));
            Removal { digits: digits as u64, cells: others }.offer(state, found)
        })
    })
}

fn hidden_subset(state: &SolverState<'_>, found: OnRemoval<'_>, count: u32) -> bool {
    state.units.sets.iter().any(|unit| {
        any_tight_choice(&state.places.map(|places| places & unit), count, |chosen, cells| {
            Removal { digits: ALL_DIGITS & !chosen, cells }.offer(state, found)
        })
    })
}

fn x_wing(state: &SolverState<'_>, found: OnRemoval<'_>) -> bool {
    let side = state.units.side;
    let sets = &state.units.sets;
    let rows = Lines { sets: &sets[..side], stride: side };
    let columns = Lines { sets: &sets[side..2 * side], stride: 1 };
    (0..side).any(|digit| {
        x_wing_along(state, found, digit, rows, columns) || x_wing_along(state, found, digit, columns, rows)
    })
}

/// All the rows, or all the columns.
#[derive(Clone, Copy)]
struct Lines<'a> {
    sets: &'a [Cells],
    /// The difference in cell number from one line to the next.
    stride: usize,
}

/// Finds two of `lines` that have `digit` only in the same two `crossing` lines, and rules it out of the rest of those.
fn x_wing_along(
    state: &SolverState<'_>,
    found: OnRemoval<'_>,
    digit: usize,
    lines: Lines<'_>,
    crossing: Lines<'_>,
) -> bool {
    // Shifting each line onto the first makes the places in different lines comparable.
    let places: [Cells; MAX_SIDE] = std::array::from_fn(|index| {
        lines.sets.get(index).map_or(0, |line| (state.places[digit] & line) >> (index * lines.stride))
    });
    any_tight_choice(&places, 2, |chosen, spots| {
        let covered = each(spots).fold(0, |cells, spot| cells | crossing.sets[spot / crossing.stride]);
        let outside_chosen = bits::ones(chosen).fold(covered, |cells, index| cells & !lines.sets[index]);
        Removal { digits: 1 << digit, cells: outside_chosen }.offer(state, found)
    })
}
