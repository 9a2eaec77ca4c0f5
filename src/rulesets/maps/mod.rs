//! Maps from a caller's own rules: a sample, a tile set or a graph.

mod board;
mod collapse;
mod compiled;
mod demands;
mod graph;
mod gumin;
mod overlapping;
mod patterns;
mod sample;
mod tiled;
mod tileset;

pub use self::board::{NoSolution, describe};
pub use self::collapse::{Problem, Wishes};
pub use self::graph::Graph;
pub use self::overlapping::Overlapping;
pub use self::patterns::Learning;
pub use self::sample::{Sample, SampleSource};
pub use self::tiled::Tiled;
