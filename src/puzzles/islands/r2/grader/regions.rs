//! The medium techniques that take in a region at a glance.

use super::solver_state::SolverState;
use super::techniques::{AROUND_THE_RIM, JUST_ENOUGH_ROOM, SEALED_OFF, THREE_CORNERS};
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::Conflict;

impl<const WORDS: usize> SolverState<'_, WORDS> {
    pub(super) fn survey_regions(&mut self, fresh: Cells<WORDS>) -> Result<(), Conflict> {
        let filling = self.unfinished.iter().filter(|island| island.fills_reach);
        let needed = filling.fold(Cells::NONE, |needed, island| needed | island.reach);
        self.find(Colour::Island, needed, &JUST_ENOUGH_ROOM);
        for colour in Colour::BOTH {
            if self.laws.joins(colour) {
                self.find(colour.other(), self.sealed_off_from(colour, fresh), &SEALED_OFF);
            }
        }
        if self.laws.joins_both() {
            let stretches = self.mask.rim_stretches(self.colours())?;
            for colour in Colour::BOTH {
                self.find(colour, stretches[colour as usize], &AROUND_THE_RIM);
                if self.laws.forbids_square(colour.other()) {
                    self.find(colour, self.beside_odd_corner(colour), &THREE_CORNERS);
                }
            }
        }
        Ok(())
    }

    /// The cells that a joined colour can no longer get to.
    fn sealed_off_from(&self, colour: Colour, fresh: Cells<WORDS>) -> Cells<WORDS> {
        let own = self.of(colour);
        let other = self.of(colour.other());
        let room = self.mask.all - other;
        let Some(first) = own.first() else { return Cells::NONE };
        // The room was in one piece when last seen, and still is if the cells round the new obstacles are joined.
        let was_in_one_piece = !(own - fresh).is_empty();
        if was_in_one_piece && self.are_joined(self.mask.grown(fresh & other) & room, room) {
            return Cells::NONE;
        }
        room - self.mask.flood(Cells::only(first), room)
    }

    fn are_joined(&self, cells: Cells<WORDS>, room: Cells<WORDS>) -> bool {
        let mut reached = cells.first().map_or(Cells::NONE, Cells::only);
        while !(cells - reached).is_empty() {
            let further = self.mask.grown(reached) & room;
            if (further - reached).is_empty() {
                return false;
            }
            reached = further;
        }
        true
    }

    /// In each 2x3 block where just one corner has `colour`, the middle cell of the long side beside that corner.
    fn beside_odd_corner(&self, colour: Colour) -> Cells<WORDS> {
        let own = self.of(colour);
        let other = self.of(colour.other());
        let all = self.mask.all;
        let mut cells = Cells::NONE;
        for [along, across] in [[1, self.mask.stride], [self.mask.stride, 1]] {
            let between_others = all & other << along & other >> along;
            let between_both = all & (own << along & other >> along | other << along & own >> along);
            cells |= between_both & (between_others << across | between_others >> across);
        }
        cells
    }
}
