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
        let row = self.clues.mask.stride;
        // Each 2x2 block is named by its top left cell, and its other three are shifted onto that.
        for colour in Colour::BOTH.into_iter().filter(|&colour| laws.forbids_square(colour)) {
            let own = self.of(colour);
            let right = own >> 1;
            let below = own >> row;
            let top = own & right;
            let bottom = below & below >> 1;
            let fourths = right & bottom | (own & bottom) << 1 | (top & below >> 1) << row | (top & below) << (row + 1);
            self.mark(colour.other(), fourths, &NO_SQUARE)?;
        }
        for colour in Colour::BOTH.into_iter().filter(|_| laws.joins_both()) {
            let own = self.of(colour);
            let other = self.of(colour.other());
            let falling = own & own >> (row + 1);
            let rising = own >> 1 & own >> row;
            let fourths = (falling & other >> 1) << row
                | (falling & other >> row) << 1
                | (rising & other) << (row + 1)
                | rising & other >> (row + 1);
            self.mark(colour, fourths, &NO_CHEQUER)?;
        }
        if laws.has(Law::NoJunction) {
            let walls = self.of(Wall);
            let left = walls << 1;
            let right = walls >> 1;
            let above = walls << row;
            let below = walls >> row;
            let two = left & right | above & below | (left | right) & (above | below);
            let three = left & right & (above | below) | above & below & (left | right);
            self.mark(Island, three | (self.clues.mask.grown(walls & two) - walls), &NO_JUNCTION)?;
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

    /// Two joined colours cannot cross, so round the edge they change places at most twice.
    fn follow_the_rim(&mut self) -> Result<(), Conflict> {
        let rim = &self.clues.mask.rim;
        let [walls, islands] = self.colours();
        let colour_at = |bit: usize| if walls.has(bit) { Some(Wall) } else { islands.has(bit).then_some(Island) };
        let Some(start) = rim.iter().position(|&bit| walls.has(bit)) else { return Ok(()) };
        let mut last = Wall;
        let mut changes = 0;
        let mut gap = Cells::NONE;
        let mut filled = [Cells::NONE; 2];
        for &bit in rim[start + 1..].iter().chain(&rim[..=start]) {
            let Some(colour) = colour_at(bit) else {
                gap |= Cells::only(bit);
                continue;
            };
            if colour == last {
                filled[colour as usize] |= gap
            } else {
                changes += 1
            }
            last = colour;
            gap = Cells::NONE;
        }
        match changes {
            0 => Ok(()),
            2 => Colour::BOTH
                .into_iter()
                .try_for_each(|colour| self.mark(colour, filled[colour as usize], &AROUND_THE_RIM)),
            _ => Err(Conflict),
        }
    }
}
