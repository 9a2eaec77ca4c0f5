//! Tells whether a known solution is the only one.
//!
//! A rival is any other taut joining of the pairs. If there is none, the solution is unique. If one can be stretched
//! over the board, there are several. Sweeps find rivals soonest and the prover rules them out soonest, so they take
//! turns. Only if there are rivals and none can be stretched does the prover search among all solutions.

use std::ops::Range;

use super::graph::Graph;
use super::outcome::Outcome;
use super::prover::{Goal, Prover};
use super::region::Region;
use super::shapes::Fill;
use super::stretch::Stretcher;
use super::sweep::Sweep;
use super::sweep_plan::Orientation;
use crate::family::Solutions;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Stop};

/// One way to settle the count.
#[derive(Clone, Copy)]
enum Stage {
    /// Sweeps the board in each orientation.
    Sweeps { steps: usize },
    /// Sweeps square windows, since most rivals differ from the solution in one place only.
    Windows { side: usize, steps: usize },
    /// Asks the prover for another joining.
    Prove { goal: Goal, conflicts: usize },
}

/// The prover's effort grows with the flows, since a board of many short ones is slow to sweep and quick to prove.
const CONFLICTS_PER_FLOW: usize = 300;
/// The most conflicts of one proof, times the board's nodes.
const MAX_PROOF_EFFORT: usize = 6_000_000;

/// The cheapest first.
fn stages(network: &Network) -> [Stage; 8] {
    let conflicts = (CONFLICTS_PER_FLOW * network.flows).min(MAX_PROOF_EFFORT / network.nodes.len());
    [
        Stage::Sweeps { steps: 20_000 },
        Stage::Windows { side: 8, steps: 5_000 },
        Stage::Prove { goal: Goal::TautJoining, conflicts },
        Stage::Sweeps { steps: 100_000 },
        Stage::Windows { side: 11, steps: 30_000 },
        Stage::Prove { goal: Goal::Solution, conflicts },
        Stage::Windows { side: 14, steps: 150_000 },
        Stage::Sweeps { steps: 400_000 },
    ]
}

/// The later rivals of one sweep are mostly small changes to the first.
const RIVALS_PER_SWEEP: usize = 2;
/// Bounds the stretching, since the same few rivals can come up in sweep after sweep.
const MAX_RIVALS: usize = 64;

/// `Unique`, `Multiple`, or `AtLeastOne` if that takes too much effort.
pub fn count(network: &Network, solution: &Layout, budget: &mut Budget) -> Result<Solutions, Stop> {
    let known = network.nodes.iter().map(|node| solution.links[node.cell] & node.exits).collect();
    let mut counter = Counter { network, known, stretcher: Stretcher::new(network), rivals: 0, sweeps: 0 };
    for stage in stages(network) {
        let answer = match stage {
            Stage::Sweeps { steps } => counter.sweep_board(steps, budget)?,
            Stage::Windows { side, steps } => counter.sweep_windows(side, steps, budget)?,
            Stage::Prove { goal, conflicts } => counter.prove(goal, conflicts, budget)?,
        };
        if let Some(solutions) = answer {
            return Ok(solutions);
        }
    }
    Ok(Solutions::AtLeastOne)
}

/// Its stages give `None` if they leave the count open.
struct Counter<'a> {
    network: &'a Network,
    /// Each node's links in the known solution.
    known: Vec<u8>,
    stretcher: Stretcher<'a>,
    /// How many have been found.
    rivals: usize,
    /// How many have been run. Each takes the next orientation.
    sweeps: usize,
}

impl Counter<'_> {
    fn sweep_board(&mut self, steps: usize, budget: &mut Budget) -> Result<Option<Solutions>, Stop> {
        let whole = Region::whole(self.network);
        (0..Orientation::COUNT).find_map(|_| self.sweep(&whole, steps, budget).transpose()).transpose()
    }

    fn sweep_windows(&mut self, side: usize, steps: usize, budget: &mut Budget) -> Result<Option<Solutions>, Stop> {
        let size = self.network.size;
        if side >= size.width.max(size.height) {
            return Ok(None);
        }
        for rows in spans(size.height, side) {
            for columns in spans(size.width, side) {
                let window = Region::window(self.network, &self.known, columns, rows.clone());
                if self.sweep(&window, steps, budget)? == Some(Solutions::Multiple) {
                    return Ok(Some(Solutions::Multiple));
                }
            }
        }
        Ok(None)
    }

    /// `Unique` holds only within the region.
    fn sweep(&mut self, region: &Region<'_>, mut steps: usize, budget: &mut Budget) -> Result<Option<Solutions>, Stop> {
        budget.work(8 * self.known.len())?;
        let mut sweep = Sweep::new(region, Fill::Partial, Orientation::nth(self.sweeps));
        self.sweeps += 1;
        sweep.prefer(&self.known);
        let before = self.rivals;
        while self.rivals < MAX_RIVALS.min(before + RIVALS_PER_SWEEP) {
            match sweep.next(&mut steps, budget)? {
                Outcome::Found(links) if links == self.known => {}
                Outcome::Found(rival) => {
                    if self.stretches_to_another_solution(rival, budget)? {
                        return Ok(Some(Solutions::Multiple));
                    }
                }
                Outcome::Exhausted if self.rivals == before => return Ok(Some(Solutions::Unique)),
                Outcome::Exhausted | Outcome::GaveUp => break,
            }
        }
        Ok(None)
    }

    fn prove(&mut self, goal: Goal, conflicts: usize, budget: &mut Budget) -> Result<Option<Solutions>, Stop> {
        // Solutions are much harder to rule out than rivals, so only one of the two is worth trying.
        if (goal == Goal::Solution) != (self.rivals > 0) {
            return Ok(None);
        }
        let nodes = &self.network.nodes;
        let edges: Vec<_> = self.network.edges().collect();
        let graph = Graph::of(self.network);
        let known = (0..edges.len()).filter(|&edge| self.known[edges[edge].0] & edges[edge].1.bit() != 0);
        let mut prover = Prover::new(&graph, goal, conflicts as u64, budget);
        prover.forbid(&known.collect::<Vec<_>>());
        let found = match prover.find()? {
            Outcome::Found(found) => found,
            Outcome::Exhausted => return Ok(Some(Solutions::Unique)),
            Outcome::GaveUp => return Ok(None),
        };
        drop(prover);
        let mut rival = vec![0; nodes.len()];
        for (node, side) in found.into_iter().map(|edge| edges[edge]) {
            rival[node] |= side.bit();
            rival[nodes[node].next(side)] |= side.opposite().bit();
        }
        Ok(self.stretches_to_another_solution(rival, budget)?.then_some(Solutions::Multiple))
    }

    fn stretches_to_another_solution(&mut self, mut rival: Vec<u8>, budget: &mut Budget) -> Result<bool, Stop> {
        self.rivals += 1;
        Ok(self.stretcher.fill(&mut rival, budget)? && rival != self.known)
    }
}

/// Ranges of `side` that cover `0..length`, each half of it on from the one before.
pub fn spans(length: usize, side: usize) -> impl Iterator<Item = Range<usize>> {
    let last = length.saturating_sub(side);
    (0..last).step_by(side / 2).chain([last]).map(move |start| start..start + side)
}
