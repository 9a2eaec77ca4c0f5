//! Makes a level: lays streams, fills in numbers by graph-based WFC, and takes givens away.

use super::grade::grade;
use crate::family::Grade;
use crate::level::{Code, Difficulty, Error, Result};
use crate::puzzles::strimko::deduce::deduce;
use crate::puzzles::strimko::plan::Plan;
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::streams::StreamLayer;
use crate::puzzles::strimko::units::{Units, each};
use crate::wfc::constraints::EachOnce;
use crate::wfc::{Budget, Heuristic, Model, Outcome, Random, Search, Stop, Topology, Weights};

/// Orders in which to take givens from one filling, before making another.
const REMOVAL_ORDERS_PER_FILLING: usize = 4;

/// A generated level: its streams, its solution, and its givens with 0 for a blank.
pub struct Candidate {
    pub streams: Vec<Vec<usize>>,
    pub numbers: Vec<usize>,
    pub givens: Vec<usize>,
    pub grade: Grade,
}

pub fn generate(plan: &Plan, step_weights: [u64; 2], random: &mut Random, budget: &mut Budget) -> Result<Candidate> {
    let side = plan.side;
    let layer = StreamLayer::new(side, step_weights);
    let model = numbers_differ(side);
    if !plan.cells.is_empty() && fill(&model, &Units::new(side, &[]), plan, u64::MAX, random, budget)?.is_none() {
        let detail = "`cells` leaves no way to have each number once in every row and column; loosen it";
        return Err(Error::new(Code::Unsatisfiable, detail).at("cells"));
    }
    let wanted = plan.difficulty;
    loop {
        let streams = layer.lay(random, budget)?;
        let units = Units::new(side, &streams);
        if let Some(numbers) = fill(&model, &units, plan, backtracks_per_layout(side), random, budget)? {
            if !plan.unique {
                let givens = numbers.iter().map(|&number| if random.index(3) == 0 { number } else { 0 }).collect();
                return Ok(Candidate { streams, numbers, givens, grade: Grade::default() });
            }
            for _ in 0..REMOVAL_ORDERS_PER_FILLING {
                let ceiling = wanted.unwrap_or_else(|| Difficulty::ALL[random.index(Difficulty::ALL.len())]);
                let givens = remove_givens(&units, &numbers, ceiling, random, budget)?;
                let grade = grade(&units, &givens, budget)?;
                if !grade.needs_search() && (wanted.is_none() || grade.difficulty == wanted) {
                    return Ok(Candidate { streams, numbers, givens, grade });
                }
            }
        }
        budget.restart()?;
    }
}

/// Many layouts of streams have no filling, and laying others is far quicker than proving it. A
/// small one that has a filling shows it almost at once.
pub fn backtracks_per_layout(side: usize) -> u64 {
    if side < 8 { 20 } else { 150 }
}

pub fn numbers_differ(side: usize) -> Model {
    Model::from_rule(side, 1, |_, one, other| one != other)
}

/// Every cell's number. Cells are neighbours in the graph when they share a unit.
pub fn fill(
    model: &Model,
    units: &Units,
    plan: &Plan,
    backtrack_limit: u64,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let peers = units.peers.iter().enumerate();
    let edges: Vec<_> =
        peers.flat_map(|(cell, &peers)| each(peers >> cell << cell).map(move |peer| (cell, peer))).collect();
    let topology = Topology::graph(units.peers.len(), &edges);
    let mut search = Search::new(model, &topology, Weights::equal(units.side));
    search.set_heuristic(Heuristic::FewestOptions);
    search.constrain(|_| EachOnce::new(&units.lists));
    plan.cells.iter().for_each(|(&cell, allowed)| search.allow(cell, allowed));
    let outcome = search.attempt(|_| Ok(()), backtrack_limit, random, budget)?;
    Ok((outcome == Outcome::Collapsed).then(|| search.patterns().iter().map(|digit| digit + 1).collect()))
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
