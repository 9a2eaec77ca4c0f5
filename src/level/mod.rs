//! What every ruleset shares: jobs and their fields, grids, seeds and errors.

mod error;
mod fingerprint;
mod format;
mod grid;
mod grid_kind;
mod holes;
pub mod input;
mod job;
mod layout;
mod seed;
mod size;
mod symmetry;
mod tile_index;
mod tiles;

pub use self::error::{Code, Error, Result, quoted, within};
pub use self::fingerprint::{Fingerprint, Mark};
pub use self::format::{Format, View};
pub use self::grid::{Point, Side};
pub use self::grid_kind::{Grid, MirrorAxis, Position, Stagger};
pub use self::holes::Holes;
pub use self::job::{CellRule, Difficulty, Job, Limits};
pub use self::layout::Layout;
pub use self::seed::Seed;
pub use self::size::Size;
pub use self::symmetry::Symmetry;
pub use self::tiles::{CellSets, Tile, Tiles};
pub use tile_index::TileIndex;
