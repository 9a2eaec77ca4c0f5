//! A puzzle in the making: a pattern, and what the player is shown of it.

use super::cells::Ground;
use super::fill::{Area, WORDS};
use super::grade::{Aim, deduce};
use super::laws::{Colour, Law, Laws};
use super::looks::any_of;
use super::pencil::Pencil;
use super::sheet::Sheet;
use crate::level::Difficulty;
use crate::wfc::{Budget, Random, Stop};

/// Open cells to compare, when choosing one to give.
const GIVENS_COMPARED: usize = 6;

#[derive(Clone)]
pub struct Draft<'a> {
    pub walls: Area,
    pub sheet: Sheet<'a, WORDS>,
}

impl<'a> Draft<'a> {
    pub fn new(ground: &'a Ground<WORDS>, laws: Laws, walls: Area, random: &mut Random) -> Self {
        Self { walls, sheet: Sheet::blank(ground, laws) }.redrawn(walls, Area::NONE, random)
    }

    /// The draft on other walls. Clues, orbs and givens stay where they can, except that the
    /// clues and orbs in `moved` are placed anew.
    #[must_use]
    pub fn redrawn(&self, walls: Area, moved: Area, random: &mut Random) -> Self {
        let (ground, laws, old_clues) = (self.sheet.ground, self.sheet.laws, self.sheet.clue_cells());
        let (mut sheet, land) = (Sheet::blank(ground, laws), ground.all - walls);
        for island in ground.groups(land, land).filter(|_| laws.has(Law::Clues)) {
            let mut place = |free: Area, old: Area| {
                any_of(if free.meets(old - moved) { free & (old - moved) } else { free }, random)
            };
            let clue = place(island, old_clues).expect("an island has a cell");
            sheet.clues.push((clue, island.count()));
            if laws.has(Law::Orbs) {
                sheet.orbs |= place(island - Area::only(clue), self.sheet.orbs).into_iter().collect();
            }
        }
        sheet.clues.sort_unstable();
        let mut draft = Self { walls, sheet };
        draft.show(self.givens() - draft.sheet.clue_cells() - draft.sheet.orbs);
        draft
    }

    pub fn givens(&self) -> Area {
        self.sheet.givens[0] | self.sheet.givens[1]
    }

    pub fn show(&mut self, givens: Area) {
        self.sheet.givens = [givens & self.walls, givens - self.walls];
    }

    fn aim(&self, ceiling: Difficulty, goal: Area) -> Aim<WORDS> {
        Aim { ceiling, goal, walls: Some(self.walls), is_hasty: true }
    }

    fn pencil(&self) -> Pencil<'_, WORDS> {
        Pencil::new(&self.sheet).expect("the sheet shows its own pattern")
    }

    /// The cells that techniques up to `ceiling` leave open.
    pub fn unsolved(&self, ceiling: Difficulty, budget: &mut Budget) -> Result<Area, Stop> {
        let mut pencil = self.pencil();
        deduce(&mut pencil, self.aim(ceiling, self.sheet.ground.all), budget)?;
        Ok(pencil.open())
    }

    /// Gives a cell each time techniques up to `ceiling` are stuck, until they solve it.
    pub fn give_until_solved(
        &mut self,
        ceiling: Difficulty,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (mut pencil, mut givens) = (self.pencil(), self.givens());
        let mut trial = pencil.clone();
        let reveal = |pencil: &mut Pencil<'_, WORDS>, bit| {
            let colour = Colour::BOTH[usize::from(!self.walls.has(bit))];
            pencil
                .assume(colour, Area::only(bit))
                .and_then(|()| pencil.follow(ceiling > Difficulty::Easy))
                .expect("the pattern is lawful");
        };
        while !deduce(&mut pencil, self.aim(ceiling, self.sheet.ground.all), budget)? {
            let candidates = (0..GIVENS_COMPARED).filter_map(|_| any_of(pencil.open(), random));
            let most_telling = candidates.min_by_key(|&bit| {
                trial.copy(&pencil);
                reveal(&mut trial, bit);
                trial.open().count()
            });
            let bit = most_telling.expect("the pattern is lawful, so some cell is still open");
            givens |= Area::only(bit);
            reveal(&mut pencil, bit);
        }
        self.show(givens);
        Ok(())
    }

    /// Takes away givens that techniques up to `ceiling` can find again, until only `most` are left.
    pub fn thin_out(
        &mut self,
        ceiling: Difficulty,
        most: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut order: Vec<_> = self.givens().bits().collect();
        random.shuffle(&mut order);
        for cell in order.into_iter().map(Area::only) {
            let givens = self.givens();
            if givens.count() <= most {
                break;
            }
            self.show(givens - cell);
            if !deduce(&mut self.pencil(), self.aim(ceiling, cell), budget)? {
                self.show(givens);
            }
        }
        Ok(())
    }
}
