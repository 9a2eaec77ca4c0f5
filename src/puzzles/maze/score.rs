//! Scores and grades any maze by its wrong turns and detours.
//!
//! The way is every cell on any shortest route, and all sums are of whole numbers. So nothing depends on the order in
//! which cells are met, and rotating or mirroring a board changes nothing.

use crate::family::ScoreBands;
use crate::level::{Difficulty, Size};
use crate::puzzles::playfield::rules::{DOOR, FLOOR};

/// Scores are counted in tenths of a point. A move is one.
const TENTHS_PER_DETOUR: usize = 5;
/// A branch with this many cells cannot be ruled out at a glance, and a larger one misleads no more.
const MAX_BRANCH_CELLS: usize = 16;
/// The least score of medium, hard and expert, over the board's mean side to the power of 5/4. The way through a
/// random tree grows at that rate.
const BANDS: [f64; 3] = [0.95, 1.2, 1.5];
const UNREACHED: usize = usize::MAX;

/// What a maze that can be solved asks of a player.
#[derive(Clone)]
pub struct Measure {
    size: Size,
    pub moves: usize,
    /// From the player to the nearest door, across plus down.
    pub direct: usize,
    /// The separate parts of the floor that lead off the way.
    pub wrong_turns: usize,
    /// The score, in tenths.
    pub tenths: usize,
    /// The cells on any shortest route.
    pub way: Vec<usize>,
}

impl Measure {
    /// `None` if no door can be reached.
    pub fn of(size: Size, ground: &[u8], player: usize) -> Option<Self> {
        let doors: Vec<_> = (0..size.cells()).filter(|&cell| ground[cell] == DOOR).collect();
        let mut distances = distances_from(size, ground, player);
        let exits = || doors.iter().flat_map(|&door| size.around(door));
        let moves = exits().map(|cell| distances[cell]).min().filter(|&moves| moves != UNREACHED)?;
        let nearest_exits = exits().filter(|&cell| distances[cell] == moves).collect();
        let way = take_way(size, &mut distances, nearest_exits);
        let branches = size.regions(|cell| distances[cell] != UNREACHED);
        let start = size.point(player);
        let doors = doors.iter().map(|&door| size.point(door));
        let direct = doors.map(|door| door.0.abs_diff(start.0) + door.1.abs_diff(start.1)).min()?;
        let mut measure = Self { size, moves, direct, wrong_turns: branches.len(), tenths: 0, way };
        let branch_tenths: usize = branches.iter().map(|branch| wrong_turn_tenths(branch.len())).sum();
        measure.tenths = moves + TENTHS_PER_DETOUR * measure.detours() + branch_tenths;
        Some(measure)
    }

    /// The moves that lead away from the door. Each has to be made up for by another.
    pub fn detours(&self) -> usize {
        (self.moves + 1 - self.direct) / 2
    }

    pub fn score(&self) -> f64 {
        self.tenths as f64 / 10.0
    }

    /// The fewest moves that an expert maze with this size and these ends has.
    pub fn expert_moves(&self) -> usize {
        expert_moves(self.size).max((5 * self.direct).div_ceil(2))
    }

    pub fn difficulty(&self) -> Difficulty {
        let highest = if self.moves >= self.expert_moves() { Difficulty::Expert } else { Difficulty::Hard };
        ScoreBands(least_tenths(self.size).map(|tenths| tenths as f64)).difficulty(self.tenths as f64).min(highest)
    }
}

/// The fewest moves that any expert maze of this size has.
pub fn expert_moves(size: Size) -> usize {
    3 * size.width.max(size.height)
}

/// The least score of medium, hard and expert at this size, in tenths.
pub fn least_tenths(size: Size) -> [usize; 3] {
    // Square roots are exact on every platform, and `powf` is not.
    let side = (size.cells() as f64).sqrt();
    BANDS.map(|band| (10.0 * band * side * side.sqrt().sqrt()).ceil() as usize)
}

/// Twice the square root of its cells, since several wrong turns mislead more than one of their joint size.
fn wrong_turn_tenths(cells: usize) -> usize {
    (20 * 20 * cells.min(MAX_BRANCH_CELLS)).isqrt()
}

fn distances_from(size: Size, ground: &[u8], player: usize) -> Vec<usize> {
    let mut distances = vec![UNREACHED; size.cells()];
    distances[player] = 0;
    let mut queue = vec![player];
    let mut done = 0;
    while let Some(&cell) = queue.get(done) {
        for next in size.around(cell) {
            if ground[next] == FLOOR && distances[next] == UNREACHED {
                distances[next] = distances[cell] + 1;
                queue.push(next);
            }
        }
        done += 1;
    }
    distances
}

/// Walks back from `exits` by every shortest route, and takes the cells that it meets out of `distances`.
fn take_way(size: Size, distances: &mut [usize], exits: Vec<usize>) -> Vec<usize> {
    let mut way = Vec::new();
    let mut pending = exits;
    while let Some(cell) = pending.pop() {
        let distance = std::mem::replace(&mut distances[cell], UNREACHED);
        if distance != UNREACHED {
            way.push(cell);
            pending.extend(size.around(cell).filter(|&next| Some(distances[next]) == distance.checked_sub(1)));
        }
    }
    way
}
