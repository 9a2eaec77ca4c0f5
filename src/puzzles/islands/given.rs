//! Makes a level of a board that a person drew.

use super::board::{Board, HOLE, MAX_SIDE, Solution, WALL, rows_of};
use super::clues::Clues;
use super::laws::Laws;
use super::mask::BoardMask;
use super::stats::Stats;
use crate::family::{Generated, Puzzle};
use crate::level::Result;
use crate::wfc::Budget;

/// Enough for the largest board, with a spare bit after each row.
const WORDS: usize = ((MAX_SIDE + 1) * MAX_SIDE).div_ceil(64);

pub fn level_of<P>(puzzle: &P, laws: Laws, board: Board, budget: &mut Budget) -> Result<Generated<P>>
where
    P: Puzzle<Board = Board, Solution = Solution, Stats = Stats>,
{
    let (solution, grade) = puzzle.solve(&board, budget)?.into_unique()?;
    let givens = board.given_symbols(laws)?;
    let solved = board.symbols("solution.rows", &solution.rows)?;
    let mask = BoardMask::<WORDS>::new(board.size(), |cell| givens[cell] == HOLE);
    let walls = mask.cells_where(|cell| solved[cell] == WALL);
    let stats = Stats::of(&Clues::of(&mask, laws, &board, &givens), walls, grade);
    Ok(Generated { board: Board { givens: rows_of(&givens, board.width), ..board }, solution, stats })
}
