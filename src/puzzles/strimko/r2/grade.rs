//! The grade is that of the hardest round of a solve. The score is the square root of the effort of all its rounds.

use super::rounds::{self, Round};
use crate::family::Grade;
use crate::level::Difficulty;
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::techniques::NAKED_SINGLE;
use crate::puzzles::strimko::units::Units;
use crate::wfc::{Budget, Stop};

/// Effort is counted in numbers written. These are the costs of trying a technique on one cell.
const NAKED_SINGLE_COST: f64 = 0.25;
/// By the technique's grade. Above easy a player needs pencil marks, hence the jump.
const COST_BY_GRADE: [f64; 4] = [0.5, 3.0, 6.0, 9.0];
/// Added for each round of singles that a forcing chain is followed.
const CHAIN_ROUND_COST: f64 = 3.0;
/// Working a step through, once it is spotted, costs as much as trying this many cells.
const CELLS_PER_STEP: f64 = 4.0;
/// For each cell that no technique fills. It is about what a cell costs when each needs a chain.
const SEARCH_COST: f64 = 100.0;

/// The grade of a board that has one solution.
pub fn grade(units: &Units, givens: &[usize], budget: &mut Budget) -> Result<Grade, Stop> {
    let Ok(mut state) = SolverState::new(units, givens) else { return Ok(Grade::default()) };
    let mut steps = Vec::new();
    let mut effort = 0.0;
    while let Some(round) = rounds::play(&mut state, budget)? {
        effort += effort_of(&round);
        // Each single is a step, and so is a whole round of ruling out.
        steps.extend((0..round.filled.max(1)).map(|_| round.technique));
    }
    effort += SEARCH_COST * f64::from(state.empty.count_ones());
    let score = (10.0 * f64::sqrt(effort)).round() / 10.0;
    Ok(Grade { score: Some(score), ..Grade::of(steps, state.empty == 0) })
}

/// The fewer of the empty cells a technique works on, the more a player tries before finding one.
fn effort_of(round: &Round) -> f64 {
    let cost = match round.technique.difficulty {
        Difficulty::Easy if *round.technique == NAKED_SINGLE => NAKED_SINGLE_COST,
        grade => COST_BY_GRADE[grade as usize] + CHAIN_ROUND_COST * f64::from(round.chain_length),
    };
    let cells_tried = f64::from(round.empty) / f64::from(round.finds);
    f64::from(round.filled) + cost * (cells_tried + CELLS_PER_STEP)
}
