//! Joins a map's regions with doors and passages.

use crate::level::Size;
use crate::maps::dungeon::board::{DOOR, FLOOR, INSIDE, WALL};
use crate::maps::dungeon::regions;
use crate::wfc::Random;

/// Makes every floor cell reachable, by the shortest ways through the walls. Returns how many regions there were.
pub fn join_regions(size: Size, map: &mut [u8], random: &mut Random) -> usize {
    let joining = regions::join(size, map, 0, random);
    joining.passages.iter().for_each(|passage| dig(size, map, passage));
    joining.rooms
}

/// A passage gets a door where it leaves a building between two walls.
fn dig(size: Size, map: &mut [u8], passage: &[usize]) {
    passage.iter().for_each(|&cell| map[cell] = FLOOR);
    for &cell in passage {
        let is_framed = [1, size.width].into_iter().any(|step| map[cell - step] == WALL && map[cell + step] == WALL);
        let is_beside = |kind| size.around(cell).any(|next| map[next] == kind);
        if is_framed && (is_beside(INSIDE) || passage.len() == 1) && !is_beside(DOOR) {
            map[cell] = DOOR;
        }
    }
}

/// The floor cell that is farthest from a start.
pub struct Farthest {
    pub cell: usize,
    /// In steps from the start.
    pub distance: usize,
    /// How many cells can be reached from the start.
    pub reachable_cells: usize,
}

/// Searches breadth first from `start`. A door is never the result.
pub fn farthest(size: Size, map: &[u8], start: usize) -> Farthest {
    let mut is_reached = vec![false; map.len()];
    let mut order = vec![(start, 0)];
    let mut done = 0;
    is_reached[start] = true;
    while let Some(&(cell, steps)) = order.get(done) {
        for next in size.around(cell) {
            if map[next] != WALL && !is_reached[next] {
                is_reached[next] = true;
                order.push((next, steps + 1));
            }
        }
        done += 1;
    }
    let (cell, distance) = order.iter().copied().rfind(|&(cell, _)| map[cell] != DOOR).unwrap_or((start, 0));
    Farthest { cell, distance, reachable_cells: order.len() }
}
