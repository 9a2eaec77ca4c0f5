//! The last touches to a level: walling off idle floor, and moving the room to the middle of the board.

use super::grid::Grid;
use super::pulls::Layout;
use crate::level::{Error, Point, Result, Size};
use crate::logic::cells::Cells;
use crate::puzzles::playfield::pushes::Walks;
use crate::puzzles::playfield::rules::{FLOOR, Position, Room, TARGET, WALL};
use crate::puzzles::playfield::solve::solve;
use crate::wfc::Budget;

fn room_of<const WORDS: usize>(size: Size, layout: Layout<WORDS>) -> Room {
    let mut ground = vec![WALL; size.cells()];
    layout.floor.bits().for_each(|cell| ground[cell] = FLOOR);
    layout.targets.bits().for_each(|cell| ground[cell] = TARGET);
    Room::of(size, &ground)
}

/// Keeps the floor that a shortest solution uses, a few cells that square off a hall, and the least more that leaves
/// no dead end. That solution stays a
/// shortest one, since less floor opens no shorter way.
pub fn without_idle_floor<const WORDS: usize>(
    grid: &Grid<WORDS>,
    layout: Layout<WORDS>,
    start: &Position,
    budget: &mut Budget,
) -> Result<Layout<WORDS>> {
    let room = room_of(grid.size, layout);
    let route = solve(&room, start, budget)?.ok_or_else(|| Error::internal("a pulled level has no solution"))?;
    let positions = room.replay(start.clone(), &route.moves);
    let mut floor: Cells<WORDS> =
        positions.iter().flat_map(|position| position.boxes.iter().copied().chain([position.player])).collect();
    let most_floor = floor.count() + floor.count() / 9;
    for middle in grid.open_middles(layout.floor).bits() {
        floor = Some(floor | grid.block(middle)).filter(|squared| squared.count() <= most_floor).unwrap_or(floor);
    }
    let mut walks = Walks::default();
    for end in grid.dead_ends(floor).bits() {
        if !grid.dead_ends(floor).has(end) {
            continue;
        }
        // The shortest way from the dead end, over idle floor, to some other floor.
        let inside: Vec<_> = (grid.beside(Cells::only(end)) & floor).bits().collect();
        walks.explore(&room, end, &inside);
        let other = walks.reached().iter().find(|&&cell| cell != end && floor.has(cell));
        let mut cell = end;
        for side in other.map(|&other| walks.moves_to(&room, other)).unwrap_or_default() {
            cell = grid.size.beside(cell, side);
            floor |= Cells::only(cell);
        }
    }
    Ok(Layout { floor, ..layout })
}

pub fn centred<const WORDS: usize>(size: Size, layout: Layout<WORDS>, start: &Position) -> (Room, Position) {
    let (corner, bounds) = size.bounds(layout.floor.bits());
    let moved = |cell: usize| {
        let Point(x, y) = size.point(cell);
        size.cell(Point(
            x - corner.0 + (size.width - bounds.width) / 2,
            y - corner.1 + (size.height - bounds.height) / 2,
        ))
    };
    let layout: Layout<WORDS> =
        Layout { floor: layout.floor.bits().map(moved).collect(), targets: layout.targets.bits().map(moved).collect() };
    let start = Position { player: moved(start.player), boxes: start.boxes.iter().copied().map(moved).collect() };
    (room_of(size, layout), start)
}
