//! The outline of a cell of a flat map, and where each cell stands, in pixels.

use super::polygon::Polygon;
use crate::level::{Grid, Point, Size, Stagger};

/// What Tiled calls a map's tile size and hex side length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellShape {
    /// Of the box round a cell.
    pub size: Size,
    /// The length of the two sides of a hex that lie along its box. It is 0 for other cells.
    pub hex_side: usize,
}

impl CellShape {
    /// The cell of `grid` that fills a box.
    pub fn filling(size: Size, grid: Grid) -> Self {
        let hex_side = match grid {
            Grid::Hex(stagger) => {
                let length = as_rows(size, stagger).height;
                length - 2 * (length / 4)
            }
            _ => 0,
        };
        Self { size, hex_side }
    }

    /// For a map that has no pictures.
    pub(super) fn plain(grid: Grid, square_side: usize) -> Self {
        let size = match grid {
            Grid::Hex(stagger) => as_rows(Size { width: 32, height: 36 }, stagger),
            Grid::Diamond(_) => Size { width: 32, height: 16 },
            Grid::Square | Grid::Cube => Size::square(square_side),
        };
        Self::filling(size, grid)
    }

    /// The top left corner of a cell's box.
    pub(super) fn corner(self, Point(x, y): Point, grid: Grid) -> [usize; 2] {
        let Size { width, height } = self.size;
        match grid.stagger() {
            Some(stagger) => {
                let size = as_rows(self.size, stagger);
                let [along, line] = swapped([x, y], stagger);
                let shift = if stagger.shifts(line as i64) { size.width / 2 } else { 0 };
                swapped([along * size.width + shift, line * ((size.height + self.hex_side) / 2)], stagger)
            }
            None => [x * width, y * height],
        }
    }

    pub fn outline(self, grid: Grid) -> Polygon {
        let stagger = grid.stagger().unwrap_or_default();
        let size = as_rows(self.size, stagger);
        let [width, height] = [size.width, size.height].map(|side| side as f64);
        let corners = if grid.stagger().is_some() {
            let cap = (height - self.hex_side as f64) / 2.0;
            let middle = width / 2.0;
            vec![[middle, 0.0], [width, cap], [width, height - cap], [middle, height], [0.0, height - cap], [0.0, cap]]
        } else {
            vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]
        };
        Polygon::new(corners.into_iter().map(|corner| swapped(corner, stagger)).collect())
    }
}

/// Swaps x and y if columns are staggered, so that the rest can be written for rows.
fn swapped<T>([x, y]: [T; 2], stagger: Stagger) -> [T; 2] {
    if stagger.columns { [y, x] } else { [x, y] }
}

fn as_rows(size: Size, stagger: Stagger) -> Size {
    if stagger.columns { size.transposed() } else { size }
}
