//! Points and steps on a rectangular board. A cell is a point's number, row by row.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Error, Result, Size};

/// `[x, y]`, from the top left, starting at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
pub struct Point(pub usize, pub usize);

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.0, self.1)
    }
}

/// A side of a cell, numbered as the engine numbers directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Right,
    Left,
    Down,
    Up,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Right, Self::Left, Self::Down, Self::Up];

    #[inline]
    pub const fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// 0 across, 1 down.
    #[inline]
    pub const fn axis(self) -> usize {
        self as usize / 2
    }

    /// This side in a set of sides.
    #[inline]
    pub const fn bit(self) -> u8 {
        1 << self as u8
    }

    /// The size of a set of sides. Without a processor's own instruction, `count_ones` takes several times as long.
    #[inline(always)]
    pub const fn count(set: u8) -> u32 {
        (0x4332_3221_3221_2110_u64 >> (set % 16 * 4)) as u32 % 16
    }

    /// The members of a set of sides.
    #[inline(always)]
    pub fn each(set: u8) -> impl Iterator<Item = Self> {
        crate::wfc::bits::ones(u64::from(set)).map(|index| Self::ALL[index % 4])
    }
}

impl Size {
    #[inline]
    pub fn cells(self) -> usize {
        self.width * self.height
    }

    #[inline]
    pub fn cell(self, Point(x, y): Point) -> usize {
        y * self.width + x
    }

    #[inline]
    pub fn point(self, cell: usize) -> Point {
        Point(cell % self.width, cell / self.width)
    }

    /// The size with rows and columns swapped.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { width: self.height, height: self.width }
    }

    /// Where `cell` lies on the transposed board.
    pub fn transposed_cell(self, cell: usize) -> usize {
        cell % self.width * self.height + cell / self.width
    }

    /// One of the board's eight images: its size, and the cell that each of its cells shows.
    /// Bit 1 of `symmetry` mirrors, bit 2 flips, and bit 4 swaps rows and columns.
    pub fn image(self, symmetry: u8) -> (Self, Vec<usize>) {
        let [mirrored, flipped, transposed] = [1, 2, 4].map(|bit| symmetry & bit != 0);
        let seen = if transposed { self.transposed() } else { self };
        let source = |cell| {
            let Point(x, y) = self.point(if transposed { seen.transposed_cell(cell) } else { cell });
            self.cell(Point(
                if mirrored { self.width - 1 - x } else { x },
                if flipped { self.height - 1 - y } else { y },
            ))
        };
        (seen, (0..self.cells()).map(source).collect())
    }

    /// The top left corner and the size of the smallest rectangle that holds these cells. There must be one.
    pub fn bounds(self, cells: impl IntoIterator<Item = usize>) -> (Point, Self) {
        let mut first = Point(usize::MAX, usize::MAX);
        let mut last = Point(0, 0);
        for Point(x, y) in cells.into_iter().map(|cell| self.point(cell)) {
            first = Point(first.0.min(x), first.1.min(y));
            last = Point(last.0.max(x), last.1.max(y));
        }
        (first, Self { width: last.0 + 1 - first.0, height: last.1 + 1 - first.1 })
    }

    pub fn contains(self, Point(x, y): Point) -> bool {
        x < self.width && y < self.height
    }

    /// The cell of a caller's point, or an error that names `field`.
    pub fn locate(self, point: Point, field: impl FnOnce() -> String) -> Result<usize> {
        if self.contains(point) {
            return Ok(self.cell(point));
        }
        let field = field();
        let last = Point(self.width - 1, self.height - 1);
        let detail = format!("`{field}` is {point}, outside the {self} board; points run from [0, 0] to {last}");
        Err(Error::invalid(field, detail))
    }

    /// The cell on that side, which the caller knows to be on the board.
    #[inline]
    pub fn beside(self, cell: usize, side: Side) -> usize {
        let stride = if side.axis() == 0 { 1 } else { self.width };
        if matches!(side, Side::Right | Side::Down) { cell + stride } else { cell - stride }
    }

    /// The cell on that side, if there is one.
    #[inline]
    pub fn step(self, cell: usize, side: Side) -> Option<usize> {
        let inside = match side {
            Side::Right => cell % self.width + 1 < self.width,
            Side::Left => !cell.is_multiple_of(self.width),
            Side::Down => cell + self.width < self.cells(),
            Side::Up => cell >= self.width,
        };
        inside.then(|| self.beside(cell, side))
    }

    /// Each cell on the edge, with each of its sides that faces outwards.
    pub fn rim(self) -> impl Iterator<Item = (usize, Side)> {
        let rows = (0..self.cells()).step_by(self.width);
        let ends_of_rows = rows.flat_map(move |first| [(first, Side::Left), (first + self.width - 1, Side::Right)]);
        ends_of_rows.chain((0..self.width).flat_map(move |x| [(x, Side::Up), (self.cells() - 1 - x, Side::Down)]))
    }

    pub fn around(self, cell: usize) -> impl Iterator<Item = usize> {
        Side::ALL.into_iter().filter_map(move |side| self.step(cell, side))
    }

    /// The side of `from` on which `to` lies, if they are neighbours.
    pub fn side_towards(self, from: usize, to: usize) -> Option<Side> {
        Side::ALL.into_iter().find(|&side| self.step(from, side) == Some(to))
    }

    /// The joined groups of the cells that are `inside`, in the order of their first cells.
    pub fn regions(self, inside: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.cells()];
        let mut regions = Vec::new();
        for first in (0..self.cells()).filter(|&cell| inside(cell)) {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            let mut region = vec![first];
            let mut done = 0;
            while let Some(&cell) = region.get(done) {
                region.extend(
                    self.around(cell).filter(|&next| inside(next) && !std::mem::replace(&mut seen[next], true)),
                );
                done += 1;
            }
            regions.push(region);
        }
        regions
    }
}
