//! Turns a solve into a grade and a score.

use super::solver_state::SolverState;
use crate::family::Grade;
use crate::level::Difficulty;

/// The effort of one step of each grade. Direct steps are taken without thought.
fn effort_of(difficulty: Difficulty) -> usize {
    match difficulty {
        Difficulty::Easy => 0,
        Difficulty::Medium => 1,
        Difficulty::Hard => 2,
        Difficulty::Expert => 8,
    }
}

/// The score is the mean length of a flow, since far ends are hard to see a way between, plus the root of the effort.
pub fn grade(state: &SolverState) -> Grade {
    let techniques = state.steps.iter().map(|step| step.technique);
    let unsettled = state.marks.iter().filter(|marks| marks.open != 0).count();
    let effort = techniques.clone().map(|technique| effort_of(technique.difficulty)).sum::<usize>()
        + unsettled * effort_of(Difficulty::Expert);
    let score = state.marks.len() as f64 / state.image.dots.len() as f64 + (effort as f64).sqrt();
    Grade { score: Some((10.0 * score).round() / 10.0), ..Grade::of(techniques, unsettled == 0) }
}
