//! Makes a level. Givens are taken from a filled board in random order, each with its partner under the symmetry, as
//! long as techniques of the wanted grade can find both again. The level is kept if easier ones cannot solve it.

use super::grade::grade;
use super::plan::Plan;
use crate::family::Grade;
use crate::level::{Difficulty, Result, Size, Symmetry};
use crate::puzzles::strimko::deduce::deduce;
use crate::puzzles::strimko::fill::{Candidate, Filler, Filling};
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::units::{Cells, each};
use crate::wfc::{Budget, Random, Stop};

/// A filling costs several times as much as taking givens from it, so each is tried in several orders.
const REMOVAL_ORDERS_PER_FILLING: usize = 8;

/// What the seed chooses from. A half turn is the custom for number puzzles, so it comes most often.
const SYMMETRIES: [Symmetry; 4] = [Symmetry::HalfTurn, Symmetry::HalfTurn, Symmetry::Mirror, Symmetry::None];

/// After this many fillings, a symmetry that the job did not ask for is dropped: `cells` may allow no such level.
const FILLINGS_FOR_CHOSEN_SYMMETRY: usize = 200;

pub fn generate(plan: &Plan, step_weights: [u64; 2], random: &mut Random, budget: &mut Budget) -> Result<Candidate> {
    let common = &plan.common;
    let filler = Filler::new(common, step_weights, random, budget)?;
    let chosen = SYMMETRIES[random.index(SYMMETRIES.len())];
    let mut fillings = 0;
    loop {
        let filling = filler.draw(random, budget)?;
        fillings += 1;
        let by_seed = if fillings <= FILLINGS_FOR_CHOSEN_SYMMETRY { chosen } else { Symmetry::None };
        let mut pairs = pairs(common.side, plan.symmetry.unwrap_or(by_seed));
        if !common.unique {
            let given = pairs.into_iter().filter(|_| random.index(3) == 0).sum();
            return Ok(Candidate { givens: numbers_in(&filling, given), filling, grade: Grade::default() });
        }
        for _ in 0..REMOVAL_ORDERS_PER_FILLING {
            let ceiling = common.difficulty.unwrap_or_else(|| Difficulty::ALL[random.index(Difficulty::ALL.len())]);
            random.shuffle(&mut pairs);
            let given = remove_givens(&filling, &pairs, ceiling, budget)?;
            if let Some(easier) = common.difficulty.and_then(Difficulty::easier)
                && can_fill(&filling, given, filling.units.all, easier, budget)?
            {
                continue;
            }
            let givens = numbers_in(&filling, given);
            let grade = grade(&filling.units, &givens, budget)?;
            return Ok(Candidate { filling, givens, grade });
        }
        budget.restart()?;
    }
}

/// Each cell with its partner, once. A cell may be its own partner.
fn pairs(side: usize, symmetry: Symmetry) -> Vec<Cells> {
    let size = Size::square(side);
    let pair = |cell: usize| {
        let partner = symmetry.partner_cell(size, cell);
        (cell <= partner).then_some(1 << cell | 1 << partner)
    };
    (0..size.cells()).filter_map(pair).collect()
}

/// The cells that stay given, when each pair in turn goes if techniques up to `ceiling` can find it again.
fn remove_givens(filling: &Filling, pairs: &[Cells], ceiling: Difficulty, budget: &mut Budget) -> Result<Cells, Stop> {
    let mut given = filling.units.all;
    // With the fewest givens, even singles are hard to spot.
    let min_givens = if ceiling == Difficulty::Easy { given.count_ones() / 4 } else { 0 };
    for &pair in pairs {
        let rest = given & !pair;
        if rest.count_ones() >= min_givens && can_fill(filling, rest, pair, ceiling, budget)? {
            given = rest;
        }
    }
    Ok(given)
}

/// Whether techniques up to `ceiling` lead from the cells that are `given` to those of `goal`.
fn can_fill(
    filling: &Filling,
    given: Cells,
    goal: Cells,
    ceiling: Difficulty,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let givens = numbers_in(filling, given);
    let mut state = SolverState::new(&filling.units, &givens).expect("the givens are part of a solution");
    deduce(&mut state, ceiling, goal, budget, drop)
}

/// The numbers of these cells, with 0 in the others.
fn numbers_in(filling: &Filling, cells: Cells) -> Vec<usize> {
    let mut numbers = vec![0; filling.numbers.len()];
    each(cells).for_each(|cell| numbers[cell] = filling.numbers[cell]);
    numbers
}
