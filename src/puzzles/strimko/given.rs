//! Makes a level of a board that a person drew.

use super::board::{Board, Solution, rows_of};
use crate::family::{Generated, Grade, Puzzle};
use crate::level::Result;
use crate::wfc::Budget;

pub fn level_of<P>(puzzle: &P, board: Board, budget: &mut Budget) -> Result<Generated<P>>
where
    P: Puzzle<Board = Board, Solution = Solution, Stats = Grade>,
{
    let (solution, stats) = puzzle.solve(&board, budget)?.into_unique()?;
    let givens = rows_of(&board.given_numbers()?, board.width);
    Ok(Generated { board: Board { givens, ..board }, solution, stats })
}
