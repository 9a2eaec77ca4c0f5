//! An unfinished puzzle: a pattern, and what the player is shown of it.

use super::appearance::any_of;
use super::fill::{Area, WORDS};
use super::grade::{SolveGoal, deduce};
use super::solver_state::SolverState;
use crate::level::Difficulty;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::{Colour, Law, Laws};
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::{Budget, Random, Stop};

/// Open cells to compare, when choosing one to give.
const GIVENS_COMPARED: usize = 6;

/// A solution's walls, and the clues shown for it.
#[derive(Clone)]
pub struct Draft<'a> {
    pub walls: Area,
    pub clues: Clues<'a, WORDS>,
}

impl<'a> Draft<'a> {
    pub fn new(mask: &'a BoardMask<WORDS>, laws: Laws, walls: Area, random: &mut Random) -> Self {
        Self { walls, clues: Clues::blank(mask, laws) }.redrawn(walls, Area::NONE, random)
    }

    /// The draft on other walls. Clues, orbs and givens stay where they can, except that the
    /// clues and orbs in `moved` are placed again.
    #[must_use]
    pub fn redrawn(&self, walls: Area, moved: Area, random: &mut Random) -> Self {
        let mask = self.clues.mask;
        let laws = self.clues.laws;
        let old_clues = self.clues.clue_cells();
        let mut clues = Clues::blank(mask, laws);
        let land = mask.all - walls;
        for island in mask.groups(land, land).filter(|_| laws.has(Law::Clues)) {
            let mut place = |free: Area, old: Area| {
                any_of(if free.meets(old - moved) { free & (old - moved) } else { free }, random)
            };
            let clue = place(island, old_clues).expect("an island has a cell");
            clues.numbers.push((clue, island.count()));
            if laws.has(Law::Orbs) {
                clues.orbs |= place(island - Area::only(clue), self.clues.orbs).into_iter().collect();
            }
        }
        clues.numbers.sort_unstable();
        let mut draft = Self { walls, clues };
        draft.show(self.givens() - draft.clues.clue_cells() - draft.clues.orbs);
        draft
    }

    pub fn givens(&self) -> Area {
        self.clues.givens[0] | self.clues.givens[1]
    }

    pub fn show(&mut self, givens: Area) {
        self.clues.givens = [givens & self.walls, givens - self.walls];
    }

    fn solve_goal(&self, ceiling: Difficulty, cells: Area) -> SolveGoal<WORDS> {
        SolveGoal { ceiling, cells, walls: Some(self.walls), is_hasty: true }
    }

    fn state(&self) -> SolverState<'_, WORDS> {
        SolverState::new(&self.clues).expect("the sheet shows its own pattern")
    }

    /// The cells that techniques up to `ceiling` leave open.
    pub fn unsolved(&self, ceiling: Difficulty, budget: &mut Budget) -> Result<Area, Stop> {
        let mut state = self.state();
        deduce(&mut state, self.solve_goal(ceiling, self.clues.mask.all), budget)?;
        Ok(state.open())
    }

    /// Gives a cell each time techniques up to `ceiling` are stuck, until they solve it.
    pub fn give_until_solved(
        &mut self,
        ceiling: Difficulty,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut state = self.state();
        let mut givens = self.givens();
        let mut trial = state.clone();
        let reveal = |state: &mut SolverState<'_, WORDS>, bit| {
            let colour = Colour::BOTH[usize::from(!self.walls.has(bit))];
            state
                .assume(colour, Area::only(bit))
                .and_then(|()| state.follow(ceiling > Difficulty::Easy))
                .expect("the pattern is lawful");
        };
        while !deduce(&mut state, self.solve_goal(ceiling, self.clues.mask.all), budget)? {
            let candidates = (0..GIVENS_COMPARED).filter_map(|_| any_of(state.open(), random));
            let most_informative = candidates.min_by_key(|&bit| {
                trial.copy(&state);
                reveal(&mut trial, bit);
                trial.open().count()
            });
            let bit = most_informative.expect("the pattern is lawful, so some cell is still open");
            givens |= Area::only(bit);
            reveal(&mut state, bit);
        }
        self.show(givens);
        Ok(())
    }

    /// Takes away givens that techniques up to `ceiling` can find again, until only `max_givens` are left.
    pub fn thin_out(
        &mut self,
        ceiling: Difficulty,
        max_givens: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut order: Vec<_> = self.givens().bits().collect();
        random.shuffle(&mut order);
        for cell in order.into_iter().map(Area::only) {
            let givens = self.givens();
            if givens.count() <= max_givens {
                break;
            }
            self.show(givens - cell);
            if !deduce(&mut self.state(), self.solve_goal(ceiling, cell), budget)? {
                self.show(givens);
            }
        }
        Ok(())
    }
}
