//! Solves and scores a level in one orientation of its own, so that rotating, mirroring or padding it changes nothing.

use super::score::score;
use crate::level::{Point, Result, Side, Size};
use crate::puzzles::playfield::pushes::Walks;
use crate::puzzles::playfield::rules::{BOX_ON_TARGET, FLOOR, Position, Room, WALL};
use crate::puzzles::playfield::solve::solve;
use crate::wfc::Budget;

pub struct Analysis {
    pub moves: Vec<Side>,
    pub is_shortest: bool,
    pub score: f64,
}

/// The part of a board that matters, in the orientation whose symbols come first in order.
pub struct Canonical {
    pub size: Size,
    pub symbols: Vec<u8>,
    /// The board's cell that each cell shows.
    sources: Vec<usize>,
}

impl Canonical {
    pub fn of(room: &Room, start: &Position) -> Self {
        let mut walks = Walks::default();
        walks.explore(room, start.player, &[]);
        let mut frame = room.frame(start);
        // Floor that the player can never reach is scenery, and so is a box that already stands on a target there.
        for (cell, symbol) in frame.iter_mut().enumerate() {
            if walks.length(cell).is_none() && [FLOOR, BOX_ON_TARGET].contains(symbol) {
                *symbol = WALL;
            }
        }
        let (corner, cropped) = room.size.bounds((0..frame.len()).filter(|&cell| frame[cell] != WALL));
        let image = |symmetry| {
            let (size, cells) = cropped.image(symmetry);
            let source = |cell| {
                let Point(x, y) = cropped.point(cell);
                room.size.cell(Point(corner.0 + x, corner.1 + y))
            };
            let sources: Vec<_> = cells.into_iter().map(source).collect();
            Self { size, symbols: sources.iter().map(|&cell| frame[cell]).collect(), sources }
        };
        let images = (0..8).map(image);
        images
            .min_by(|one, other| (one.size.width, &one.symbols).cmp(&(other.size.width, &other.symbols)))
            .expect("there are eight")
    }
}

/// `None` if the level has no solution.
pub fn analyse(room: &Room, start: &Position, budget: &mut Budget) -> Result<Option<Analysis>> {
    if room.is_solved(start) {
        return Ok(Some(Analysis { moves: Vec::new(), is_shortest: true, score: 0.0 }));
    }
    let Canonical { size, symbols, sources } = Canonical::of(room, start);
    let own_room = Room::of(size, &symbols);
    let own_start = Position::of(&symbols).expect("the player is on it");
    let Some(route) = solve(&own_room, &own_start, budget)? else { return Ok(None) };
    let score = score(&own_room, &own_start, &route.moves, budget)?;
    let walk: Vec<_> =
        own_room.replay(own_start, &route.moves).iter().map(|position| sources[position.player]).collect();
    let moves = walk.windows(2).filter_map(|step| room.size.side_towards(step[0], step[1])).collect();
    Ok(Some(Analysis { moves, is_shortest: route.is_shortest, score }))
}

/// A solution's pushes, and how often one moves another box than the last did.
pub fn count_pushes(positions: &[Position]) -> (usize, usize) {
    let mut pushes = 0;
    let mut box_changes = 0;
    let mut last_box = None;
    for step in positions.windows(2).filter(|step| step[0].boxes != step[1].boxes) {
        pushes += 1;
        box_changes += usize::from(last_box.is_some_and(|cell| cell != step[1].player));
        last_box = Some(2 * step[1].player - step[0].player);
    }
    (pushes, box_changes)
}
