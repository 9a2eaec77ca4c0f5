//! Joins a map's regions with doors and passages.

use std::collections::VecDeque;

use crate::level::Size;
use crate::maps::dungeon::board::{DOOR, FLOOR, INSIDE, WALL};
use crate::wfc::Random;

/// Smaller pockets of floor are walled up rather than joined.
const MIN_ROOM_CELLS: usize = 4;
const UNREACHED: usize = usize::MAX;

/// Makes every floor cell reachable, by the shortest ways through the walls. Returns how many regions there were.
pub fn join_regions(size: Size, map: &mut [u8], random: &mut Random) -> usize {
    let (rooms, pockets): (Vec<_>, Vec<_>) =
        size.regions(|cell| map[cell] != WALL).into_iter().partition(|region| region.len() >= MIN_ROOM_CELLS);
    pockets.concat().into_iter().for_each(|cell| map[cell] = WALL);
    // Every room spreads through the walls at once. Where two meet, a passage could run.
    let mut room_of = vec![UNREACHED; map.len()];
    let mut came_from = vec![UNREACHED; map.len()];
    let mut depth = vec![0; map.len()];
    rooms.iter().enumerate().for_each(|(room, cells)| cells.iter().for_each(|&cell| room_of[cell] = room));
    let mut is_rim = vec![false; map.len()];
    size.rim().for_each(|(cell, _)| is_rim[cell] = true);
    let mut queue = VecDeque::from(rooms.concat());
    let mut meetings = Vec::new();
    while let Some(cell) = queue.pop_front() {
        for next in size.around(cell).filter(|&next| !is_rim[next]) {
            if room_of[next] == UNREACHED {
                room_of[next] = room_of[cell];
                came_from[next] = cell;
                depth[next] = depth[cell] + 1;
                queue.push_back(next);
            } else if room_of[next] != room_of[cell] {
                meetings.push([cell, next]);
            }
        }
    }
    random.shuffle(&mut meetings);
    meetings.sort_by_key(|&[one, other]| depth[one] + depth[other]);
    let mut group_of: Vec<_> = (0..rooms.len()).collect();
    for ends in meetings {
        let [kept, merged] = ends.map(|cell| group_of[room_of[cell]]);
        if kept != merged {
            group_of.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
            let back_to_room = |end| {
                std::iter::successors(Some(end), |&cell| Some(came_from[cell])).take_while(|&cell| depth[cell] > 0)
            };
            dig(size, map, &ends.into_iter().flat_map(back_to_room).collect::<Vec<_>>());
        }
    }
    rooms.len()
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
