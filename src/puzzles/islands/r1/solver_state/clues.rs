//! Techniques that follow from clues and orbs.

use super::SolverState;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::ANY_SIZE;
use crate::puzzles::islands::laws::{Colour, Law};
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::r1::techniques::{BETWEEN_ISLANDS, FULL_ISLAND, JUST_ENOUGH_ROOM, OUT_OF_REACH};
use crate::wfc::Conflict;

/// A clue's island, as far as it is known.
#[derive(Clone, Copy)]
pub struct Island<const WORDS: usize> {
    size: usize,
    /// The known cells that are joined to the clue.
    body: Cells<WORDS>,
    /// Those and their neighbours.
    zone: Cells<WORDS>,
    /// Every cell that it might come to hold.
    reach: Cells<WORDS>,
}

impl<const WORDS: usize> Island<WORDS> {
    pub fn new(mask: &BoardMask<WORDS>, clue: usize, size: usize) -> Self {
        Self { size, body: Cells::only(clue), zone: mask.grown(Cells::only(clue)), reach: mask.all }
    }
}

impl<const WORDS: usize> SolverState<'_, WORDS> {
    pub(super) fn grow_islands(&mut self, near: Cells<WORDS>) -> Result<(), Conflict> {
        for index in (0..self.unfinished.len()).rev() {
            if self.unfinished[index].body.meets(near) {
                self.grow_island(index)?;
            }
        }
        let mut bodies = Cells::NONE;
        let mut once = Cells::NONE;
        let mut twice = Cells::NONE;
        for island in &self.unfinished {
            bodies |= island.body;
            twice |= once & island.zone;
            once |= island.zone;
        }
        self.mark(Colour::Wall, twice, &BETWEEN_ISLANDS)?;
        let mask = self.clues.mask;
        let land = self.of(Colour::Island);
        if self.clues.laws.has(Law::Orbs) {
            let mut once = Cells::NONE;
            let mut twice = Cells::NONE;
            for orb in (self.clues.orbs - self.marks.finished).bits() {
                let zone = mask.grown(mask.flood(Cells::only(orb), land));
                twice |= once & zone;
                once |= zone;
            }
            self.mark(Colour::Wall, twice, &BETWEEN_ISLANDS)?;
        }
        let strays = land - bodies - self.marks.finished;
        mask.groups(strays, near)
            .filter(|&stray| !mask.grown(stray).meets(bodies))
            .try_for_each(|stray| self.must_grow(Colour::Island, stray))
    }

    fn grow_island(&mut self, index: usize) -> Result<(), Conflict> {
        let mask = self.clues.mask;
        let land = self.of(Colour::Island);
        let island = &mut self.unfinished[index];
        if island.zone.meets(land - island.body) {
            island.body = mask.flood(island.body, land);
            island.zone = mask.grown(island.body);
        }
        let Island { size, body, zone, .. } = *island;
        let count = body.count();
        if count > size || !(body & self.clue_cells).is_single() {
            return Err(Conflict);
        }
        if size == ANY_SIZE {
            // It never has to grow, and is complete only once it cannot.
            if zone.meets(self.open()) {
                return Ok(());
            }
        } else if count < size {
            return self.must_grow(Colour::Island, body);
        }
        if self.clues.laws.has(Law::Orbs) && (count == 1 || (body & self.clues.orbs).count() != 1) {
            return Err(Conflict);
        }
        self.marks.finished |= body;
        self.unfinished.swap_remove(index);
        self.mark(Colour::Wall, zone - body, &FULL_ISLAND)
    }

    pub(super) fn measure_reach(&mut self, newly_marked: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.clues.mask;
        let claimed = self.unfinished.iter().fold(Cells::NONE, |claimed, island| claimed | island.zone);
        let changed = newly_marked | (claimed - std::mem::replace(&mut self.marks.claimed, claimed));
        let mut reached = self.marks.finished;
        for index in 0..self.unfinished.len() {
            if self.unfinished[index].reach.meets(changed) {
                self.narrow_reach(index, claimed)?;
            }
            reached |= self.unfinished[index].reach;
        }
        self.mark(Colour::Wall, mask.all - reached, &OUT_OF_REACH)
    }

    fn narrow_reach(&mut self, index: usize, claimed: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.clues.mask;
        let orbs = self.clues.orbs;
        let Island { size, body, zone, reach } = self.unfinished[index];
        let mut room = reach - self.of(Colour::Wall) - (claimed - zone) - self.marks.finished;
        if body.meets(orbs) {
            room = room - mask.grown(orbs - body);
        }
        let mut reach = body;
        for _ in body.count()..size {
            let further = mask.grown(reach) & room;
            if (further - reach).is_empty() {
                break;
            }
            reach |= further;
        }
        self.unfinished[index].reach = reach;
        let least = if size == ANY_SIZE { 1 } else { size };
        match reach.count() {
            count if count < least || self.clues.laws.has(Law::Orbs) && !reach.meets(orbs) => Err(Conflict),
            count if count == size => self.mark(Colour::Island, reach, &JUST_ENOUGH_ROOM),
            _ => Ok(()),
        }
    }
}
