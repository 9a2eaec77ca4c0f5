//! Counts a board's solutions: by the grader's techniques as far as they go, and then by search.

use super::grader::{self, Search};
use crate::family::{Grade, Solutions, Solved};
use crate::level::Result;
use crate::logic::cells::Cells;
use crate::puzzles::islands::board::{Board, HOLE, Solution};
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Laws;
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::{Budget, Stop};

/// Trials spent on a second solution. It is not a timeout, so a board always gets one answer.
const MAX_COUNTING_TRIALS: usize = 300_000;

/// Evaluates `$body` with `$clues` bound to the clues of a board, on bitsets that are not much wider than it needs.
macro_rules! with_clues {
    ($laws:expr, $board:expr, |$clues:ident| $body:expr) => {
        with_clues!($laws, $board, $clues, $body, 2, 4, 11, 40)
    };
    ($laws:expr, $board:expr, $clues:ident, $body:expr, $($words:literal),*) => {{
        let givens = $board.given_symbols($laws)?;
        $(if BoardMask::<$words>::fits($board.size()) {
            let mask = BoardMask::<$words>::new($board.size(), |cell| givens[cell] == HOLE);
            let $clues = &Clues::of(&mask, $laws, $board, &givens);
            $body
        } else)* {
            unreachable!("the widest bitset holds every board whose sides are allowed")
        }
    }};
}
pub(super) use with_clues;

pub fn solve(laws: Laws, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
    with_clues!(laws, board, |clues| {
        let (solutions, walls) = count(clues, budget)?;
        let grade = match walls {
            Some(walls) if solutions == Solutions::Unique => grader::grade(clues, walls, budget)?,
            _ => Grade::default(),
        };
        Ok(Solved { solutions, solution: walls.map(|walls| rows(clues, walls)), grade })
    })
}

pub fn find(laws: Laws, board: &Board, budget: &mut Budget) -> Result<Option<Solution>> {
    with_clues!(laws, board, |clues| Ok(find_walls(clues, budget)?.map(|walls| rows(clues, walls))))
}

fn rows<const WORDS: usize>(clues: &Clues<'_, WORDS>, walls: Cells<WORDS>) -> Solution {
    clues.rows([walls, clues.mask.all - walls])
}

/// The walls of any solution.
pub fn find_walls<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    budget: &mut Budget,
) -> Result<Option<Cells<WORDS>>, Stop> {
    Search::new(clues, budget)?.next_solution(usize::MAX, budget)
}

/// The number of solutions, and the walls of one.
pub fn count<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    budget: &mut Budget,
) -> Result<(Solutions, Option<Cells<WORDS>>), Stop> {
    let mut search = Search::new(clues, budget)?;
    let Some(walls) = search.next_solution(usize::MAX, budget)? else { return Ok((Solutions::None, None)) };
    let solutions = match search.next_solution(MAX_COUNTING_TRIALS, budget)? {
        Some(_) => Solutions::Multiple,
        None if search.is_exhausted() => Solutions::Unique,
        None => Solutions::AtLeastOne,
    };
    Ok((solutions, Some(walls)))
}
