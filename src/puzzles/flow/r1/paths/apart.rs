//! The part of [`Paths`] that keeps a path from running beside itself or crossing itself. A path
//! that did could be cut short, so no level with one is unique.

use super::Paths;
use crate::level::Side;
use crate::puzzles::flow::layout::onwards;
use crate::wfc::{Conflict, ConstraintState, Wave};

/// Labels each segment, to find where two of them touch.
pub struct NoSelfTouch {
    /// For each node, a number that it shares with the rest of its segment.
    segment: ConstraintState,
    /// For each cell, the sides that have a neighbour.
    exits: Vec<u8>,
}

/// A place on a segment, and the way on.
type Walk = Option<(usize, Option<Side>)>;

impl Paths<'_> {
    #[must_use]
    pub fn keeping_apart(self, wave: &mut Wave) -> Self {
        let size = self.size;
        let exits =
            |cell| Side::ALL.iter().filter(|&&side| size.step(cell, side).is_some()).map(|side| side.bit()).sum();
        let apart =
            NoSelfTouch { segment: wave.add_state(0..2 * size.cells()), exits: (0..size.cells()).map(exits).collect() };
        Self { apart: Some(apart), ..self }
    }

    #[inline]
    fn cell_of(&self, node: usize) -> usize {
        if node < self.size.cells() { node } else { node - self.size.cells() }
    }

    #[inline]
    fn joined_sides(&self, wave: &Wave, node: usize) -> u8 {
        let lane = if self.is_plain(wave, node) {
            0b1111
        } else if node < self.size.cells() {
            0b0011
        } else {
            0b1100
        };
        wave.state(self.joined, self.cell_of(node)) as u8 & lane
    }

    fn walk_from(&self, wave: &Wave, tip: usize) -> Walk {
        Some((tip, Side::each(self.joined_sides(wave, tip)).next()))
    }

    #[inline]
    fn walk_on(&self, wave: &Wave, node: usize, heading: Option<Side>) -> Walk {
        let heading = heading?;
        let next = self.node(wave, self.size.beside(self.cell_of(node), heading), heading)?;
        Some((next, onwards(self.joined_sides(wave, next), heading)))
    }

    /// Whether the segments with these tips meet anywhere but tip to tip.
    fn touch(&self, apart: &NoSelfTouch, wave: &Wave, tips: [usize; 2]) -> bool {
        let [short, long] = self.shorter_first(wave, tips);
        let is_other = |node| wave.state(apart.segment, node) == wave.state(apart.segment, long);
        let mut walk = self.walk_from(wave, short);
        while let Some((node, heading)) = walk {
            let touches = if self.is_plain(wave, node) {
                let mut around = Side::each(apart.exits[node]).map(|side| self.size.beside(node, side));
                around.any(|next| is_other(next) && [node, next] != [short, long] && self.is_plain(wave, next))
            } else {
                is_other(self.cell_of(node)) || is_other(self.cell_of(node) + self.size.cells())
            };
            if touches {
                return true;
            }
            walk = self.walk_on(wave, node, heading);
        }
        false
    }

    #[inline]
    fn shorter_first(&self, wave: &Wave, [one, other]: [usize; 2]) -> [usize; 2] {
        if wave.state(self.length, one) <= wave.state(self.length, other) { [one, other] } else { [other, one] }
    }

    /// Makes one segment of the two with these tips, before they are joined.
    pub(super) fn merge(&self, wave: &mut Wave, tips: [usize; 2]) -> Result<(), Conflict> {
        let Some(apart) = &self.apart else { return Ok(()) };
        if self.touch(apart, wave, tips) {
            return Err(Conflict);
        }
        let [short, long] = self.shorter_first(wave, tips);
        let mut walk = self.walk_from(wave, short);
        while let Some((node, heading)) = walk {
            wave.set_state(apart.segment, node, wave.state(apart.segment, long));
            walk = self.walk_on(wave, node, heading);
        }
        Ok(())
    }

    /// Forbids each link from `tip` to a segment that touches its own elsewhere.
    pub(super) fn keep_apart(&self, wave: &mut Wave, tip: usize) -> Result<(), Conflict> {
        let Some(apart) = self.apart.as_ref().filter(|_| self.is_plain(wave, tip)) else { return Ok(()) };
        for side in Side::each(apart.exits[tip] & !self.joined_sides(wave, tip)) {
            let next = self.size.beside(tip, side);
            let linking = self.tiles.linking[side as usize];
            let is_tip = self.is_plain(wave, next) && self.joined_sides(wave, next).count_ones() < 2;
            if wave.word(tip) & linking != 0 && is_tip && self.touch(apart, wave, [tip, next]) {
                wave.keep(tip, &[!linking])?;
            }
        }
        Ok(())
    }
}
