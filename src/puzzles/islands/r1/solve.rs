//! Counts a board's solutions by search, looking ahead from every open cell before each guess.

use super::solver_state::SolverState;
use crate::family::Solutions;
use crate::level::Result;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Colour;
use crate::puzzles::islands::rules;
use crate::wfc::{Budget, Conflict, Stop};

/// Look-aheads spent on a second solution. It is not a timeout, so a board always gets one answer.
const MAX_COUNTING_LOOK_AHEADS: usize = 150_000;

enum NextMove {
    Contradiction,
    Solved,
    /// The cell whose two colours settle the most, and the colour that settles less.
    Guess(usize, Colour),
}

/// The number of solutions, and the walls of one.
pub fn count<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    budget: &mut Budget,
) -> Result<(Solutions, Option<Cells<WORDS>>)> {
    let mut pending: Vec<_> = SolverState::new(clues).into_iter().collect();
    let mut found = None;
    let mut look_aheads = 0;
    let board = clues.to_board();
    while let Some(mut state) = pending.pop() {
        if found.is_some() && look_aheads > MAX_COUNTING_LOOK_AHEADS {
            return Ok((Solutions::AtLeastOne, found));
        }
        match look_everywhere(&mut state, &mut look_aheads, budget)? {
            NextMove::Solved if rules::check(clues.laws, &board, &clues.rows(state.colours()))?.is_empty() => {
                if found.is_some() {
                    return Ok((Solutions::Multiple, found));
                }
                found = Some(state.colours()[Colour::Wall as usize]);
                look_aheads = 0;
            }
            NextMove::Solved | NextMove::Contradiction => {}
            NextMove::Guess(bit, likelier) => {
                for colour in [likelier.other(), likelier] {
                    let mut guessed = state.clone();
                    pending.extend(guessed.assume(colour, Cells::only(bit)).map(|()| guessed));
                }
            }
        }
    }
    Ok((if found.is_some() { Solutions::Unique } else { Solutions::None }, found))
}

/// Marks every cell that has one colour fail, and every cell on which a cell's two colours agree.
fn look_everywhere<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    look_aheads: &mut usize,
    budget: &mut Budget,
) -> Result<NextMove, Stop> {
    let mut trials = [state.clone(), state.clone()];
    if state.follow(true).is_err() {
        return Ok(NextMove::Contradiction);
    }
    loop {
        let open = state.open();
        let mut best_score = 0;
        let mut best_move = NextMove::Solved;
        for bit in open.bits() {
            if !state.open().has(bit) {
                continue;
            }
            *look_aheads += 2;
            budget.work(400 * WORDS)?;
            let gains = Colour::BOTH.map(|colour| {
                let trial = &mut trials[colour as usize];
                trial.copy(state);
                trial.assume(colour, Cells::only(bit))?;
                trial.follow(true)?;
                Ok::<_, Conflict>((trial.known() - state.known()).count())
            });
            match gains {
                [Err(_), Err(_)] => return Ok(NextMove::Contradiction),
                [Ok(_), Err(_)] => state.copy(&trials[0]),
                [Err(_), Ok(_)] => state.copy(&trials[1]),
                [Ok(as_wall), Ok(as_island)] => {
                    if mark_agreed(state, &trials).is_err() {
                        return Ok(NextMove::Contradiction);
                    }
                    let score = (as_wall + 1) * (as_island + 1);
                    if score > best_score {
                        let likelier = if as_wall < as_island { Colour::Wall } else { Colour::Island };
                        best_score = score;
                        best_move = NextMove::Guess(bit, likelier);
                    }
                }
            }
        }
        if state.open() == open {
            return Ok(best_move);
        }
    }
}

/// Marks the cells that have the same colour in both trials, and all that follows from them.
fn mark_agreed<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    [as_wall, as_island]: &[SolverState<'_, WORDS>; 2],
) -> Result<(), Conflict> {
    for colour in Colour::BOTH {
        let agreed = as_wall.colours()[colour as usize] & as_island.colours()[colour as usize];
        state.assume(colour, agreed)?;
    }
    state.follow(true)
}
