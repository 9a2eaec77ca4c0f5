//! A set of Sokoban positions, in which those that differ only by a walk are one.

use rustc_hash::FxHashMap;

use super::pushes::{Play, Walks};
use super::rules::{Position, Room};
use crate::level::Side;
use crate::wfc::Random;

/// A position is known by the XOR of a random code for each box, and one for the player's region.
pub type Key = u128;

/// A box's step to a neighbouring cell.
#[derive(Clone, Copy)]
pub struct BoxStep {
    pub from: usize,
    pub side: Side,
}

/// Positions are numbered in the order in which they were added.
pub struct PositionSet<'a> {
    room: &'a Room,
    box_count: usize,
    /// Each position's player, and then its boxes.
    cells: Vec<u16>,
    numbers: FxHashMap<Key, u32>,
    /// For each cell: as a box, and as the lowest cell that the player can reach.
    codes: Vec<[Key; 2]>,
    walks: Walks,
}

impl<'a> PositionSet<'a> {
    pub fn new(room: &'a Room, box_count: usize) -> Self {
        let mut random = Random::new(b"regions");
        let mut code = |_| u128::from(random.word()) << 64 | u128::from(random.word());
        let codes = (0..room.size.cells()).map(|_| std::array::from_fn(&mut code)).collect();
        Self { room, box_count, cells: Vec::new(), numbers: FxHashMap::default(), codes, walks: Walks::default() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// The same in every set of one room. The boxes may be in any order.
    pub fn key(&mut self, position: &Position) -> Key {
        self.walks.explore(self.room, position.player, &position.boxes);
        let region = self.walks.reached().iter().copied().min().unwrap_or(position.player);
        position.boxes.iter().fold(self.codes[region][1], |key, &cell| key ^ self.codes[cell][0])
    }

    pub fn find(&self, key: Key) -> Option<usize> {
        self.numbers.get(&key).map(|&number| number as usize)
    }

    /// Adds a position that is not yet in the set, and returns its number.
    pub fn add(&mut self, key: Key, position: &Position) -> usize {
        let number = self.len();
        self.numbers.insert(key, number as u32);
        self.cells.extend([&position.player].into_iter().chain(&position.boxes).map(|&cell| cell as u16));
        number
    }

    /// Its boxes are in no particular order.
    pub fn get(&self, number: usize) -> Position {
        let cells = &self.cells[number * (self.box_count + 1)..][..=self.box_count];
        Position { player: cells[0].into(), boxes: cells[1..].iter().map(|&cell| cell.into()).collect() }
    }

    /// Visits the position after each push, or each pull, that can be made from position `number`.
    pub fn each_after(&mut self, number: usize, play: Play, mut visit: impl FnMut(&mut Self, &Position, BoxStep)) {
        let room = self.room;
        let mut position = self.get(number);
        self.walks.explore(room, position.player, &position.boxes);
        let mut steps = Vec::new();
        for (index, &from) in position.boxes.iter().enumerate() {
            for side in Side::ALL {
                let Some(to) = room.way(from, side).filter(|to| !position.boxes.contains(to)) else { continue };
                // A pull needs the player in front of the box, with a free cell to step back into.
                let (needed, player) = match play {
                    Play::Forwards => (room.way(from, side.opposite()), Some(from)),
                    Play::Backwards => (Some(to), room.way(to, side).filter(|cell| !position.boxes.contains(cell))),
                };
                let is_reached = needed.is_some_and(|cell| self.walks.length(cell).is_some());
                steps.extend(player.filter(|_| is_reached).map(|player| (index, to, player, BoxStep { from, side })));
            }
        }
        for (index, to, player, step) in steps {
            position.player = player;
            position.boxes[index] = to;
            visit(self, &position, step);
            position.boxes[index] = step.from;
        }
    }
}
