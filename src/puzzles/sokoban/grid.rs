//! A board's cells as bits, row after row with no gap, so that 8x8 fits one word.

use crate::level::{Side, Size};
use crate::logic::cells::Cells;

pub struct Grid<const WORDS: usize> {
    pub size: Size,
    /// For each side, the cells that have a neighbour there.
    inner: [Cells<WORDS>; 4],
}

impl<const WORDS: usize> Grid<WORDS> {
    pub fn new(size: Size) -> Self {
        let having = |side| (0..size.cells()).filter(|&cell| size.step(cell, side).is_some()).collect();
        Self { size, inner: Side::ALL.map(having) }
    }

    /// Each cell's neighbour on that side.
    #[inline(always)]
    pub fn step(&self, cells: Cells<WORDS>, side: Side) -> Cells<WORDS> {
        let cells = cells & self.inner[side as usize];
        match side {
            Side::Right => cells << 1,
            Side::Left => cells >> 1,
            Side::Down => cells << self.size.width,
            Side::Up => cells >> self.size.width,
        }
    }

    /// The cells that have a neighbour among `cells`.
    #[inline(always)]
    pub fn beside(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        self.step(cells, Side::Right)
            | self.step(cells, Side::Left)
            | self.step(cells, Side::Down)
            | self.step(cells, Side::Up)
    }

    /// All of `within` that is joined to `start`, which is part of it.
    #[inline(always)]
    pub fn flood(&self, mut start: Cells<WORDS>, within: Cells<WORDS>) -> Cells<WORDS> {
        loop {
            let grown = (self.beside(start) & within) - start;
            if grown.is_empty() {
                return start;
            }
            start |= grown;
        }
    }

    pub fn is_joined(&self, cells: Cells<WORDS>) -> bool {
        cells.first().is_some_and(|first| self.flood(Cells::only(first), cells) == cells)
    }

    /// The cells that have fewer than two neighbours among `cells`.
    pub fn dead_ends(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        let [right, left, down, up] = Side::ALL.map(|side| self.step(cells, side));
        cells - (right & left | down & up | (right | left) & (down | up))
    }

    /// How many pairs of the cells are neighbours.
    pub fn pairs(&self, cells: Cells<WORDS>) -> usize {
        (cells & self.step(cells, Side::Right)).count() + (cells & self.step(cells, Side::Down)).count()
    }

    /// The 3x3 block round a cell.
    pub fn block(&self, middle: usize) -> Cells<WORDS> {
        let middle = Cells::only(middle);
        let row = middle | self.step(middle, Side::Right) | self.step(middle, Side::Left);
        row | self.step(row, Side::Down) | self.step(row, Side::Up)
    }

    /// The middle cell of each 3x3 block of `cells`.
    pub fn open_middles(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        let rows = cells & self.step(cells, Side::Right) & self.step(cells, Side::Left);
        rows & self.step(rows, Side::Down) & self.step(rows, Side::Up)
    }
}
