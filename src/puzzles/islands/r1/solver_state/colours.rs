//! Techniques that need only the colours of cells.

use super::SolverState;
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::Colour::{self, Island, Wall};
use crate::puzzles::islands::laws::Law;
use crate::puzzles::islands::r1::techniques::{
    AROUND_THE_RIM, NO_CHEQUER, NO_JUNCTION, NO_SQUARE, ONLY_EXIT, SEALED_OFF, WALL_OF_THREE,
};
use crate::wfc::Conflict;

impl<const WORDS: usize> SolverState<'_, WORDS> {
    pub(super) fn keep_local_laws(&mut self, near: Cells<WORDS>) -> Result<(), Conflict> {
        let laws = self.clues.laws;
        let mask = self.clues.mask;
        for colour in Colour::BOTH.into_iter().filter(|&colour| laws.forbids_square(colour)) {
            self.mark(colour.other(), mask.completing_square(self.of(colour)), &NO_SQUARE)?;
        }
        for colour in Colour::BOTH.into_iter().filter(|_| laws.joins_both()) {
            self.mark(colour, mask.completing_chequer(self.of(colour), self.of(colour.other())), &NO_CHEQUER)?;
        }
        if laws.has(Law::NoJunction) {
            self.mark(Island, mask.completing_junction(self.of(Wall)), &NO_JUNCTION)?;
        }
        if laws.has(Law::WallsOfThree) { self.keep_walls_of_three(near) } else { Ok(()) }
    }

    fn keep_walls_of_three(&mut self, near: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.clues.mask;
        let walls = self.of(Wall);
        let mut short = Cells::NONE;
        for group in mask.groups(walls, near) {
            match group.count() {
                3 => self.mark(Island, mask.grown(group) - group, &WALL_OF_THREE)?,
                0..3 => short |= group,
                _ => return Err(Conflict),
            }
        }
        for cell in (mask.grown(short) & self.open()).bits().map(Cells::only) {
            if mask.flood(cell, walls | cell).count() > 3 {
                self.mark(Island, cell, &WALL_OF_THREE)?;
            }
        }
        mask.groups(short, short).try_for_each(|group| self.must_grow(Wall, group))
    }

    /// `group` is not yet whole.
    #[inline]
    pub(super) fn must_grow(&mut self, colour: Colour, group: Cells<WORDS>) -> Result<(), Conflict> {
        let exits = self.clues.mask.grown(group) - group - self.of(colour.other());
        if exits.is_empty() {
            return Err(Conflict);
        }
        if exits.is_single() { self.mark(colour, exits, &ONLY_EXIT) } else { Ok(()) }
    }

    pub(super) fn take_only_exits(&mut self, near: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.clues.mask;
        let laws = self.clues.laws;
        for colour in Colour::BOTH.into_iter().filter(|&colour| laws.joins(colour)) {
            let own = self.of(colour);
            mask.groups(own, near).filter(|&group| group != own).try_for_each(|group| self.must_grow(colour, group))?;
        }
        Ok(())
    }

    pub(super) fn keep_joined(&mut self, newly_marked: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.clues.mask;
        let laws = self.clues.laws;
        for colour in Colour::BOTH.into_iter().filter(|&colour| laws.joins(colour)) {
            let own = self.of(colour);
            let other = self.of(colour.other());
            // More of its own colour can cut nothing off, unless it is the first.
            if let Some(first) = own.first().filter(|_| newly_marked.meets(other) || (own - newly_marked).is_empty()) {
                let room = mask.all - other;
                self.mark(colour.other(), room - mask.flood(Cells::only(first), room), &SEALED_OFF)?;
            }
        }
        if laws.joins_both() { self.follow_the_rim() } else { Ok(()) }
    }

    fn follow_the_rim(&mut self) -> Result<(), Conflict> {
        let filled = self.clues.mask.rim_stretches(self.colours())?;
        Colour::BOTH.into_iter().try_for_each(|colour| self.mark(colour, filled[colour as usize], &AROUND_THE_RIM))
    }
}
