//! Turns the stages of a solve into a grade and a score.

use super::look_ahead::Sight;
use super::solver_state::{SolverState, Tier};
use super::stages::{Method, Stage, next_stage};
use crate::family::Grade;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::wfc::{Budget, Stop};

/// The grade of a board whose only solution has these `walls`. It lists `search` if the techniques do not finish it.
pub fn grade<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    walls: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<Grade, Stop> {
    let mut state = SolverState::new(clues).expect("the board has a solution");
    let mut uses = Vec::new();
    let mut effort = 0.0;
    while let Some(stage) = next_stage(&mut state, walls, budget)? {
        effort += effort_of(&stage);
        for step in &stage.steps {
            uses.extend(std::iter::repeat_n(step.technique, step.cells.count().max(1)));
        }
    }
    effort += 10.0 * state.open().count() as f64;
    let score = (10.0 * effort.sqrt()).round() / 10.0;
    Ok(Grade { score: Some(score), ..Grade::of(uses, state.open().is_empty()) })
}

fn effort_of<const WORDS: usize>(stage: &Stage<WORDS>) -> f64 {
    match stage.method {
        Method::Direct(Tier::Local) => 0.0,
        Method::Direct(_) => 1.0,
        Method::LookAhead { sight: Sight::Short, .. } => 4.0,
        Method::LookAhead { rounds, .. } => 8.0 + rounds as f64,
    }
}
