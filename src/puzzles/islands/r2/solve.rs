//! Counts a board's solutions: by the grader's techniques as far as they go, and then by search.

use super::grader::{self, Goal, SolverState, Tier, deduce};
use crate::family::{Grade, Solutions, Solved};
use crate::level::{Difficulty, Result};
use crate::logic::cells::Cells;
use crate::puzzles::islands::board::{Board, HOLE, Solution};
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::{Colour, Laws};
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
        None if search.pending.is_empty() => Solutions::Unique,
        None => Solutions::AtLeastOne,
    };
    Ok((solutions, Some(walls)))
}

/// A depth-first search that tries both colours of every open cell before each guess.
struct Search<'a, const WORDS: usize> {
    pending: Vec<SolverState<'a, WORDS>>,
    trials: usize,
}

enum NextMove {
    Contradiction,
    Solved,
    /// The cell whose two colours settle the most, and the colour that settles less.
    Guess(usize, Colour),
}

impl<'a, const WORDS: usize> Search<'a, WORDS> {
    fn new(clues: &Clues<'a, WORDS>, budget: &mut Budget) -> Result<Self, Stop> {
        let mut pending = Vec::new();
        if let Ok(mut state) = SolverState::new(clues) {
            let goal = Goal { ceiling: Difficulty::Hard, cells: clues.mask.all, walls: None };
            deduce(&mut state, goal, budget)?;
            if !state.is_broken() {
                state.bound_enclosed_islands(budget)?;
                pending.push(state);
            }
        }
        Ok(Self { pending, trials: 0 })
    }

    /// The walls of a solution not given before, unless there is none or it takes more than `max_trials`.
    fn next_solution(&mut self, max_trials: usize, budget: &mut Budget) -> Result<Option<Cells<WORDS>>, Stop> {
        self.trials = 0;
        while self.trials <= max_trials
            && let Some(mut state) = self.pending.pop()
        {
            match self.look_everywhere(&mut state, budget)? {
                NextMove::Solved => return Ok(Some(state.colours()[Colour::Wall as usize])),
                NextMove::Contradiction => {}
                NextMove::Guess(cell, likelier) => {
                    for colour in [likelier.other(), likelier] {
                        let mut guessed = state.clone();
                        self.pending.extend(guessed.assume(colour, Cells::only(cell)).map(|()| guessed));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Marks every cell that has one colour fail.
    fn look_everywhere(&mut self, state: &mut SolverState<'a, WORDS>, budget: &mut Budget) -> Result<NextMove, Stop> {
        if !state.follow(&Tier::ALL, budget)? {
            return Ok(NextMove::Contradiction);
        }
        let mut trials = [state.clone(), state.clone()];
        loop {
            let open = state.open();
            let mut best_gain = 0;
            let mut best_move = NextMove::Solved;
            for cell in open.bits() {
                if !state.open().has(cell) {
                    continue;
                }
                self.trials += 2;
                let mut gains = [None; 2];
                for colour in Colour::BOTH {
                    let trial = &mut trials[colour as usize];
                    trial.copy(state);
                    if trial.assume(colour, Cells::only(cell)).is_ok() && trial.follow(&Tier::ALL, budget)? {
                        gains[colour as usize] = Some((trial.known() - state.known()).count());
                    }
                }
                match gains {
                    [None, None] => return Ok(NextMove::Contradiction),
                    [Some(_), None] => state.copy(&trials[0]),
                    [None, Some(_)] => state.copy(&trials[1]),
                    [Some(as_wall), Some(as_island)] if as_wall * as_island + as_wall + as_island > best_gain => {
                        let likelier = if as_wall < as_island { Colour::Wall } else { Colour::Island };
                        best_gain = as_wall * as_island + as_wall + as_island;
                        best_move = NextMove::Guess(cell, likelier);
                    }
                    _ => {}
                }
            }
            if state.open() == open {
                return Ok(best_move);
            }
        }
    }
}
