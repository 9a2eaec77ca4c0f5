//! A tile set, from any of the forms that a job can give it in.
//!
//! `source` tells the forms apart. Each has a file that reads it into a [`TileSetBuilder`].

mod adjacency;
mod builder;
mod definition;
mod edges;
mod example;
mod gumin;
mod mirror;
mod sheet;
mod source;
mod tiled_file;

use std::sync::Arc;

pub use self::builder::TileSetBuilder;
pub use self::source::TileSetSource;
use crate::level::Grid;
use crate::maps::shared::compiled::Compiled;
use crate::maps::shared::{MapPlan, Symbols};

pub const FIELD: &str = "options.tileset";
pub const MAX_VARIANTS: usize = 4096;

/// Every variant of every tile, and which of them may be adjacent.
pub struct TileSet {
    pub grid: Grid,
    /// Each variant is named `"name k"`, in the group of its tile's name.
    pub symbols: Arc<Symbols>,
    /// Each variant's k: that many turns anticlockwise. On squares, 4 to 7 rotate and then mirror.
    pub transforms: Vec<usize>,
    pub compiled: Compiled,
    /// A direction, and the variants that may face the outside of the map in it.
    boundary: Vec<(usize, Vec<u64>)>,
}

impl TileSet {
    /// Keeps the cells at the map's edges to the variants that may face outwards. A world has no edges but its ground
    /// and its top.
    pub fn pin_boundary(&self, plan: &mut MapPlan) {
        let layout = plan.layout;
        for (direction, allowed) in &self.boundary {
            let is_vertical = self.grid == Grid::Cube && direction / 2 == 2;
            if is_vertical || plan.chunk.is_none() {
                layout
                    .edge(*direction)
                    .for_each(|cell| plan.constraints.pin_from("options.tileset.outside", cell, allowed));
            }
        }
    }
}
