//! Makes a level: takes givens away from a filled board, one at a time.

use super::grade::grade;
use crate::family::Grade;
use crate::level::{Difficulty, Result};
use crate::puzzles::strimko::deduce::deduce;
use crate::puzzles::strimko::fill::{Candidate, Filler};
use crate::puzzles::strimko::plan::Plan;
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::units::Units;
use crate::wfc::{Budget, Random, Stop};

/// Orders in which to take givens from one filling, before making another.
const REMOVAL_ORDERS_PER_FILLING: usize = 4;

pub fn generate(plan: &Plan, step_weights: [u64; 2], random: &mut Random, budget: &mut Budget) -> Result<Candidate> {
    let filler = Filler::new(plan, step_weights, random, budget)?;
    let wanted = plan.difficulty;
    loop {
        let filling = filler.draw(random, budget)?;
        if !plan.unique {
            let givens = filling.numbers.iter().map(|&number| if random.index(3) == 0 { number } else { 0 }).collect();
            return Ok(Candidate { filling, givens, grade: Grade::default() });
        }
        for _ in 0..REMOVAL_ORDERS_PER_FILLING {
            let ceiling = wanted.unwrap_or_else(|| Difficulty::ALL[random.index(Difficulty::ALL.len())]);
            let givens = remove_givens(&filling.units, &filling.numbers, ceiling, random, budget)?;
            let grade = grade(&filling.units, &givens, budget)?;
            if !grade.needs_search() && (wanted.is_none() || grade.difficulty == wanted) {
                return Ok(Candidate { filling, givens, grade });
            }
        }
        budget.restart()?;
    }
}

/// Takes away each given that techniques up to `ceiling` can find again.
fn remove_givens(
    units: &Units,
    numbers: &[usize],
    ceiling: Difficulty,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Vec<usize>, Stop> {
    // With the fewest givens, even singles are hard to spot.
    let min_givens = if ceiling == Difficulty::Easy { numbers.len() / 4 } else { 0 };
    let mut givens = numbers.to_vec();
    let mut left = numbers.len();
    let mut order: Vec<_> = (0..numbers.len()).collect();
    random.shuffle(&mut order);
    for cell in order {
        givens[cell] = 0;
        let mut state = SolverState::new(units, &givens).expect("the givens are part of a solution");
        if left > min_givens && deduce(&mut state, ceiling, 1 << cell, budget, drop)? {
            left -= 1
        } else {
            givens[cell] = numbers[cell]
        }
    }
    Ok(givens)
}
