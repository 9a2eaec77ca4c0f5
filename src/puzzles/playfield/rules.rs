//! The real rules of Field, Maze and Sokoban. They record, check and measure; they generate nothing.

use crate::level::{Side, Size};
use crate::puzzles::spacetime::Frame;

pub const LEGEND: [char; 8] = ['#', '-', '@', 'D', '$', '.', '*', '+'];
pub const WALL: u8 = 0;
pub const FLOOR: u8 = 1;
pub const PLAYER: u8 = 2;
pub const DOOR: u8 = 3;
pub const BOX: u8 = 4;
pub const TARGET: u8 = 5;
pub const BOX_ON_TARGET: u8 = 6;
pub const PLAYER_ON_TARGET: u8 = 7;

/// What lies under a symbol.
pub fn ground(symbol: u8) -> u8 {
    match symbol {
        PLAYER | BOX => FLOOR,
        PLAYER_ON_TARGET | BOX_ON_TARGET => TARGET,
        still => still,
    }
}

/// The things that move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub player: usize,
    /// In rising order.
    pub boxes: Vec<usize>,
}

impl Position {
    /// `None` unless the frame has just one player.
    pub fn of(frame: &[u8]) -> Option<Self> {
        let holding = |symbols: [u8; 2]| (0..frame.len()).filter(|&cell| symbols.contains(&frame[cell])).collect();
        let players: Vec<_> = holding([PLAYER, PLAYER_ON_TARGET]);
        (players.len() == 1).then(|| Self { player: players[0], boxes: holding([BOX, BOX_ON_TARGET]) })
    }
}

/// The things that do not.
pub struct Room {
    pub size: Size,
    pub ground: Frame,
    /// For each cell, the cell on each side, if that can be walked on.
    ways: Vec<[Option<u16>; 4]>,
}

impl Room {
    pub fn of(size: Size, frame: &[u8]) -> Self {
        let ground: Frame = frame.iter().map(|&symbol| ground(symbol)).collect();
        let way = |cell, side| size.step(cell, side).filter(|&next| matches!(ground[next], FLOOR | TARGET));
        let ways =
            (0..size.cells()).map(|cell| Side::ALL.map(|side| way(cell, side).map(|next| next as u16))).collect();
        Self { size, ground, ways }
    }

    #[inline]
    pub fn way(&self, cell: usize, side: Side) -> Option<usize> {
        self.ways[cell][side as usize].map(usize::from)
    }

    pub fn cells_of(&self, ground: u8) -> impl Iterator<Item = usize> {
        (0..self.size.cells()).filter(move |&cell| self.ground[cell] == ground)
    }

    pub fn is_solved(&self, Position { player, boxes }: &Position) -> bool {
        if boxes.is_empty() {
            return self.size.around(*player).any(|cell| self.ground[cell] == DOOR);
        }
        boxes.iter().all(|&cell| self.ground[cell] == TARGET)
    }

    /// The position after a move, if it is legal.
    pub fn step(&self, from: &Position, side: Side) -> Option<Position> {
        let player = self.way(from.player, side)?;
        let mut boxes = from.boxes.clone();
        if let Ok(index) = boxes.binary_search(&player) {
            boxes[index] = self.way(player, side).filter(|beyond| !boxes.contains(beyond))?;
            boxes.sort_unstable();
        }
        Some(Position { player, boxes })
    }

    /// The start, and the position after each move up to the first that is illegal.
    pub fn replay(&self, start: Position, moves: &[Side]) -> Vec<Position> {
        let mut moves = moves.iter();
        std::iter::successors(Some(start), |position| self.step(position, *moves.next()?)).collect()
    }

    pub fn frame(&self, Position { player, boxes }: &Position) -> Frame {
        let mut frame = self.ground.clone();
        let mut put =
            |cell: usize, alone, on_target| frame[cell] = if frame[cell] == TARGET { on_target } else { alone };
        boxes.iter().for_each(|&cell| put(cell, BOX, BOX_ON_TARGET));
        put(*player, PLAYER, PLAYER_ON_TARGET);
        frame
    }

    /// The moves that frames show. `None` unless each follows from the last by one legal move.
    pub fn moves_in(&self, frames: &[Frame]) -> Option<Vec<Side>> {
        let between = |pair: &[Frame]| {
            let from = Position::of(&pair[0])?;
            Side::ALL.into_iter().find(|&side| self.step(&from, side).is_some_and(|to| self.frame(&to) == pair[1]))
        };
        frames.windows(2).map(between).collect()
    }
}
