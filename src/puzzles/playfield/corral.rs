//! Corrals: parts of a room that boxes fence off from the player.
//!
//! If every push of a corral's boxes goes into it, and the player can make them all now, then one of them must come
//! sooner or later and nothing is gained by waiting. A search need try no other push.

use super::pushes::{PushDistances, Walks};
use super::rules::{Room, TARGET, WALL};
use crate::level::Side;

/// The boxes of such a corral, if there is one. Of several, it is the one with the fewest pushes.
pub fn urgent_boxes(room: &Room, boxes: &[usize], walks: &Walks, distances: &PushDistances) -> Option<Vec<usize>> {
    let is_reached = |cell| walks.length(cell).is_some();
    let is_fence = |cell| boxes.contains(&cell) && room.size.around(cell).any(is_reached);
    // Each cell of a corral is marked with the corral's first.
    let mut marks = vec![usize::MAX; room.size.cells()];
    let mut best: Option<(usize, Vec<usize>)> = None;
    for first in 0..marks.len() {
        if room.ground[first] == WALL || is_reached(first) || marks[first] != usize::MAX || boxes.contains(&first) {
            continue;
        }
        let mut cells = vec![first];
        let mut done = 0;
        marks[first] = first;
        while let Some(&cell) = cells.get(done) {
            for next in Side::ALL.into_iter().filter_map(|side| room.way(cell, side)) {
                if marks[next] != first && !is_reached(next) && !(is_fence(cell) && is_fence(next)) {
                    marks[next] = first;
                    cells.push(next);
                }
            }
            done += 1;
        }
        if cells.iter().all(|cell| boxes.contains(cell) == (room.ground[*cell] == TARGET)) {
            continue;
        }
        cells.retain(|cell| boxes.contains(cell));
        let is_inside = |cell: usize| marks[cell] == first;
        let pushes = cells
            .iter()
            .flat_map(|&cell| Side::ALL.map(|side| room.way(cell, side.opposite()).zip(room.way(cell, side))));
        let mut possible = pushes
            .flatten()
            .filter(|&(behind, to)| !is_inside(behind) && !cells.contains(&to) && !distances.is_dead(to));
        let count =
            possible.try_fold(0, |count, (behind, to)| (is_reached(behind) && is_inside(to)).then_some(count + 1));
        if let Some(count) = count.filter(|&count| best.as_ref().is_none_or(|(fewest, _)| count < *fewest)) {
            best = Some((count, cells));
        }
    }
    best.map(|(_, boxes)| boxes)
}
