//! Techniques that follow from clues and orbs.

use super::Pencil;
use crate::puzzles::islands::cells::{Cells, Ground};
use crate::puzzles::islands::laws::{Colour, Law};
use crate::puzzles::islands::techniques::{BETWEEN_ISLANDS, FULL_ISLAND, JUST_ENOUGH_ROOM, OUT_OF_REACH};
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
    pub fn new(ground: &Ground<WORDS>, clue: usize, size: usize) -> Self {
        Self { size, body: Cells::only(clue), zone: ground.grown(Cells::only(clue)), reach: ground.all }
    }
}

impl<const WORDS: usize> Pencil<'_, WORDS> {
    pub(super) fn grow_islands(&mut self, near: Cells<WORDS>) -> Result<(), Conflict> {
        for index in (0..self.unfinished.len()).rev() {
            if self.unfinished[index].body.meets(near) {
                self.grow_island(index)?;
            }
        }
        let (mut bodies, mut once, mut twice) = (Cells::NONE, Cells::NONE, Cells::NONE);
        for island in &self.unfinished {
            (bodies, once, twice) = (bodies | island.body, once | island.zone, twice | once & island.zone);
        }
        self.mark(Colour::Wall, twice, &BETWEEN_ISLANDS)?;
        let (ground, land) = (self.sheet.ground, self.of(Colour::Island));
        if self.sheet.laws.has(Law::Orbs) {
            let (mut once, mut twice) = (Cells::NONE, Cells::NONE);
            for orb in (self.sheet.orbs - self.marks.finished).bits() {
                let zone = ground.grown(ground.flood(Cells::only(orb), land));
                (once, twice) = (once | zone, twice | once & zone);
            }
            self.mark(Colour::Wall, twice, &BETWEEN_ISLANDS)?;
        }
        let strays = land - bodies - self.marks.finished;
        ground
            .groups(strays, near)
            .filter(|&stray| !ground.grown(stray).meets(bodies))
            .try_for_each(|stray| self.must_grow(Colour::Island, stray))
    }

    fn grow_island(&mut self, index: usize) -> Result<(), Conflict> {
        let (ground, land, island) = (self.sheet.ground, self.of(Colour::Island), &mut self.unfinished[index]);
        if island.zone.meets(land - island.body) {
            island.body = ground.flood(island.body, land);
            island.zone = ground.grown(island.body);
        }
        let Island { size, body, zone, .. } = *island;
        let count = body.count();
        if count > size || !(body & self.clue_cells).is_single() {
            return Err(Conflict);
        }
        if count < size {
            return self.must_grow(Colour::Island, body);
        }
        if self.sheet.laws.has(Law::Orbs) && (size == 1 || (body & self.sheet.orbs).count() != 1) {
            return Err(Conflict);
        }
        self.marks.finished |= body;
        self.unfinished.swap_remove(index);
        self.mark(Colour::Wall, zone - body, &FULL_ISLAND)
    }

    pub(super) fn measure_reach(&mut self, news: Cells<WORDS>) -> Result<(), Conflict> {
        let ground = self.sheet.ground;
        let claimed = self.unfinished.iter().fold(Cells::NONE, |claimed, island| claimed | island.zone);
        let changed = news | (claimed - std::mem::replace(&mut self.marks.claimed, claimed));
        let mut reached = self.marks.finished;
        for index in 0..self.unfinished.len() {
            if self.unfinished[index].reach.meets(changed) {
                self.narrow_reach(index, claimed)?;
            }
            reached |= self.unfinished[index].reach;
        }
        self.mark(Colour::Wall, ground.all - reached, &OUT_OF_REACH)
    }

    fn narrow_reach(&mut self, index: usize, claimed: Cells<WORDS>) -> Result<(), Conflict> {
        let (ground, orbs, Island { size, body, zone, reach }) =
            (self.sheet.ground, self.sheet.orbs, self.unfinished[index]);
        let mut room = reach - self.of(Colour::Wall) - (claimed - zone) - self.marks.finished;
        if body.meets(orbs) {
            room = room - ground.grown(orbs - body);
        }
        let mut reach = body;
        for _ in body.count()..size {
            let further = ground.grown(reach) & room;
            if (further - reach).is_empty() {
                break;
            }
            reach |= further;
        }
        self.unfinished[index].reach = reach;
        match reach.count() {
            count if count < size || self.sheet.laws.has(Law::Orbs) && !reach.meets(orbs) => Err(Conflict),
            count if count == size => self.mark(Colour::Island, reach, &JUST_ENOUGH_ROOM),
            _ => Ok(()),
        }
    }
}
