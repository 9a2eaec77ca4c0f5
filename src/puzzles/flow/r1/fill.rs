//! The WFC search for a Flow job: its tiles, edges, holes and cell rules.

use super::paths::Paths;
use super::plan::Plan;
use crate::logic::patch_search::Patch;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::tiles::TileSet;
use crate::wfc::constraints::Count;
use crate::wfc::{Budget, Outcome, Random, Search, Stop, Topology, Wave, Weights, bits};

/// Bridges drawn any more densely hardly ever leave a way to fill the board.
const MAX_BRIDGE_SHARE: f64 = 0.1;

/// The radius of the patch that is filled again.
const PATCH_RADIUS: usize = 3;

/// Factors on the job's weights. The one for ends is what sets the number of flows.
#[derive(Clone, Copy)]
pub struct WeightBias {
    pub ends: f64,
    pub straights: f64,
    /// How often each weight that is not 0 has first been moved halfway to the ruleset's own.
    pub fades: u32,
}

impl WeightBias {
    pub const NONE: Self = Self { ends: 1.0, straights: 1.0, fades: 0 };
}

/// Fills one board with paths, as often as asked.
pub struct Filler<'a> {
    tiles: &'a TileSet,
    plan: &'a Plan,
    search: Search<'a>,
    /// The chance that [`Self::fill_around_bridges`] puts a bridge in a cell.
    bridge_share: f64,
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
        size.rim().for_each(|(cell, side)| search.deny(cell, &[tiles.linking[side as usize]]));
        for (&cell, allowed) in &plan.cells {
            search.allow(cell, allowed);
        }
        search.constrain(|wave| {
            let paths = Paths::new(wave, tiles, size, plan.min_length);
            if plan.unique { paths.keeping_apart(wave) } else { paths }
        });
        if plan.min_bridges > 0 {
            search.constrain(|wave| Count::of_cells(wave, vec![tiles.bridges], plan.min_bridges..=size.cells()));
        }
        Self { tiles, plan, search, bridge_share: 0.0 }
    }

    /// Holds the number of flows to the job's bounds. Call it before the first fill.
    pub fn count_flows(&mut self) {
        if let Some(flows) = &self.plan.flows {
            let ends = vec![self.tiles.ends];
            let dots = 2 * flows.start()..=2 * flows.end();
            self.search.constrain(|wave| Count::of_cells(wave, ends, dots));
        }
    }

    pub fn bias(&mut self, bias: WeightBias) {
        let mut weights = self.plan.weights.clone();
        for (weight, tile) in weights.iter_mut().zip(&self.tiles.names.0).filter(|(_, tile)| tile.weight > 0.0) {
            (0..bias.fades.min(8)).for_each(|_| *weight = (*weight * tile.weight).sqrt());
        }
        let bridge_weight: f64 = bits::ones(self.tiles.bridges).map(|bridge| weights[bridge]).sum();
        self.bridge_share = bridge_weight / weights.iter().sum::<f64>();
        bits::ones(self.tiles.ends).for_each(|end| weights[end] *= bias.ends);
        bits::ones(self.tiles.straights).for_each(|straight| weights[straight] *= bias.straights);
        self.search.set_weights(vec![Weights::new(&weights)], Vec::new());
    }

    pub fn fill(&mut self, backtrack_limit: u64, random: &mut Random, budget: &mut Budget) -> Result<Outcome, Stop> {
        self.search.attempt(|_| Ok(()), backtrack_limit, random, budget)
    }

    /// Like [`Self::fill`], but draws the bridges first, by their weight. While a cell may yet be a
    /// bridge, the paths through it are unknown and cannot be kept apart.
    pub fn fill_around_bridges(
        &mut self,
        backtrack_limit: u64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        if self.tiles.bridges == 0 {
            return self.fill(backtrack_limit, random, budget);
        }
        let plan = self.plan;
        let bridges = self.tiles.bridges;
        let mut draws = random.fork();
        let odds = (self.bridge_share.min(MAX_BRIDGE_SHARE) * u64::MAX as f64) as u64;
        let pin = |wave: &mut Wave| {
            let mut cells: Vec<_> = (0..wave.cells()).filter(|&cell| wave.word(cell) & bridges != 0).collect();
            draws.shuffle(&mut cells);
            cells.sort_by_key(|&cell| wave.word(cell) != bridges);
            let count = cells.iter().filter(|_| draws.word() < odds).count().max(plan.min_bridges);
            for (index, &cell) in cells.iter().enumerate() {
                wave.keep(cell, &[if index < count || wave.word(cell) == bridges { bridges } else { !bridges }])?;
            }
            Ok(())
        };
        // That these bridges allow no filling proves nothing about others.
        match self.search.attempt(pin, backtrack_limit, random, budget)? {
            Outcome::Impossible => Ok(Outcome::GaveUp),
            outcome => Ok(outcome),
        }
    }

    /// Refills the cells around one of those that are `open`, and keeps the rest of `layout`.
    pub fn refill(
        &mut self,
        layout: &Layout,
        open: &[bool],
        backtrack_limit: u64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let size = layout.size;
        let open: Vec<_> = (0..size.cells()).filter(|&cell| open[cell]).collect();
        let patch = Patch::around(size.point(open[random.index(open.len())]), PATCH_RADIUS);
        let tile = |cell: usize| {
            self.tiles.links.iter().position(|&links| links == layout.links[cell]).expect("a fill placed it")
        };
        let pin = |wave: &mut Wave| patch.outside(size).try_for_each(|cell| wave.assign(cell, tile(cell)));
        self.search.attempt(pin, backtrack_limit, random, budget)
    }

    /// The board, after a fill that collapsed.
    pub fn layout(&self) -> Layout {
        Layout {
            size: self.plan.size,
            links: self.search.patterns().into_iter().map(|tile| self.tiles.links[tile]).collect(),
        }
    }
}
