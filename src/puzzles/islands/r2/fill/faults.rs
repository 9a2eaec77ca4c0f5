//! Counts and locates the places where a pattern breaks its ruleset's laws.

use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::{Colour, Law, Laws};
use crate::puzzles::islands::mask::BoardMask;

/// A pattern is lawful when there are none.
#[derive(Clone, Copy)]
pub struct Faults<const WORDS: usize> {
    pub count: usize,
    /// Where a change might help. Empty exactly when `count` is 0.
    pub cells: Cells<WORDS>,
}

impl<const WORDS: usize> Faults<WORDS> {
    /// The built-in tiles keep all laws but joining. An operator's tiles may not, so every law is checked.
    pub fn of(laws: Laws, mask: &BoardMask<WORDS>, walls: Cells<WORDS>) -> Self {
        let mut faults = Self { count: 0, cells: Cells::NONE };
        for (colour, own) in Colour::BOTH.into_iter().zip([walls, mask.all - walls]) {
            if laws.joins(colour) {
                faults.add_stray_groups(mask, own);
            }
            if laws.forbids_square(colour) {
                faults.add_each(mask.blocks(own));
            }
        }
        if laws.has(Law::NoJunction) {
            let [left, right, above, below] = [walls << 1, walls >> 1, walls << mask.stride, walls >> mask.stride];
            faults.add_each(walls & (left & right & (above | below) | above & below & (left | right)));
        }
        if laws.has(Law::WallsOfThree) {
            mask.groups(walls, walls).filter(|wall| wall.count() != 3).for_each(|wall| faults.add_one(wall));
        }
        faults
    }

    fn add_one(&mut self, cells: Cells<WORDS>) {
        self.count += 1;
        self.cells |= cells;
    }

    fn add_each(&mut self, cells: Cells<WORDS>) {
        self.count += cells.count();
        self.cells |= cells;
    }

    /// Every group but the largest.
    fn add_stray_groups(&mut self, mask: &BoardMask<WORDS>, own: Cells<WORDS>) {
        let mut groups = mask.groups(own, own);
        let Some(mut largest) = groups.next() else { return };
        for group in groups {
            self.add_one(if group.count() > largest.count() { std::mem::replace(&mut largest, group) } else { group });
        }
    }
}
