//! Grades a board by the hardest technique of one solve.

use crate::family::Grade;
use crate::level::Difficulty;
use crate::puzzles::strimko::deduce::deduce;
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::units::Units;
use crate::wfc::{Budget, Stop};

/// The grade of a board that has one solution.
pub fn grade(units: &Units, givens: &[usize], budget: &mut Budget) -> Result<Grade, Stop> {
    let Ok(mut state) = SolverState::new(units, givens) else { return Ok(Grade::default()) };
    let mut used = Vec::new();
    let is_finished = deduce(&mut state, Difficulty::Expert, units.all, budget, |step| used.push(step.technique))?;
    Ok(Grade::of(used, is_finished))
}
