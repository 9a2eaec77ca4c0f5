//! What every ruleset shares: jobs, levels, grids, errors, and reading what people send.

mod error;
mod format;
mod grid;
mod holes;
pub mod input;
mod job;
mod likeness;
mod picture;
pub mod puzzlink;
pub mod raster;
pub mod reel;
mod seed;
mod size;
mod tile_map;
mod tiles;

pub use error::{Code, Error, Result, quoted, within};
pub use format::{Format, View};
pub use grid::{Point, Side};
pub use holes::Holes;
pub use job::{CellRule, Difficulty, Job, Limits};
pub use likeness::{Likeness, Mark};
pub use picture::{Colour, Picture};
pub use seed::Seed;
pub use size::Size;
pub use tile_map::TileMap;
pub use tiles::{CellSets, Tile, Tiles};
