//! A cube of voxels: the art of one tile of a map of cubes.

use std::ops::Range;

use super::pixels::TRANSPARENT;
use super::raster::Rgba;

/// x and y run as on the map, to the right and down the rows, and z runs up. A transparent voxel is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Voxels {
    side: usize,
    colours: Vec<Rgba>,
}

/// Every place in a cube, in an order in which nearer ones come later in the isometric view.
pub fn places(side: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..side.pow(3)).map(move |index| [index % side, index / side % side, index / (side * side)])
}

impl Voxels {
    pub fn empty(side: usize) -> Self {
        Self { side, colours: vec![TRANSPARENT; side.pow(3)] }
    }

    pub fn side(&self) -> usize {
        self.side
    }

    fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        (z * self.side + y) * self.side + x
    }

    pub fn at(&self, place: [usize; 3]) -> Rgba {
        self.colours[self.index(place)]
    }

    pub fn set(&mut self, place: [usize; 3], colour: Rgba) {
        let index = self.index(place);
        self.colours[index] = colour;
    }

    /// Fills a box.
    pub fn fill(&mut self, across: Range<usize>, down: Range<usize>, up: Range<usize>, colour: Rgba) {
        for z in up {
            for y in down.clone() {
                across.clone().for_each(|x| self.set([x, y, z], colour));
            }
        }
    }

    /// The voxels that are not empty, in the order of [`places`].
    pub fn solid(&self) -> impl Iterator<Item = ([usize; 3], Rgba)> {
        places(self.side).zip(self.colours.iter().copied()).filter(|(_, colour)| colour[3] > 0)
    }

    /// After quarter turns anticlockwise, as seen from above.
    #[must_use]
    pub fn turned(&self, turns: usize) -> Self {
        let source = |place| (0..turns % 4).fold(place, |[x, y, z]: [usize; 3], _| [self.side - 1 - y, x, z]);
        Self { side: self.side, colours: places(self.side).map(|place| self.at(source(place))).collect() }
    }

    /// Scaled with no smoothing.
    #[must_use]
    pub fn resized(&self, side: usize) -> Self {
        Self { side, colours: places(side).map(|place| self.at(place.map(|part| part * self.side / side))).collect() }
    }
}
