//! Sets of cells as bits, so that a whole board takes a step at once. Each row is followed by one
//! unused bit, which keeps a step sideways from wrapping round.

use std::ops::{BitAnd, BitOr, BitOrAssign, Shl, Shr, Sub};

use crate::level::{Point, Size};
use crate::wfc::bits;

/// A set of cells, one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Cells<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);

    #[inline]
    pub fn only(bit: usize) -> Self {
        Self(std::array::from_fn(|word| u64::from(word == bit / 64) << (bit % 64)))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub fn has(&self, bit: usize) -> bool {
        bits::contains(&self.0, bit)
    }

    #[inline]
    pub fn count(self) -> usize {
        bits::count(&self.0) as usize
    }

    #[inline]
    pub fn is_single(self) -> bool {
        bits::is_single(&self.0)
    }

    #[inline]
    pub fn first(self) -> Option<usize> {
        self.bits().next()
    }

    #[inline]
    pub fn bits(self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(move |word| bits::ones(self.0[word]).map(move |bit| 64 * word + bit))
    }
}

impl<const WORDS: usize> FromIterator<usize> for Cells<WORDS> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut cells = Self::NONE;
        bits.into_iter().for_each(|bit| cells.0[bit / 64] |= 1 << (bit % 64));
        cells
    }
}

macro_rules! word_by_word {
    ($($name:ident::$method:ident($one:ident, $other:ident) => $word:expr),*) => {$(
        impl<const WORDS: usize> $name for Cells<WORDS> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| (|$one: u64, $other: u64| $word)(self.0[word], other.0[word])))
            }
        }
    )*};
}

word_by_word!(BitAnd::bitand(one, other) => one & other, BitOr::bitor(one, other) => one | other, Sub::sub(one, other) => one & !other);

impl<const WORDS: usize> BitOrAssign for Cells<WORDS> {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// Moves every cell on by 1 to 63 bits.
impl<const WORDS: usize> Shl<usize> for Cells<WORDS> {
    type Output = Self;

    #[inline]
    fn shl(self, by: usize) -> Self {
        Self(std::array::from_fn(|word| self.0[word] << by | if word > 0 { self.0[word - 1] >> (64 - by) } else { 0 }))
    }
}

/// Moves every cell back by 1 to 63 bits.
impl<const WORDS: usize> Shr<usize> for Cells<WORDS> {
    type Output = Self;

    #[inline]
    fn shr(self, by: usize) -> Self {
        Self(std::array::from_fn(|word| {
            self.0[word] >> by | if word + 1 < WORDS { self.0[word + 1] << (64 - by) } else { 0 }
        }))
    }
}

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
