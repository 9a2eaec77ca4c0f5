//! The games. Each family has a folder, implements [`Family`], and takes one line in the registry.

mod arena;
pub mod baseline;
mod description;
mod dungeon;
mod family;
mod flow;
#[cfg(test)]
mod fuzz;
mod islands;
mod library;
mod map_family;
mod maps;
mod memo;
mod order;
mod playfield;
mod puzzle;
mod registry;
mod ruleset;
mod sat;
mod schemas;
mod solver;
mod spacetime;
mod strimko;

pub use description::Description;
pub use family::{Family, Generated, Violation};
pub use library::Library;
pub use map_family::MapFamily;
pub use order::{Effort, Level, Order};
pub use puzzle::{Grade, Hint, Puzzle, Solutions, Solved, Standing, Technique, judge_marks};
pub use registry::Registry;
pub use ruleset::Ruleset;
pub use schemas::Schemas;
pub use solver::{Checked, Inquiry, Question, Solver};
