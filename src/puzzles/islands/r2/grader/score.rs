//! Turns the stages of a solve into a grade and a score.
//!
//! A stage's effort is how hard its step is to make, times how hard it is to find: the open cells for each that the
//! stage decides. The score is the fourth root of the total, so that large and hard boards stay on a short scale.

use super::solver_state::{SolverState, Tier};
use super::stages::{Method, Stage, next_stage};
use crate::family::Grade;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::wfc::{Budget, Stop};

/// Efforts are in units of a local step. An assumption is a different kind of work from a pattern, hence the jump.
const LOOK_AHEAD_EFFORT: u64 = 100;
const EFFORT_PER_ROUND_AHEAD: u64 = 20;

/// What no technique decides counts as a look-ahead of ten rounds for each few cells, about as many as one decides.
const SEARCH_EFFORT: u64 = LOOK_AHEAD_EFFORT + 10 * EFFORT_PER_ROUND_AHEAD;
const CELLS_PER_GUESS: u64 = 4;

/// The grade of a board whose only solution has these `walls`. It lists `search` if the techniques do not finish it.
pub fn grade<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    walls: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<Grade, Stop> {
    let mut state = SolverState::new(clues).expect("the board has a solution");
    let mut uses = Vec::new();
    let mut effort = 0;
    while let Some(stage) = next_stage(&mut state, walls, budget)? {
        let decided = (stage.open - state.open()).count().max(1);
        effort += step_effort(&stage) * stage.open.count() as u64 / decided as u64;
        for step in &stage.steps {
            uses.extend(std::iter::repeat_n(step.technique, step.cells.count().max(1)));
        }
    }
    let undecided = state.open().count() as u64;
    effort += SEARCH_EFFORT * undecided * undecided / CELLS_PER_GUESS;
    let score = (10.0 * (effort as f64).sqrt().sqrt()).round() / 10.0;
    Ok(Grade { score: Some(score), ..Grade::of(uses, undecided == 0) })
}

/// The further a player must look, the more a step takes.
fn step_effort<const WORDS: usize>(stage: &Stage<WORDS>) -> u64 {
    match stage.method {
        Method::Direct(Tier::Local) => 1,
        Method::Direct(Tier::Reach) => 5,
        Method::Direct(Tier::Regions) => 10,
        Method::Direct(Tier::Routes) => 20,
        Method::LookAhead { rounds } => LOOK_AHEAD_EFFORT + EFFORT_PER_ROUND_AHEAD * rounds as u64,
    }
}
