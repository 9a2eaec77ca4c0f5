//! Finds how to join a map's regions of floor. Released levels of both revisions depend on each choice here.

use std::collections::VecDeque;

use super::board::WALL;
use crate::level::Size;
use crate::wfc::Random;

/// Smaller pockets of floor are walled up rather than joined.
const MIN_ROOM_CELLS: usize = 4;
const UNREACHED: usize = usize::MAX;

pub struct Joining {
    /// How many regions there are, not counting pockets.
    pub rooms: usize,
    /// The wall cells of each passage that is to be dug, shortest first.
    pub passages: Vec<Vec<usize>>,
}

/// Walls up the pockets, and finds the shortest passages that would make the rest of the floor one piece.
/// A passage that is not straight counts as `bend_cost` cells longer.
pub fn join(size: Size, map: &mut [u8], bend_cost: usize, random: &mut Random) -> Joining {
    let (rooms, pockets): (Vec<_>, Vec<_>) =
        size.regions(|cell| map[cell] != WALL).into_iter().partition(|region| region.len() >= MIN_ROOM_CELLS);
    pockets.concat().into_iter().for_each(|cell| map[cell] = WALL);
    // Every room spreads through the walls at once. Where two meet, a passage could run.
    let mut room_of = vec![UNREACHED; map.len()];
    let mut came_from = vec![UNREACHED; map.len()];
    let mut origin: Vec<_> = (0..map.len()).collect();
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
                origin[next] = origin[cell];
                depth[next] = depth[cell] + 1;
                queue.push_back(next);
            } else if room_of[next] != room_of[cell] {
                meetings.push([cell, next]);
            }
        }
    }
    random.shuffle(&mut meetings);
    meetings.sort_by_cached_key(|&[one, other]| {
        let [start, end] = [one, other].map(|cell| size.point(origin[cell]));
        let is_bent = start.0 != end.0 && start.1 != end.1;
        depth[one] + depth[other] + usize::from(is_bent) * bend_cost
    });
    let mut group_of: Vec<_> = (0..rooms.len()).collect();
    let mut passages = Vec::new();
    for ends in meetings {
        let [kept, merged] = ends.map(|cell| group_of[room_of[cell]]);
        if kept != merged {
            group_of.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
            let back_to_room = |end| {
                std::iter::successors(Some(end), |&cell| Some(came_from[cell])).take_while(|&cell| depth[cell] > 0)
            };
            passages.push(ends.into_iter().flat_map(back_to_room).collect());
        }
    }
    Joining { rooms: rooms.len(), passages }
}
