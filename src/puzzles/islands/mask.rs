//! A board's cells as bits. Each row is followed by one unused bit, which keeps a step sideways from wrapping round.

use crate::level::{Point, Size};
use crate::logic::cells::Cells;

/// A board's shape.
#[derive(Clone)]
pub struct BoardMask<const WORDS: usize> {
    pub size: Size,
    /// The bits from one row to the next.
    pub stride: usize,
    /// Every cell but the holes.
    pub all: Cells<WORDS>,
    /// The cells round the edge, in order.
    pub rim: Vec<usize>,
}

impl<const WORDS: usize> BoardMask<WORDS> {
    pub fn fits(size: Size) -> bool {
        (size.width + 1) * size.height <= 64 * WORDS
    }

    pub fn new(size: Size, is_hole: impl Fn(usize) -> bool) -> Self {
        let mut mask = Self { size, stride: size.width + 1, all: Cells::NONE, rim: Vec::new() };
        mask.all = mask.cells_where(|cell| !is_hole(cell));
        let right = size.width - 1;
        let bottom = size.height - 1;
        if right > 0 && bottom > 0 {
            let half = || (0..right).map(|x| Point(x, 0)).chain((0..bottom).map(|y| Point(right, y)));
            let rim = half().chain(half().map(|Point(x, y)| Point(right - x, bottom - y)));
            mask.rim = rim.map(|point| mask.bit(point)).filter(|&bit| mask.all.has(bit)).collect();
        }
        mask
    }

    pub fn bit(&self, Point(x, y): Point) -> usize {
        y * self.stride + x
    }

    pub fn point(&self, bit: usize) -> Point {
        Point(bit % self.stride, bit / self.stride)
    }

    /// `holds` is asked about each cell by its number, row by row.
    #[inline]
    pub fn cells_where(&self, holds: impl Fn(usize) -> bool) -> Cells<WORDS> {
        let mut cells = Cells::NONE;
        let width = self.size.width;
        for y in (0..self.size.height).rev() {
            cells = cells << self.stride;
            cells.0[0] |= (0..width).fold(0, |row, x| row | u64::from(holds(y * width + x)) << x);
        }
        cells
    }

    /// The cells and their neighbours.
    #[inline]
    pub fn grown(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        (cells | cells << 1 | cells >> 1 | cells << self.stride | cells >> self.stride) & self.all
    }

    /// All of `within` that is joined to `start`, which is part of it.
    #[inline]
    pub fn flood(&self, mut start: Cells<WORDS>, within: Cells<WORDS>) -> Cells<WORDS> {
        loop {
            let grown = self.grown(start) & within;
            if (grown - start).is_empty() {
                return start;
            }
            start = grown;
        }
    }

    /// The joined groups of `cells` that have a cell in `near`.
    #[inline]
    pub fn groups(&self, cells: Cells<WORDS>, near: Cells<WORDS>) -> impl Iterator<Item = Cells<WORDS>> {
        let mut left = cells & near;
        std::iter::from_fn(move || {
            let group = self.flood(Cells::only(left.first()?), cells);
            left = left - group;
            Some(group)
        })
    }

    /// The top left cell of each 2x2 block of `cells`.
    #[inline]
    pub fn blocks(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        let pairs = cells & cells >> 1;
        pairs & pairs >> self.stride
    }
}
