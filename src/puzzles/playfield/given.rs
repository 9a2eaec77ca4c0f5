//! What a board that a person drew must be, to become a level.
//!
//! A player can always waste moves, so no solution is the only one. As in a generated level, the proof is that the
//! solution is a shortest one.

use super::board::{Board, Solution};
use super::rules::{Position, Room};
use crate::level::{Error, Result, Side};

/// The board as a generated level has it, and its solution. `is_shortest` says that no solution has fewer moves.
pub fn proved(room: &Room, start: Position, moves: &[Side], is_shortest: bool) -> Result<(Board, Solution)> {
    if moves.is_empty() {
        return Err(Error::invalid("board", "the board is solved before the first move; leave the player some work"));
    }
    if !is_shortest {
        return Err(Error::invalid("board", "a shortest solution is too hard to find; use fewer boxes, or less floor"));
    }
    let rows = Solution::of(room, std::slice::from_ref(&start)).frames.remove(0);
    let board = Board { width: room.size.width, height: room.size.height, rows };
    Ok((board, Solution::of(room, &room.replay(start, moves))))
}
