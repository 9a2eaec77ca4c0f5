//! The tiles that a job allows in each cell of its board, and whether they can draw a pattern.

use crate::level::{Point, Side};
use crate::logic::cells::Cells;
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::r2::plan::Plan;
use crate::puzzles::islands::tiles::TileSet;
use crate::wfc::bits;

/// What the edge, the holes, the weights of 0 and the job's `cells` leave of the tiles.
pub struct Tiling<'a, const WORDS: usize> {
    pub mask: &'a BoardMask<WORDS>,
    tiles: &'a TileSet,
    /// For each cell, its set of patterns.
    allowed: Vec<u64>,
    /// For each named tile, the cells that allow it.
    places: Vec<Cells<WORDS>>,
}

impl<'a, const WORDS: usize> Tiling<'a, WORDS> {
    pub fn new(tiles: &'a TileSet, plan: &Plan, mask: &'a BoardMask<WORDS>) -> Self {
        let size = mask.size;
        let named = 0..plan.weights.len();
        let wanted = bits::set_of(64, named.clone().filter(|&tile| plan.weights[tile] > 0.0))[0];
        let at_first = |cell| if mask.all.has(mask.bit(size.point(cell))) { wanted } else { tiles.hole };
        let mut allowed: Vec<_> = (0..size.cells()).map(at_first).collect();
        size.rim().for_each(|(cell, side)| allowed[cell] &= !tiles.linking[side as usize]);
        plan.cells.iter().for_each(|(&cell, patterns)| allowed[cell] &= patterns[0]);
        let places = named.map(|tile| mask.cells_where(|cell| allowed[cell] >> tile & 1 == 1)).collect();
        Self { mask, tiles, allowed, places }
    }

    pub fn allowed_at(&self, point: Point) -> u64 {
        self.allowed[self.mask.size.cell(point)]
    }

    /// The patterns of a cell that keeps its colour, while the cells in `free` may change theirs.
    pub fn pinned_at(&self, point: Point, walls: Cells<WORDS>, free: Cells<WORDS>) -> u64 {
        let Self { mask, tiles, .. } = self;
        let bit = mask.bit(point);
        if free.has(bit) || !mask.all.has(bit) {
            return self.allowed_at(point);
        }
        let is_wall = walls.has(bit);
        let mut patterns = self.allowed_at(point) & tiles.colours[usize::from(!is_wall)];
        let neighbours = [bit + 1, bit.wrapping_sub(1), bit + mask.stride, bit.wrapping_sub(mask.stride)];
        for (next, linking) in neighbours.into_iter().zip(tiles.linking) {
            if next < 64 * WORDS && mask.all.has(next) && !free.has(next) {
                patterns &= if walls.has(next) == is_wall { linking | tiles.empty } else { !linking };
            }
        }
        patterns
    }

    /// Whether every cell of the pattern is a tile that is allowed there, with no forbidden pair linked.
    pub fn allows(&self, walls: Cells<WORDS>) -> bool {
        let Self { mask, tiles, .. } = self;
        [walls, mask.all - walls].into_iter().zip(tiles.colours).all(|(own, patterns)| {
            let showing =
                |set: u64| bits::ones(set & patterns).fold(Cells::NONE, |cells, tile| cells | self.showing(tile, own));
            let are_linked = |&[one, other]: &[u64; 2]| {
                let first = showing(one);
                showing(other).meets(first << 1 | first >> 1 | first << mask.stride | first >> mask.stride)
            };
            showing(patterns) == own && !tiles.forbidden.iter().any(are_linked)
        })
    }

    /// The cells of `own` that look like `tile` and allow it.
    fn showing(&self, tile: usize, own: Cells<WORDS>) -> Cells<WORDS> {
        let mut cells = own & self.places[tile];
        if self.tiles.empty >> tile & 1 == 1 {
            return cells;
        }
        let stride = self.mask.stride;
        for (side, linked) in Side::ALL.into_iter().zip([own >> 1, own << 1, own >> stride, own << stride]) {
            cells = if self.tiles.linking[side as usize] >> tile & 1 == 1 { cells & linked } else { cells - linked };
        }
        cells
    }
}
