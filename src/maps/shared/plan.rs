//! The steps that `overlapping` and `tiled` share, from a job's rules to its board.

use std::sync::Arc;

use super::Symbols;
use super::board::{Board, Stats};
use super::compiled::Compiled;
use crate::level::{Job, Layout, Result};
use crate::maps::constraints::{ConstraintOptions, MapConstraints, Problem};
use crate::maps::sample::{SampleSource, fixed};
use crate::maps::world::{self, Chunk};
use crate::wfc::{Budget, Random};

/// A checked job, but for its model.
pub struct MapPlan {
    pub layout: Layout,
    pub symbols: Arc<Symbols>,
    pub constraints: MapConstraints,
    pub chunk: Option<Chunk>,
}

/// The options that both kinds of map have.
pub trait MapOptions: Default {
    fn constraints(&self) -> ConstraintOptions<'_>;
    fn fixed(&mut self) -> Option<&mut SampleSource>;
    fn chunk(&self) -> Option<Chunk>;
    fn ground(&self) -> bool;
}

impl MapPlan {
    /// Checks the job's weights, pins and constraints, and leaves them canonical.
    pub fn new(
        job: &mut Job<impl MapOptions>,
        layout: Layout,
        symbols: Arc<Symbols>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let chunk = job.options.chunk();
        chunk.map_or(Ok(()), |chunk| world::check(chunk, job, layout))?;
        let layout = layout.checked()?;
        job.refuse_grading()?;
        let tiles = &symbols.tiles;
        job.has_ambiguous_names = tiles.index().is_ambiguous();
        let weights = if job.weights.is_empty() {
            tiles.0.iter().map(|tile| tile.weight).collect()
        } else {
            tiles.resolve_weights(&mut job.weights)?
        };
        let pins = tiles.resolve_cells_in(&mut job.cells, layout)?;
        let mut constraints = MapConstraints { weights, pins, ground: job.options.ground(), ..Default::default() };
        if let Some(drawn) = job.options.fixed() {
            for (cell, allowed) in fixed::pins(drawn, &symbols, layout, budget)? {
                constraints.pin_from("options.fixed", cell, &allowed);
            }
        }
        job.options.constraints().add_to(&mut constraints, &symbols, layout)?;
        Ok(Self { layout, symbols, constraints, chunk })
    }

    pub fn generate(&self, compiled: &Compiled, random: &mut Random, budget: &mut Budget) -> Result<(Board, Stats)> {
        let legend = self.symbols.legend();
        let cells = match self.chunk {
            Some(chunk) => world::generate(chunk, self, compiled, random, budget)?,
            None => Problem::new(compiled, &self.constraints, self.layout)?.solve(&legend, random, budget)?,
        };
        let stats = Stats {
            weights: self.constraints.weights.clone(),
            ..Stats::of(&cells, legend.len(), compiled.model.patterns())
        };
        Ok((Board::on(self.layout, legend, &cells), stats))
    }
}
