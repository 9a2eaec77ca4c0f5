//! Where a maze's rooms lie on the board.
//!
//! A room is one cell, with one cell of wall or passage between it and the next. That fills a side of odd length. An
//! even side has a cell to spare in each row, which goes into one long passage, so that no wall is two cells thick.
//! The long passages make a seam, which wanders so that it does not show as a stripe.

use crate::level::{Point, Side, Size};
use crate::puzzles::playfield::rules::{FLOOR, WALL};
use crate::puzzles::spacetime::Frame;
use crate::wfc::Random;

pub struct Lattice {
    pub board: Size,
    pub rooms: Size,
    /// Each room's cell on the board.
    pub cells: Vec<usize>,
    /// For each room, the sides that must be open.
    pub open: Vec<u8>,
    /// For each room, the sides that must be closed.
    pub closed: Vec<u8>,
    /// Where two seams cross, four long passages would make a loop. The one to the right of this room stops short.
    pub alcove: Option<usize>,
}

/// The number of rooms across and down.
pub fn rooms_in(board: Size) -> Size {
    Size { width: board.width.div_ceil(2), height: board.height.div_ceil(2) }
}

impl Lattice {
    pub fn new(board: Size, random: &mut Random) -> Self {
        let rooms = rooms_in(board);
        let crossing = Point(random.index(rooms.width - 1), random.index(rooms.height - 1));
        let columns = board.width.is_multiple_of(2).then(|| seam(rooms, crossing, random));
        let rows =
            board.height.is_multiple_of(2).then(|| seam(rooms.transposed(), Point(crossing.1, crossing.0), random));
        let place = |room| {
            let Point(x, y) = rooms.point(room);
            let is_moved_right = columns.as_ref().is_some_and(|columns| x > columns[y]);
            let is_moved_down = rows.as_ref().is_some_and(|rows| y > rows[x]);
            board.cell(Point(2 * x + usize::from(is_moved_right), 2 * y + usize::from(is_moved_down)))
        };
        let mut lattice = Self {
            board,
            rooms,
            cells: (0..rooms.cells()).map(place).collect(),
            open: vec![0; rooms.cells()],
            closed: vec![0; rooms.cells()],
            alcove: (columns.is_some() && rows.is_some()).then(|| rooms.cell(crossing)),
        };
        for (room, side) in (0..rooms.cells()).flat_map(|room| Side::ALL.map(|side| (room, side))) {
            match lattice.passage_length(room, side) {
                None => lattice.closed[room] |= side.bit(),
                Some(2) => lattice.open[room] |= side.bit(),
                Some(_) => {}
            }
        }
        lattice
    }

    /// The cells between a room and the next. `None` if no passage can join them.
    fn passage_length(&self, room: usize, side: Side) -> Option<usize> {
        let next = self.rooms.step(room, side)?;
        let from = self.board.point(self.cells[room]);
        let to = self.board.point(self.cells[next]);
        let is_in_line = from.0 == to.0 || from.1 == to.1;
        let stops_short = side.axis() == 0 && self.alcove == Some(room.min(next));
        (is_in_line && !stops_short).then(|| from.0.abs_diff(to.0) + from.1.abs_diff(to.1) - 1)
    }

    /// The walls and floor of a maze whose rooms have these sides open.
    pub fn ground(&self, open_sides: &[u8]) -> Frame {
        let mut ground = vec![WALL; self.board.cells()];
        for (&cell, &sides) in self.cells.iter().zip(open_sides) {
            ground[cell] = FLOOR;
            // A passage is at most two cells long, so one cell from each end opens all of it.
            Side::each(sides).for_each(|side| ground[self.board.beside(cell, side)] = FLOOR);
        }
        if let Some(room) = self.alcove {
            ground[self.board.beside(self.cells[room], Side::Right)] = FLOOR;
        }
        ground
    }
}

/// For each row of rooms, the column that has the long passage on its right. The seam runs straight through
/// `crossing`, and then moves at most one column in two rows, so it never meets the other seam again.
fn seam(rooms: Size, crossing: Point, random: &mut Random) -> Vec<usize> {
    let mut columns = vec![crossing.0; rooms.height];
    let upwards: Vec<_> = (0..=crossing.1).rev().collect();
    let downwards: Vec<_> = (crossing.1 + 1..rooms.height).collect();
    for rows in [upwards, downwards] {
        let mut column = crossing.0;
        for pair in rows.chunks(2).skip(1) {
            column = if random.index(2) == 0 { column.saturating_sub(1) } else { (column + 1).min(rooms.width - 2) };
            pair.iter().for_each(|&row| columns[row] = column);
        }
    }
    columns
}
