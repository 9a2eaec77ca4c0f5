//! Lays streams, and fills in their numbers by graph-based WFC.

use super::board::{Board, Solution, rows_of};
use super::plan::Plan;
use super::streams::StreamLayer;
use super::units::{Units, each};
use crate::family::Grade;
use crate::level::{Code, Error, Result, Size};
use crate::wfc::constraints::EachOnce;
use crate::wfc::{Budget, Heuristic, Model, Outcome, Random, Search, Stop, Topology, Weights};

/// Streams with a number in every cell.
pub struct Filling {
    pub streams: Vec<Vec<usize>>,
    pub units: Units,
    pub numbers: Vec<usize>,
}

impl Filling {
    /// `givens` has 0 for a blank.
    pub fn board(&self, givens: &[usize]) -> Board {
        let side = self.units.side;
        let size = Size::square(side);
        let points = |stream: &Vec<usize>| stream.iter().map(|&cell| size.point(cell)).collect();
        Board {
            width: side,
            height: side,
            streams: self.streams.iter().map(points).collect(),
            givens: rows_of(givens, side),
        }
    }

    pub fn solution(&self) -> Solution {
        Solution { grid: rows_of(&self.numbers, self.units.side) }
    }
}

/// Makes the fillings of one job.
pub struct Filler<'a> {
    plan: &'a Plan,
    layer: StreamLayer,
    model: Model,
}

impl<'a> Filler<'a> {
    /// Fails if the job's `cells` allow no Latin square, whatever the streams.
    pub fn new(plan: &'a Plan, step_weights: [u64; 2], random: &mut Random, budget: &mut Budget) -> Result<Self> {
        let side = plan.side;
        let model = numbers_differ(side);
        if !plan.cells.is_empty() && fill(&model, &Units::new(side, &[]), plan, u64::MAX, random, budget)?.is_none() {
            let detail = "`cells` leaves no way to have each number once in every row and column; loosen it";
            return Err(Error::new(Code::Unsatisfiable, detail).at("cells"));
        }
        Ok(Self { plan, layer: StreamLayer::new(side, step_weights), model })
    }

    /// Lays streams until some can be filled.
    pub fn draw(&self, random: &mut Random, budget: &mut Budget) -> Result<Filling, Stop> {
        let side = self.plan.side;
        loop {
            let streams = self.layer.lay(random, budget)?;
            let units = Units::new(side, &streams);
            if let Some(numbers) = fill(&self.model, &units, self.plan, backtracks_per_layout(side), random, budget)? {
                return Ok(Filling { streams, units, numbers });
            }
            budget.restart()?;
        }
    }
}

/// A generated level.
pub struct Candidate {
    pub filling: Filling,
    /// 0 for a blank.
    pub givens: Vec<usize>,
    pub grade: Grade,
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
