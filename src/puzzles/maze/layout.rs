//! A maze as the search holds it: the tree that WFC laid, the loops opened in it, and its two ends.

use super::lattice::Lattice;
use crate::level::{Side, Size};
use crate::puzzles::playfield::rules::DOOR;
use crate::puzzles::spacetime::Frame;
use crate::wfc::Random;

#[derive(Clone)]
pub struct Layout {
    /// Each room's open sides, without the loops.
    pub tree: Vec<u8>,
    /// Walls that are opened as well: each a room, and its right or lower side.
    pub loops: Vec<(usize, Side)>,
    /// The rooms of the player and of the door. Both are dead ends.
    pub ends: [usize; 2],
}

impl Layout {
    /// Picks the ends at random. `None` if the tree has too few dead ends.
    pub fn new(lattice: &Lattice, tree: Vec<u8>, random: &mut Random) -> Option<Self> {
        let mut dead_ends = dead_ends(lattice, &tree);
        random.shuffle(&mut dead_ends);
        Some(Self { tree, loops: Vec::new(), ends: *dead_ends.first_chunk()? })
    }

    /// Moves the player or the door to another dead end, if there is one.
    pub fn move_an_end(&mut self, lattice: &Lattice, random: &mut Random) {
        let mut free = dead_ends(lattice, &self.open_sides(lattice));
        free.retain(|room| !self.ends.contains(room));
        if !free.is_empty() {
            self.ends[random.index(2)] = free[random.index(free.len())];
        }
    }

    /// Opens walls at random until there are `count` loops. `None` if too few walls can be opened.
    pub fn open_loops(&mut self, lattice: &Lattice, count: usize, random: &mut Random) -> Option<()> {
        if self.loops.len() == count {
            return Some(());
        }
        let mut open_sides = self.open_sides(lattice);
        let can_open = |&(room, side): &(usize, Side)| {
            (open_sides[room] | lattice.closed[room]) & side.bit() == 0
                && !self.ends.contains(&room)
                && !self.ends.contains(&lattice.rooms.beside(room, side))
        };
        let borders = (0..lattice.rooms.cells()).flat_map(|room| [(room, Side::Right), (room, Side::Down)]);
        let mut walls: Vec<_> = borders.filter(can_open).collect();
        random.shuffle(&mut walls);
        // A loop round a lone pillar misleads nobody, so it is a last resort.
        for allows_pillars in [false, true] {
            for &(room, side) in &walls {
                if self.loops.len() < count
                    && open_sides[room] & side.bit() == 0
                    && (allows_pillars || !leaves_pillar(lattice.rooms, &open_sides, room, side))
                {
                    open(lattice.rooms, &mut open_sides, room, side);
                    self.loops.push((room, side));
                }
            }
        }
        (self.loops.len() == count).then_some(())
    }

    /// Walls, floor and the door.
    pub fn ground(&self, lattice: &Lattice) -> Frame {
        let mut ground = lattice.ground(&self.open_sides(lattice));
        ground[lattice.cells[self.ends[1]]] = DOOR;
        ground
    }

    /// The player's cell on the board.
    pub fn player(&self, lattice: &Lattice) -> usize {
        lattice.cells[self.ends[0]]
    }

    fn open_sides(&self, lattice: &Lattice) -> Vec<u8> {
        let mut open_sides = self.tree.clone();
        for &(room, side) in &self.loops {
            open(lattice.rooms, &mut open_sides, room, side);
        }
        open_sides
    }
}

fn open(rooms: Size, open_sides: &mut [u8], room: usize, side: Side) {
    open_sides[room] |= side.bit();
    open_sides[rooms.beside(room, side)] |= side.opposite().bit();
}

/// Whether this wall is the only one at either of its posts.
fn leaves_pillar(rooms: Size, open_sides: &[u8], room: usize, side: Side) -> bool {
    let open_in_both = open_sides[room] & open_sides[rooms.beside(room, side)];
    Side::each(open_in_both)
        .any(|across| across.axis() != side.axis() && open_sides[rooms.beside(room, across)] & side.bit() != 0)
}

fn dead_ends(lattice: &Lattice, open_sides: &[u8]) -> Vec<usize> {
    (0..open_sides.len()).filter(|&room| Side::count(open_sides[room]) == 1 && Some(room) != lattice.alcove).collect()
}
