//! A picture of a room. With a solution, the player and the boxes move.

use super::rules::{DOOR, Position, Room, TARGET, WALL};
use crate::formats::{Colour, Picture};
use crate::level::{Point, Size};

const GOAL: &str = "#1fa971";
const CRATE: &str = "#fb8f2e";
const CRATE_FACE: &str = "#b85f16";
const HERO: &str = "#5fdcf0";
const TRAIL: &str = "#5fdcf066";

/// Every cell of the board.
pub fn picture(title: &str, room: &Room, positions: &[Position]) -> Picture {
    draw(title, room, positions, &vec![true; room.size.cells()])
}

/// The room with its outer wall, and nothing outside that. The picture has a cell more than the board on every side.
pub fn walled_picture(title: &str, room: &Room, positions: &[Position]) -> Picture {
    let size = Size { width: room.size.width + 2, height: room.size.height + 2 };
    let moved = |cell: usize| {
        let Point(x, y) = room.size.point(cell);
        size.cell(Point(x + 1, y + 1))
    };
    let mut ground = vec![WALL; size.cells()];
    room.ground.iter().enumerate().for_each(|(cell, &symbol)| ground[moved(cell)] = symbol);
    let mut is_shown = vec![false; size.cells()];
    for cell in (0..size.cells()).filter(|&cell| ground[cell] != WALL) {
        [cell - size.width, cell, cell + size.width]
            .into_iter()
            .for_each(|middle| is_shown[middle - 1..=middle + 1].fill(true));
    }
    let position =
        |old: &Position| Position { player: moved(old.player), boxes: old.boxes.iter().copied().map(moved).collect() };
    let positions: Vec<_> = positions.iter().map(position).collect();
    draw(title, &Room::of(size, &ground), &positions, &is_shown)
}

fn draw(title: &str, room: &Room, positions: &[Position], is_shown: &[bool]) -> Picture {
    let size = room.size;
    let mut picture = Picture::new(room.size, title);
    let shown = || (0..size.cells()).filter(|&cell| is_shown[cell]);
    let points = |ground| shown().filter(move |&cell| room.ground[cell] == ground).map(|cell| size.point(cell));
    picture.tiles(shown().map(|cell| size.point(cell)), 0.96, 0.06, Colour::FLOOR);
    picture.tiles(points(WALL), 1.02, 0.06, Colour::WALL);
    picture.tiles(points(DOOR), 0.8, 0.14, GOAL);
    points(DOOR).for_each(|point| picture.label(point, "D", 0.46, "#ffffff"));
    picture.tiles(points(TARGET), 0.88, 0.14, GOAL);
    picture.tiles(points(TARGET), 0.72, 0.08, Colour::FLOOR);
    let path: Vec<_> = positions.iter().map(|position| size.point(position.player)).collect();
    picture.line(&path, 0.14, TRAIL);
    for &first in &positions[0].boxes {
        let path: Vec<Point> = box_path(first, positions).map(|cell| size.point(cell)).collect();
        picture.moving(&path, |picture| {
            picture.tiles([path[0]], 0.66, 0.08, CRATE);
            picture.tiles([path[0]], 0.38, 0.04, CRATE_FACE);
        });
    }
    picture.moving(&path, |picture| {
        picture.disc(path[0], 0.64, HERO);
        picture.disc(path[0], 0.24, Colour::BACKGROUND);
    });
    picture
}

/// Where the box that starts in `first` is in each position. It moves on when the player takes its cell.
fn box_path(first: usize, positions: &[Position]) -> impl Iterator<Item = usize> {
    let later = positions.windows(2).scan(first, |cell, pair| {
        if *cell == pair[1].player {
            *cell = 2 * *cell - pair[0].player;
        }
        Some(*cell)
    });
    std::iter::once(first).chain(later)
}
