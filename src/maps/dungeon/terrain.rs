//! The map while it is being made.

use super::board::{DOOR, WALL};
use crate::level::{Point, Side, Size};

/// The outermost cells are always wall, so every other cell has eight neighbours.
pub struct Terrain {
    pub size: Size,
    pub cells: Vec<u8>,
    /// Whether a cell is part of a building or a corridor, and so not natural rock or a cavern's floor.
    pub is_built: Vec<bool>,
}

/// The steps from a cell to the map's outer wall.
pub fn edge_distance(size: Size, cell: usize) -> usize {
    let Point(x, y) = size.point(cell);
    x.min(y).min(size.width - 1 - x).min(size.height - 1 - y)
}

/// Every cell but those of the outer wall.
pub fn inner_cells(size: Size) -> impl Iterator<Item = usize> {
    (1..size.height - 1).flat_map(move |y| y * size.width + 1..(y + 1) * size.width - 1)
}

/// The 3x3 cells around an inner cell, row by row.
pub fn block(size: Size, cell: usize) -> [usize; 9] {
    std::array::from_fn(|at| cell + at / 3 * size.width + at % 3 - size.width - 1)
}

/// The cells from `start` to the map's edge.
pub fn line(size: Size, start: usize, side: Side) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(start), move |&cell| size.step(cell, side))
}

/// The two sides at right angles to `side`.
pub fn flanks(side: Side) -> [Side; 2] {
    [[Side::Down, Side::Up], [Side::Right, Side::Left]][side.axis()]
}

/// The steps from the nearest of `starts` to each cell, through cells that are `passable`.
pub fn distances(size: Size, starts: Vec<usize>, passable: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let mut steps = vec![None; size.cells()];
    starts.iter().for_each(|&start| steps[start] = Some(0));
    let mut queue = std::collections::VecDeque::from(starts);
    while let Some(cell) = queue.pop_front() {
        for next in size.around(cell) {
            if steps[next].is_none() && passable(next) {
                steps[next] = steps[cell].map(|steps| steps + 1);
                queue.push_back(next);
            }
        }
    }
    steps
}

impl Terrain {
    pub fn is_walkable(&self, cell: usize) -> bool {
        self.cells[cell] != WALL
    }

    /// The sides on which one can leave an inner cell.
    pub fn exits(&self, cell: usize) -> impl Iterator<Item = Side> {
        Side::ALL.into_iter().filter(move |&side| self.is_walkable(self.size.beside(cell, side)))
    }

    /// How many of the 3x3 cells around an inner cell are of this kind.
    pub fn count_around(&self, cell: usize, kind: u8) -> usize {
        block(self.size, cell).into_iter().filter(|&near| self.cells[near] == kind).count()
    }

    pub fn is_beside(&self, cell: usize, kind: u8) -> bool {
        Side::ALL.into_iter().any(|side| self.cells[self.size.beside(cell, side)] == kind)
    }

    pub fn is_near_building(&self, cell: usize) -> bool {
        block(self.size, cell).into_iter().any(|near| self.is_built[near])
    }

    /// Whether one who walks towards `side` has a wall on either hand in this cell.
    pub fn is_flanked(&self, cell: usize, side: Side) -> bool {
        flanks(side).into_iter().all(|flank| !self.is_walkable(self.size.beside(cell, flank)))
    }

    /// Whether a door could hang here: between two walls, with floor before and behind it.
    pub fn is_doorway(&self, cell: usize) -> bool {
        let is_straight = self.is_flanked(cell, Side::Right) || self.is_flanked(cell, Side::Down);
        is_straight && self.exits(cell).count() == 2 && !self.is_beside(cell, DOOR)
    }

    /// The wall cells of a straight tunnel from `start` to the next floor, if it is short enough and grazes nothing.
    pub fn tunnel(&self, start: usize, side: Side, max_length: usize) -> Option<Vec<usize>> {
        let mut tunnel = Vec::new();
        let mut cell = self.size.beside(start, side);
        while !self.is_walkable(cell) {
            if tunnel.len() == max_length || edge_distance(self.size, cell) == 0 || !self.is_flanked(cell, side) {
                return None;
            }
            tunnel.push(cell);
            cell = self.size.beside(cell, side);
        }
        (!tunnel.is_empty()).then_some(tunnel)
    }
}
