//! The techniques that look at a cell and its neighbours, or at one group's exits.

use super::solver_state::SolverState;
use super::techniques::{NO_CHEQUER, NO_JUNCTION, NO_SQUARE, ONLY_EXIT, WALL_OF_THREE};
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::Colour::{self, Island, Wall};
use crate::puzzles::islands::laws::Law;
use crate::wfc::Conflict;

impl<const WORDS: usize> SolverState<'_, WORDS> {
    pub(super) fn keep_local_laws(&mut self, fresh: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.mask;
        let near = mask.grown(fresh);
        for colour in Colour::BOTH {
            let own = self.of(colour);
            if self.laws.forbids_square(colour) {
                self.find(colour.other(), mask.completing_square(own), &NO_SQUARE);
            }
            if self.laws.joins_both() {
                self.find(colour, mask.completing_chequer(own, self.of(colour.other())), &NO_CHEQUER);
            }
            if self.laws.joins(colour) {
                let was_one_group = std::mem::take(&mut self.marks.was_one_group[colour as usize]);
                self.take_only_exits(colour, own, if was_one_group { own } else { near })?;
            }
        }
        if self.laws.has(Law::NoJunction) {
            self.find(Island, mask.completing_junction(self.of(Wall)), &NO_JUNCTION);
        }
        if self.laws.has(Law::WallsOfThree) {
            self.keep_walls_of_three(near)?;
        }
        if self.laws.has(Law::Clues) { self.grow_islands(fresh, near) } else { Ok(()) }
    }

    /// A group that is not yet whole can grow only into `exits`.
    #[inline]
    pub(super) fn must_grow(&mut self, colour: Colour, exits: Cells<WORDS>) -> Result<(), Conflict> {
        if exits.is_empty() {
            return Err(Conflict);
        }
        if exits.is_single() {
            self.find(colour, exits, &ONLY_EXIT);
        }
        Ok(())
    }

    /// Each group of `cells` with a cell in `near` must grow, unless it is the whole of a joined colour.
    pub(super) fn take_only_exits(
        &mut self,
        colour: Colour,
        cells: Cells<WORDS>,
        near: Cells<WORDS>,
    ) -> Result<(), Conflict> {
        let open = self.open();
        let mut left = cells & near;
        // A group is followed only as far as its second exit, which is seldom far even in a long wall.
        let mut with_two_exits = Cells::NONE;
        while let Some(start) = left.first() {
            let mut group = Cells::only(start);
            loop {
                let zone = self.mask.grown(group);
                let exits = zone & open;
                if zone.meets(with_two_exits) || !exits.is_empty() && !exits.is_single() {
                    group = zone & cells;
                    with_two_exits |= group;
                    break;
                }
                if zone.meets(cells - group) {
                    group = zone & cells;
                    continue;
                }
                if group == cells && self.laws.joins(colour) {
                    self.marks.was_one_group[colour as usize] = true;
                } else {
                    self.must_grow(colour, exits)?;
                }
                break;
            }
            left = left - group;
        }
        Ok(())
    }

    fn keep_walls_of_three(&mut self, near: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.mask;
        let walls = self.of(Wall);
        for group in mask.groups(walls, near) {
            let exits = mask.grown(group) & self.open();
            match group.count() {
                3 => self.find(Island, exits, &WALL_OF_THREE),
                0..3 => {
                    self.must_grow(Wall, exits)?;
                    for exit in (exits & mask.grown(walls - group)).bits().map(Cells::only) {
                        if mask.flood(group | exit, walls | exit).count() > 3 {
                            self.find(Island, exit, &WALL_OF_THREE);
                        }
                    }
                }
                _ => return Err(Conflict),
            }
        }
        Ok(())
    }
}
