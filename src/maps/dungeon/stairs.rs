//! Places the entrance and the exit.

use super::board::{DOOR, ENTRANCE, EXIT, WALL};
use super::terrain::{Terrain, distances, inner_cells};

/// Marks two cells that are far apart, and returns the length of the path between them. They stand clear of the walls
/// if they can. `None` if no path is as long as half the map's longer side.
pub fn place(terrain: &mut Terrain) -> Option<usize> {
    let size = terrain.size;
    let floor: Vec<_> = inner_cells(size).filter(|&cell| ![WALL, DOOR].contains(&terrain.cells[cell])).collect();
    let is_clear = |&cell: &usize| terrain.count_around(cell, terrain.cells[cell]) == 9;
    let clear: Vec<_> = floor.iter().copied().filter(is_clear).collect();
    let mut walks = [clear, floor].into_iter().filter_map(|places| long_walk(terrain, &places));
    let walk = walks.find(|walk| 2 * walk.steps >= size.width.max(size.height))?;
    terrain.cells[walk.start] = ENTRANCE;
    terrain.cells[walk.end] = EXIT;
    Some(walk.steps)
}

struct Walk {
    start: usize,
    end: usize,
    steps: usize,
}

/// From the place that is farthest from the first, to the place that is farthest from that.
fn long_walk(terrain: &Terrain, places: &[usize]) -> Option<Walk> {
    let farthest_from = |start: usize| {
        let steps = distances(terrain.size, vec![start], |cell| terrain.is_walkable(cell));
        let end = places.iter().copied().max_by_key(|&place| steps[place])?;
        Some(Walk { start, end, steps: steps[end]? })
    };
    farthest_from(farthest_from(*places.first()?)?.end)
}
