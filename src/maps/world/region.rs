//! A rectangle of a world, and the patterns in it.

use crate::level::Size;

/// Columns and rows of a world, through all its layers.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    /// The first column and row.
    pub origin: [i64; 2],
    pub size: Size,
}

impl Area {
    pub fn at_origin(size: Size) -> Self {
        Self { origin: [0, 0], size }
    }

    /// From the `first` column and row up to, but without, those of `end`.
    pub fn between(first: [i64; 2], end: [i64; 2]) -> Self {
        let [width, height] = [0, 1].map(|axis| (end[axis] - first[axis]) as usize);
        Self { origin: first, size: Size { width, height } }
    }

    pub fn moved(self, offset: [i64; 2]) -> Self {
        Self { origin: [0, 1].map(|axis| self.origin[axis] + offset[axis]), ..self }
    }

    /// Whether a cell, numbered within the area, is in its first or last `thickness` rows or columns.
    pub fn is_in_rim(self, cell: usize, thickness: usize) -> bool {
        let Size { width, height } = self.size;
        let is_near_end = |at: usize, side: usize| at < thickness || at + thickness >= side;
        is_near_end(cell % width, width) || is_near_end(cell / width % height, height)
    }
}

/// The pattern of each cell of an area. Outside the area, it repeats.
pub struct Region {
    pub area: Area,
    /// Row by row, then layer by layer.
    pub patterns: Vec<u16>,
}

impl Region {
    /// Where in `patterns` each cell of `area` is.
    fn indices(&self, area: Area) -> impl Iterator<Item = usize> + use<> {
        let size = self.area.size;
        let [left, top] = [(0, size.width), (1, size.height)]
            .map(|(axis, side)| (area.origin[axis] - self.area.origin[axis]).rem_euclid(side as i64) as usize);
        let layers = 0..self.patterns.len() / size.cells();
        let rows =
            layers.flat_map(move |z| (0..area.size.height).map(move |y| z * size.height + (top + y) % size.height));
        rows.flat_map(move |row| (0..area.size.width).map(move |x| row * size.width + (left + x) % size.width))
    }

    pub fn copy(&self, area: Area) -> Self {
        Self { area, patterns: self.indices(area).map(|index| self.patterns[index]).collect() }
    }

    /// How many cells hold another pattern in `other`, which has the same size.
    pub fn differences(&self, other: &Self) -> usize {
        self.patterns.iter().zip(&other.patterns).filter(|(own, other)| own != other).count()
    }

    pub fn paste(&mut self, part: &Self) {
        for (index, &pattern) in self.indices(part.area).zip(&part.patterns) {
            self.patterns[index] = pattern;
        }
    }
}
