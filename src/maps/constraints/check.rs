//! Verifies a finished map against a job's constraints, independently of the search.

use std::collections::VecDeque;
use std::iter;

use super::MapConstraints;
use super::mirror::MirrorRule;
use super::network::NetworkRule;
use super::resolved::Stage;
use crate::level::Layout;
use crate::wfc::{Topology, bits};

/// How many cells hold a symbol of `set`.
pub(super) fn count(symbols: &[usize], set: &[u64]) -> usize {
    symbols.iter().filter(|&&symbol| bits::contains(set, symbol)).count()
}

pub(super) struct FinishedMap<'a> {
    pub symbols: &'a [usize],
    pub layout: Layout,
    /// Which cells touch. Only the constraints that relate cells read it.
    pub topology: &'a Topology,
}

impl FinishedMap<'_> {
    pub fn first_broken(&self, constraints: &MapConstraints) -> Option<Stage> {
        let holds = |stage: Stage| match stage {
            // These are about patterns.
            Stage::Rules | Stage::Ground => true,
            Stage::Weights => self.symbols.iter().all(|&symbol| constraints.weights[symbol] > 0.0),
            Stage::Pins => constraints.pins.iter().all(|(&cell, set)| self.holds(cell, set)),
            Stage::Mirror => constraints.mirrors.iter().all(|rule| self.is_mirrored(rule)),
            Stage::MaxRun => constraints.max_runs.iter().all(|(set, most)| self.runs_are_short(set, *most)),
            Stage::Separation => constraints.separations.iter().all(|(set, least)| self.are_apart(set, *least)),
            Stage::Connected => constraints.connected.iter().all(|rule| self.is_network(rule)),
            Stage::Paths => constraints.paths.iter().all(|rule| self.is_network(rule)),
            Stage::Counts => constraints.counts.iter().all(|(set, bounds)| bounds.contains(&count(self.symbols, set))),
        };
        constraints.stages().find(|&stage| !holds(stage))
    }

    fn holds(&self, cell: usize, set: &[u64]) -> bool {
        bits::contains(set, self.symbols[cell])
    }

    fn cells_holding(&self, set: &[u64]) -> impl Iterator<Item = usize> {
        (0..self.symbols.len()).filter(|&cell| self.holds(cell, set))
    }

    fn is_mirrored(&self, rule: &MirrorRule) -> bool {
        self.symbols.iter().enumerate().all(|(cell, &symbol)| {
            self.layout.mirrored(cell, rule.axis).is_none_or(|image| rule.images[symbol] == Some(self.symbols[image]))
        })
    }

    /// Measures each run from its first cell. The cells that this leaves out lie on runs that wrap round without end.
    fn runs_are_short(&self, set: &[u64], longest: usize) -> bool {
        let step = |cell, direction| self.topology.step(cell, direction).filter(|&next| self.holds(next, set));
        (0..self.layout.grid.axes()).all(|axis| {
            let firsts = self.cells_holding(set).filter(|&cell| step(cell, 2 * axis + 1).is_none());
            let lengths = firsts.map(|first| iter::successors(Some(first), |&cell| step(cell, 2 * axis)).count());
            lengths.filter(|&length| length <= longest).sum::<usize>() == count(self.symbols, set)
        })
    }

    /// Gives each cell to the nearest one that holds `set`. The closest two of those then own a pair of neighbours.
    fn are_apart(&self, set: &[u64], least: usize) -> bool {
        let mut nearest = vec![None; self.symbols.len()];
        let mut pending: VecDeque<_> = self.cells_holding(set).map(|cell| (cell, cell, 0)).collect();
        pending.iter().for_each(|&(cell, owner, steps)| nearest[cell] = Some((owner, steps)));
        while let Some((cell, owner, steps)) = pending.pop_front() {
            for next in self.topology.neighbours(cell).iter().map(|next| next.cell()) {
                match nearest[next] {
                    Some((other, other_steps)) if other != owner && steps + 1 + other_steps < least => return false,
                    Some(_) => {}
                    None => {
                        nearest[next] = Some((owner, steps + 1));
                        pending.push_back((next, owner, steps + 1));
                    }
                }
            }
        }
        true
    }

    fn is_network(&self, rule: &NetworkRule) -> bool {
        let Some(root) = self.cells_holding(&rule.members).next() else { return !rule.forbids_empty };
        let mut is_reached = vec![false; self.symbols.len()];
        let mut pending = vec![root];
        let mut cells = 0;
        let mut edge_ends = 0;
        while let Some(cell) = pending.pop() {
            if std::mem::replace(&mut is_reached[cell], true) {
                continue;
            }
            cells += 1;
            for next in self.topology.neighbours(cell) {
                let direction = next.direction();
                if rule.joins(self.symbols[cell], direction) && rule.joins(self.symbols[next.cell()], direction ^ 1) {
                    edge_ends += 1;
                    pending.push(next.cell());
                }
            }
        }
        cells == count(self.symbols, &rule.members) && (!rule.forbids_loops || edge_ends == 2 * (cells - 1))
    }
}
