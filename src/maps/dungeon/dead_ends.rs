//! Leaves no corridor that leads nowhere.
//!
//! The end of a corridor is dug through to floor close by, or gets a small room. Where neither fits it is filled in,
//! and the cell before it is the new end. Filling alone would erase a sample that has no loops.

use super::board::{FLOOR, INSIDE, WALL};
use super::passages::dig;
use super::terrain::{Terrain, block, edge_distance, flanks, inner_cells, line};
use crate::level::{Result, Side};
use crate::wfc::{Budget, Random};

const MAX_LINK_LENGTH: usize = 4;
/// Anything wider is a hall.
const MAX_CORRIDOR_WIDTH: usize = 3;
/// A wide corridor is mended only if it runs this near to the map's edge. Elsewhere it passes for an alcove.
const EDGE_DEPTH: usize = 6;

/// Afterwards, every walkable cell has at least two exits. The floor stays in one piece.
pub fn remove(terrain: &mut Terrain, random: &mut Random, budget: &mut Budget) -> Result<()> {
    loop {
        let mut has_changed = false;
        for cell in inner_cells(terrain.size) {
            budget.work(20)?;
            has_changed |= remove_narrow(terrain, cell, random);
            for side in Side::ALL {
                has_changed |= remove_wide(terrain, cell, side);
            }
        }
        if !has_changed {
            return Ok(());
        }
    }
}

/// Mends the dead end at `end`, and says whether there was one.
fn remove_narrow(terrain: &mut Terrain, mut end: usize, random: &mut Random) -> bool {
    let mut has_changed = false;
    while terrain.is_walkable(end) && terrain.exits(end).count() < 2 {
        has_changed = true;
        let Some(back) = terrain.exits(end).next() else {
            terrain.cells[end] = WALL;
            break;
        };
        let before = terrain.size.beside(end, back);
        let is_corridor = terrain.is_built[end] && terrain.exits(before).count() == 2;
        if is_corridor && (link(terrain, end, back.opposite(), random) || add_room(terrain, end, back.opposite())) {
            break;
        }
        terrain.cells[end] = WALL;
        end = before;
    }
    has_changed
}

/// Digs on from a corridor's end to the nearest floor ahead or to one side, if there is any.
fn link(terrain: &mut Terrain, end: usize, ahead: Side, random: &mut Random) -> bool {
    let sides = [ahead].into_iter().chain(flanks(ahead));
    let shortest = sides.filter_map(|side| terrain.tunnel(end, side, MAX_LINK_LENGTH)).min_by_key(Vec::len);
    shortest.inspect(|tunnel| dig(terrain, tunnel, random)).is_some()
}

/// Cuts a 3x3 room beyond a corridor's end, if the rock there can hold it and its walls.
fn add_room(terrain: &mut Terrain, end: usize, ahead: Side) -> bool {
    let size = terrain.size;
    let centre = size.step(size.beside(end, ahead), ahead).filter(|&centre| edge_distance(size, centre) > 1);
    let Some(room) = centre.map(|centre| block(size, centre)) else { return false };
    let mut with_walls = room.into_iter().flat_map(|cell| block(size, cell));
    let fits = with_walls.all(|cell| cell == end || !terrain.is_walkable(cell));
    if fits {
        cut_room(terrain, room);
    }
    fits
}

/// Mends a wide corridor that runs `ahead` into the map's edge with `corner` in its last row, and says if there was one.
fn remove_wide(terrain: &mut Terrain, corner: usize, ahead: Side) -> bool {
    let size = terrain.size;
    let [across, other_way] = flanks(ahead);
    let line = |start: usize, side: Side| line(size, start, side);
    let is_wall = |cell: usize, side: Side| !terrain.is_walkable(size.beside(cell, side));
    if terrain.cells[corner] != FLOOR || !is_wall(corner, ahead) || line(corner, ahead).nth(EDGE_DEPTH + 1).is_some() {
        return false;
    }
    let width = line(corner, across).take_while(|&cell| terrain.is_walkable(cell)).count();
    let row = |first: usize| line(first, across).take(width);
    if !(2..=MAX_CORRIDOR_WIDTH).contains(&width) || !row(corner).all(|cell| is_wall(cell, ahead)) {
        return false;
    }
    // A row can go if it has a wall at each end, and all of the row behind it is floor.
    let is_blind = |&first: &usize| {
        let has_walls = is_wall(first, other_way) && row(first).last().is_some_and(|last| is_wall(last, across));
        has_walls && row(first).all(|cell| !is_wall(cell, ahead.opposite()))
    };
    let rows: Vec<_> = line(corner, ahead.opposite()).take_while(is_blind).collect();
    if rows.len() <= width {
        return false;
    }
    let rows: Vec<Vec<_>> = rows.into_iter().map(|first| row(first).collect()).collect();
    for (index, end) in rows.iter().enumerate() {
        if rows.get(index..index + 3).is_some_and(|last| widen_to_room(terrain, last, across)) {
            break;
        }
        end.iter().for_each(|&cell| terrain.cells[cell] = WALL);
    }
    true
}

/// Makes a room of a wide corridor's last `rows`, a cell wider on each side, if the rock there can hold it and its walls.
/// In caves it is a natural chamber.
fn widen_to_room(terrain: &mut Terrain, rows: &[Vec<usize>], across: Side) -> bool {
    let size = terrain.size;
    let beyond_ends =
        |row: &Vec<usize>| [size.beside(row[0], across.opposite()), size.beside(row[row.len() - 1], across)];
    let added: Vec<_> = rows.iter().flat_map(beyond_ends).collect();
    let corridor = rows.concat();
    // The corridor goes on behind the room, so one cell beyond its last row may be floor.
    let has_rock_around = |&cell: &usize| {
        let floor = block(size, cell).into_iter().filter(|near| terrain.is_walkable(*near) && !corridor.contains(near));
        floor.count() <= usize::from(beyond_ends(&rows[rows.len() - 1]).contains(&cell))
    };
    let fits = added.iter().all(|cell| edge_distance(size, *cell) > 0 && has_rock_around(cell));
    if fits && terrain.is_built[corridor[0]] {
        cut_room(terrain, corridor.into_iter().chain(added));
    } else if fits {
        added.into_iter().for_each(|cell| terrain.cells[cell] = FLOOR);
    }
    fits
}

fn cut_room(terrain: &mut Terrain, cells: impl IntoIterator<Item = usize>) {
    for cell in cells {
        terrain.cells[cell] = INSIDE;
        terrain.is_built[cell] = true;
    }
}
