//! Tries a colour in a cell, and follows it until a rule breaks.

use super::solver_state::{SolverState, Tier};
use super::techniques::{LONG_LOOK_AHEAD, LOOK_AHEAD};
use crate::family::Technique;
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::{Colour, Laws};
use crate::wfc::{Budget, Stop};

/// How far an assumption is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    /// A few turns of the techniques that need no route, from a cell beside a known one.
    Short,
    /// Every direct technique until all are stuck, from any cell.
    Long,
}

impl Sight {
    pub fn technique(self) -> &'static Technique {
        [&LOOK_AHEAD, &LONG_LOOK_AHEAD][self as usize]
    }
}

/// An assumption, and how far to follow it.
#[derive(Clone, Copy)]
pub struct Trial {
    pub cell: usize,
    pub colour: Colour,
    pub sight: Sight,
}

/// The turns of a short look-ahead. With two joined colours a turn sees so much that after two, hardly any board would
/// be left for `expert`.
fn short_turns(laws: Laws) -> usize {
    if laws.joins_both() { 1 } else { 2 }
}

impl<const WORDS: usize> SolverState<'_, WORDS> {
    /// Applies `tiers` until they are stuck. Says whether no rule broke.
    pub(super) fn follow(&mut self, tiers: &[Tier], budget: &mut Budget) -> Result<bool, Stop> {
        Ok(self.rounds_to_conflict(tiers, usize::MAX, budget)?.is_none())
    }

    fn rounds_to_conflict(&mut self, tiers: &[Tier], limit: usize, budget: &mut Budget) -> Result<Option<usize>, Stop> {
        for rounds in 0..limit {
            budget.work(self.round_cost())?;
            match self.easiest_round(tiers) {
                Ok(Some(_)) => {}
                Ok(None) => break,
                Err(_) => return Ok(Some(rounds + 1)),
            }
        }
        Ok(None)
    }

    /// The cells in which each colour is worth trying. The colours of a solution with these `walls` never fail.
    pub(super) fn trials(&self, sight: Sight, walls: Option<Cells<WORDS>>) -> [Cells<WORDS>; 2] {
        let cells = if sight == Sight::Short { self.mask.grown(self.known()) & self.open() } else { self.open() };
        walls.map_or([cells; 2], |walls| [cells - walls, cells & walls])
    }

    /// Becomes `from` with one more cell coloured, and returns the number of rounds after which that breaks a rule, if
    /// it does within `limit`.
    pub(super) fn try_colour(
        &mut self,
        from: &Self,
        Trial { cell, colour, sight }: Trial,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        self.copy(from);
        self.assume(colour, Cells::only(cell)).expect("the cell is open");
        if sight == Sight::Long {
            return self.rounds_to_conflict(&Tier::ALL, limit, budget);
        }
        let turn = [Tier::Local, Tier::Reach, Tier::Regions];
        let rounds = limit.min(turn.len() * short_turns(self.laws));
        budget.work(rounds * self.round_cost())?;
        Ok((1..=rounds).find(|round| self.round(turn[(round - 1) % turn.len()]).is_err()))
    }

    /// Marks what follows from an open cell whichever colour it has. Returns how many cells each colour settles, or
    /// `None` if both break a rule.
    pub(super) fn try_both_colours(
        &mut self,
        cell: usize,
        scratch: &mut [Self; 2],
        budget: &mut Budget,
    ) -> Result<Option<[u64; 2]>, Stop> {
        let mut settled = [0; 2];
        for (colour, outcome) in Colour::BOTH.into_iter().zip(&mut *scratch) {
            outcome.try_colour(self, Trial { cell, colour, sight: Sight::Long }, usize::MAX, budget)?;
            settled[colour as usize] = (outcome.known() - self.known()).count() as u64;
        }
        let [as_wall, as_island] = scratch;
        match [as_wall.is_broken(), as_island.is_broken()] {
            [true, true] => return Ok(None),
            [false, true] => self.copy(as_wall),
            [true, false] => self.copy(as_island),
            [false, false] => Colour::BOTH.into_iter().for_each(|colour| {
                self.assume(colour, as_wall.of(colour) & as_island.of(colour)).expect("both outcomes have these marks")
            }),
        }
        Ok(self.follow(&Tier::ALL, budget)?.then_some(settled))
    }
}
