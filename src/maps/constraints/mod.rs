//! What a job can ask of a map beyond its rules, and the search that fills a map under it.
//!
//! `options`, with `border`, `network` and `mirror`, reads a job into `resolved` constraints, which speak of symbols and
//! the map's own cells. `problem`, with `wave_networks` and `wave_mirrors`, restates them for the engine, and `solve`
//! searches. `check` verifies the map without the engine, and `explain` and `clash` find out why there is none.

pub mod border;
mod check;
mod clash;
mod explain;
mod mirror;
mod network;
pub mod options;
mod problem;
mod resolved;
mod solve;
mod wave_mirrors;
mod wave_networks;

pub use self::options::ConstraintOptions;
pub(crate) use self::options::map_options;
pub use self::problem::Problem;
pub use self::resolved::MapConstraints;
