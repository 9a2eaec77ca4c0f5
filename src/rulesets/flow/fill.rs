//! The WFC search for a Flow job: its tiles, edges, holes and cell rules.

use super::layout::Layout;
use super::paths::Paths;
use super::plan::Plan;
use super::tiles::TileSet;
use crate::level::Side;
use crate::wfc::constraints::Count;
use crate::wfc::{Budget, Outcome, Random, Search, Stop, Topology, Weights, bits};

/// Fills one board with paths, as often as asked.
pub struct Filler<'a> {
    tiles: &'a TileSet,
    plan: &'a Plan,
    search: Search<'a>,
}

impl<'a> Filler<'a> {
    pub fn new(tiles: &'a TileSet, plan: &'a Plan, topology: &'a Topology, is_hole: &[bool]) -> Self {
        let size = plan.size;
        let mut search = Search::new(&tiles.model, topology, Weights::new(&plan.weights));
        let wanted =
            bits::set_of(plan.weights.len(), (0..plan.weights.len()).filter(|&tile| plan.weights[tile] > 0.0))[0];
        for (cell, &is_hole) in is_hole.iter().enumerate() {
            search.allow(cell, &[if is_hole { tiles.empty } else { wanted }]);
        }
        let rows = (0..size.cells()).step_by(size.width);
        let rim = rows.flat_map(|first| [(first, Side::Left), (first + size.width - 1, Side::Right)]);
        for (cell, side) in rim.chain((0..size.width).flat_map(|x| [(x, Side::Up), (size.cells() - 1 - x, Side::Down)]))
        {
            search.deny(cell, &[tiles.linking[side as usize]]);
        }
        for (&cell, allowed) in &plan.cells {
            search.allow(cell, allowed);
        }
        search.constrain(|wave| Paths::new(wave, tiles, size, plan.min_length));
        Self { tiles, plan, search }
    }

    /// Holds the number of flows to the job's bounds. Call it before the first fill.
    pub fn count_flows(&mut self) {
        if let Some(flows) = &self.plan.flows {
            let (ends, dots) = (vec![self.tiles.ends], 2 * flows.start()..=2 * flows.end());
            self.search.constrain(|wave| Count::new(wave, ends, 0..self.plan.size.cells(), dots));
        }
    }

    /// Multiplies the job's weights for ends, which is what sets the number of flows.
    pub fn scale_ends(&mut self, factor: f64) {
        let mut weights = self.plan.weights.clone();
        bits::ones(self.tiles.ends).for_each(|end| weights[end] *= factor);
        self.search.set_weights(vec![Weights::new(&weights)], Vec::new());
    }

    pub fn fill(&mut self, allowance: u64, random: &mut Random, budget: &mut Budget) -> Result<Outcome, Stop> {
        self.search.attempt(|_| Ok(()), allowance, random, budget)
    }

    /// The board, after a fill that collapsed.
    pub fn layout(&self) -> Layout {
        Layout {
            size: self.plan.size,
            links: self.search.patterns().into_iter().map(|tile| self.tiles.links[tile]).collect(),
        }
    }
}
