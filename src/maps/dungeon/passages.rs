//! Digs the passages that join the floor, adds loops, and hangs the doors.

use rustc_hash::FxHashSet;

use super::board::{DOOR, FLOOR, INSIDE, WALL};
use super::regions;
use super::terrain::{Terrain, block, edge_distance, flanks, inner_cells};
use crate::level::{Result, Side};
use crate::wfc::{Budget, Random};

/// A short passage round a corner would knock that corner off a room, so a straight one is preferred.
const BEND_COST: usize = 6;
/// One cell in this many is tried as the start of a shortcut.
const CELLS_PER_SHORTCUT_TRY: usize = 2;
const MAX_SHORTCUT_LENGTH: usize = 5;
/// A shortcut is dug only where the way round is longer than this, so that a house seldom gets a second door.
const MIN_DETOUR: usize = 36;

/// Makes every floor cell reachable. Returns how many regions there were.
pub fn join(terrain: &mut Terrain, random: &mut Random) -> usize {
    let joining = regions::join(terrain.size, &mut terrain.cells, BEND_COST, random);
    joining.passages.iter().for_each(|passage| dig(terrain, passage, random));
    joining.rooms
}

/// The shortest passages make a tree, in which a player would always have to walk back. This adds loops.
pub fn add_shortcuts(terrain: &mut Terrain, random: &mut Random, budget: &mut Budget) -> Result<()> {
    let size = terrain.size;
    for _ in 0..size.cells() / CELLS_PER_SHORTCUT_TRY {
        let start = random.index(size.cells());
        let side = Side::ALL[random.index(4)];
        if terrain.is_walkable(start)
            && let Some(tunnel) = terrain.tunnel(start, side, MAX_SHORTCUT_LENGTH)
            && is_detour(terrain, start, size.beside(tunnel[tunnel.len() - 1], side), budget)?
        {
            dig(terrain, &tunnel, random);
        }
    }
    Ok(())
}

/// Whether the walk between two cells is longer than [`MIN_DETOUR`].
fn is_detour(terrain: &Terrain, start: usize, end: usize, budget: &mut Budget) -> Result<bool> {
    let mut reached = FxHashSet::from_iter([start]);
    let mut front = vec![start];
    for _ in 0..MIN_DETOUR {
        budget.work(20 * front.len())?;
        let beyond =
            front.iter().flat_map(|&cell| terrain.exits(cell).map(move |side| terrain.size.beside(cell, side)));
        front = beyond.filter(|&cell| reached.insert(cell)).collect();
        if reached.contains(&end) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A passage between caverns is wide and uneven. Any other is a corridor, or a door if it goes through one wall
/// to open floor.
pub fn dig(terrain: &mut Terrain, passage: &[usize], random: &mut Random) {
    let is_natural = !passage.iter().any(|&cell| terrain.is_near_building(cell));
    for &cell in passage {
        terrain.cells[cell] = FLOOR;
        terrain.is_built[cell] = !is_natural;
    }
    if is_natural {
        passage.iter().for_each(|&cell| widen(terrain, cell, random));
    } else if let [cell] = *passage
        && terrain.size.around(cell).any(|next| terrain.is_walkable(next) && terrain.count_around(next, WALL) < 4)
    {
        terrain.cells[cell] = DOOR;
    }
}

/// Clears the rock from one of the four 2x2 squares that hold `cell`.
fn widen(terrain: &mut Terrain, cell: usize, random: &mut Random) {
    let around = block(terrain.size, cell);
    let corner = [0, 1, 3, 4][random.index(4)];
    let square = [0, 1, 3, 4].map(|offset| around[corner + offset]);
    if square.iter().all(|&near| edge_distance(terrain.size, near) > 0 && !terrain.is_near_building(near)) {
        square.into_iter().for_each(|near| terrain.cells[near] = FLOOR);
    }
}

/// Where natural floor meets only at a corner, it looks like a way through. This makes it one.
pub fn open_corners(terrain: &mut Terrain) {
    let size = terrain.size;
    let mut pending: Vec<_> = inner_cells(size).collect();
    while let Some(cell) = pending.pop() {
        if terrain.is_walkable(cell) || edge_distance(size, cell) == 0 || terrain.is_near_building(cell) {
            continue;
        }
        let parts_floor = |across: Side| {
            let beside = size.beside(cell, across);
            flanks(across).into_iter().any(|side| {
                terrain.is_walkable(size.beside(cell, side)) && !terrain.is_walkable(size.beside(beside, side))
            }) && terrain.is_walkable(beside)
        };
        if parts_floor(Side::Left) || parts_floor(Side::Right) {
            terrain.cells[cell] = FLOOR;
            pending.extend(block(size, cell));
        }
    }
}

/// Puts a door in each doorway of a building, and takes away those that have lost their frame.
pub fn hang_doors(terrain: &mut Terrain) {
    for cell in inner_cells(terrain.size) {
        if terrain.cells[cell] == DOOR && !terrain.is_doorway(cell) {
            terrain.cells[cell] = FLOOR;
        }
    }
    for cell in inner_cells(terrain.size) {
        if terrain.cells[cell] == FLOOR && terrain.is_beside(cell, INSIDE) && terrain.is_doorway(cell) {
            terrain.cells[cell] = DOOR;
        }
    }
}
