//! A Strimko board as a person marks it: where each number may still go, and the singles that follow.
//! A digit is a number less 1.

use super::techniques::{HIDDEN_SINGLE, NAKED_SINGLE};
use super::units::{Cells, MAX_SIDE, Units, each};
use crate::family::Technique;
use crate::wfc::{Conflict, bits};

/// A use of a technique, and the cell that it filled, if any.
pub struct Step {
    pub technique: &'static Technique,
    pub filled: Option<usize>,
}

/// The numbers filled in so far, and the candidates of the empty cells.
#[derive(Clone, Copy)]
pub struct SolverState<'a> {
    pub units: &'a Units,
    pub empty: Cells,
    /// For each digit, the empty cells that may take it.
    pub places: [Cells; MAX_SIDE],
    /// For each digit, a bit for each unit that still lacks it.
    lacking: [u32; MAX_SIDE],
    numbers: [u8; MAX_SIDE * MAX_SIDE],
}

impl<'a> SolverState<'a> {
    /// `numbers` has 0 for a blank.
    pub fn new(units: &'a Units, numbers: &[usize]) -> Result<Self, Conflict> {
        let mut state = Self { units, empty: units.all, places: [0; _], lacking: [0; _], numbers: [0; _] };
        state.places[..units.side].fill(units.all);
        state.lacking[..units.side].fill((1 << units.sets.len()) - 1);
        for (cell, &number) in numbers.iter().enumerate().filter(|&(_, &number)| number > 0) {
            state.fill(cell, number - 1)?;
        }
        Ok(state)
    }

    pub fn numbers(&self) -> Vec<usize> {
        self.numbers[..self.units.peers.len()].iter().map(|&number| usize::from(number)).collect()
    }

    #[inline]
    pub fn fill(&mut self, cell: usize, digit: usize) -> Result<(), Conflict> {
        let spot = 1 << cell;
        if self.places[digit] & spot == 0 {
            return Err(Conflict);
        }
        self.places.iter_mut().for_each(|places| *places &= !spot);
        self.places[digit] &= !self.units.peers[cell];
        self.lacking[digit] &= !self.units.of_cell[cell];
        self.empty &= !spot;
        self.numbers[cell] = digit as u8 + 1;
        Ok(())
    }

    /// Takes a digit out of some cells.
    #[inline]
    pub fn rule_out(&mut self, digit: usize, cells: Cells) {
        self.places[digit] &= !cells;
    }

    /// The digits that a cell may take, as bits.
    #[inline]
    pub fn digits_of(&self, cell: usize) -> u64 {
        (0..self.units.side).map(|digit| (self.places[digit] >> cell & 1) as u64 * (1 << digit)).sum()
    }

    /// The units that still lack a digit.
    #[inline]
    pub fn units_lacking(&self, digit: usize) -> impl Iterator<Item = Cells> + use<'a> {
        let sets = &self.units.sets;
        bits::ones(u64::from(self.lacking[digit])).map(|unit| sets[unit])
    }

    /// The cells that may take at least one, two and three digits.
    #[inline]
    pub fn tally(&self) -> [Cells; 3] {
        self.places
            .iter()
            .fold([0; 3], |[one, two, three], &places| [one | places, two | one & places, three | two & places])
    }

    /// Fills singles until there are none, or until every cell of `goal` is filled.
    pub fn fill_singles(&mut self, goal: Cells, mut on_step: impl FnMut(Step)) -> Result<(), Conflict> {
        while self.empty & goal != 0 {
            let [one, two, _] = self.tally();
            let before = self.empty;
            if self.empty & !one != 0 {
                return Err(Conflict);
            }
            let naked = one & !two;
            for digit in 0..self.units.side {
                if naked != 0 {
                    for cell in each(self.places[digit] & naked) {
                        self.fill(cell, digit)?;
                        on_step(Step { technique: &NAKED_SINGLE, filled: Some(cell) });
                    }
                    continue;
                }
                for unit in self.units_lacking(digit) {
                    let places = self.places[digit] & unit;
                    if places.is_power_of_two() {
                        let cell = places.trailing_zeros() as usize;
                        self.fill(cell, digit)?;
                        on_step(Step { technique: &HIDDEN_SINGLE, filled: Some(cell) });
                    } else if places == 0 && self.units_lacking(digit).any(|lacking| lacking == unit) {
                        return Err(Conflict);
                    }
                }
            }
            if self.empty == before {
                break;
            }
        }
        Ok(())
    }

    /// For each digit, the cells where it is one of only two possibilities: for the cell, or in a unit.
    pub fn either_or(&self) -> [Cells; MAX_SIDE] {
        let [_, two, three] = self.tally();
        std::array::from_fn(|digit| {
            let pairs = self
                .units_lacking(digit)
                .map(|unit| self.places[digit] & unit)
                .filter(|places| places.count_ones() == 2);
            pairs.fold(self.places[digit] & two & !three, |cells, pair| cells | pair)
        })
    }
}
