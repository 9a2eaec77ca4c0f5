//! The global constraint that makes links into paths: no closed loop, and no flow too short.
//!
//! It follows the segments that certain links form. A segment's nodes are cells, except that a
//! bridge is two nodes, across and down; so a cell joins in only once it is known to be a bridge
//! or known not to be.

mod apart;

use self::apart::NoSelfTouch;
use crate::level::{Side, Size};
use crate::puzzles::flow::tiles::TileSet;
use crate::wfc::{Conflict, Constraint, ConstraintState, Wave};

/// The path segments in a wave, each known by its two tips and its length.
pub struct Paths<'a> {
    tiles: &'a TileSet,
    size: Size,
    min_length: usize,
    /// For each cell, the sides whose links are part of a segment.
    joined: ConstraintState,
    /// For a node at the tip of a segment: the other tip, and the number of nodes.
    other_tip: ConstraintState,
    length: ConstraintState,
    apart: Option<NoSelfTouch>,
}

impl<'a> Paths<'a> {
    pub fn new(wave: &mut Wave, tiles: &'a TileSet, size: Size, min_length: usize) -> Self {
        let nodes = size.cells() * if tiles.bridges == 0 { 1 } else { 2 };
        let joined = wave.add_state((0..size.cells()).map(|_| 0));
        let other_tip = wave.add_state(0..nodes);
        let length = wave.add_state((0..nodes).map(|_| 1));
        Self { tiles, size, min_length, joined, other_tip, length, apart: None }
    }

    /// The node through which a link on `side` enters `cell`, once that is known.
    #[inline]
    fn node(&self, wave: &Wave, cell: usize, side: Side) -> Option<usize> {
        match wave.word(cell) {
            domain if domain & self.tiles.bridges == 0 => Some(cell),
            domain if domain == self.tiles.bridges => Some(cell + side.axis() * self.size.cells()),
            _ => None,
        }
    }

    /// Whether a node is a whole cell, and not half of a bridge.
    #[inline]
    fn is_plain(&self, wave: &Wave, node: usize) -> bool {
        node < self.size.cells() && wave.word(node) & self.tiles.bridges == 0
    }

    /// Adds the certain link on `side` of `cell` to the segments.
    fn join(&mut self, wave: &mut Wave, cell: usize, side: Side) -> Result<(), Conflict> {
        let next = self.size.beside(cell, side);
        let back = side.opposite();
        let (Some(here), Some(there)) = (self.node(wave, cell, side), self.node(wave, next, back)) else {
            return Ok(());
        };
        if wave.word(next) & !self.tiles.linking[back as usize] != 0 {
            // The neighbour is not yet narrowed to this link. It will be joined when that change is propagated.
            return Ok(());
        }
        let tips = [wave.state(self.other_tip, here), wave.state(self.other_tip, there)];
        if tips[0] == there {
            return Err(Conflict);
        }
        self.merge(wave, [here, there])?;
        let length = wave.state(self.length, here) + wave.state(self.length, there);
        for (cell, side) in [(cell, side), (next, back)] {
            wave.set_state(self.joined, cell, wave.state(self.joined, cell) | usize::from(side.bit()));
        }
        for [tip, other] in [tips, [tips[1], tips[0]]] {
            wave.set_state(self.other_tip, tip, other);
            wave.set_state(self.length, tip, length);
        }
        self.keep_open(wave, tips, length)?;
        for tip in tips {
            self.keep_growing(wave, tip)?;
            self.keep_apart(wave, tip)?;
        }
        Ok(())
    }

    /// Forbids the link that would close a segment whose tips are neighbours.
    #[inline]
    fn keep_open(&self, wave: &mut Wave, tips: [usize; 2], length: usize) -> Result<(), Conflict> {
        let first = tips[0].min(tips[1]);
        let second = tips[0].max(tips[1]);
        let side = match second - first {
            1 => Side::Right,
            gap if gap == self.size.width => Side::Down,
            _ => return Ok(()),
        };
        if length > 2 && self.is_plain(wave, first) && self.is_plain(wave, second) {
            wave.keep(first, &[!self.tiles.linking[side as usize]])?;
        }
        Ok(())
    }

    /// A short segment that has a dot at `tip` may not have one at its other tip.
    #[inline]
    fn keep_growing(&self, wave: &mut Wave, tip: usize) -> Result<(), Conflict> {
        let cells = self.size.cells();
        let ends = self.tiles.ends;
        if (2..self.min_length).contains(&wave.state(self.length, tip)) && tip < cells && wave.word(tip) & !ends == 0 {
            let other = wave.state(self.other_tip, tip);
            if other < cells {
                wave.keep(other, &[!ends])?;
            }
        }
        Ok(())
    }
}

impl Constraint for Paths<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        for cell in changed.iter().map(|&cell| cell as usize) {
            let domain = wave.word(cell);
            for side in Side::each(self.tiles.certain_links(domain) & !(wave.state(self.joined, cell) as u8)) {
                self.join(wave, cell, side)?;
            }
            if domain & !self.tiles.ends == 0 {
                self.keep_growing(wave, cell)?;
            }
        }
        Ok(())
    }
}
