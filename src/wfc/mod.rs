//! Wave Function Collapse over any [`Model`] and [`Topology`]. It knows no game and does no I/O.
//!
//! A [`Model`] says which patterns may be adjacent, and a [`Topology`] which cells are. The [`Wave`] holds the patterns
//! still possible in each cell. [`Search`] picks a cell by a [`Heuristic`], draws its pattern by [`Weights`] from a
//! [`Random`] stream, propagates the model and each global [`Constraint`], and backtracks on a [`Conflict`]. When
//! backtracking stalls, it erases a patch around the failure. A [`Budget`] can stop a search, but never steers it.
//!
//! All arithmetic that steers a search is exactly defined, so a seed gives the same result everywhere.

pub mod bits;
mod budget;
mod chooser;
pub mod constraints;
mod diagram;
mod heap;
mod idle_workers;
mod model;
mod propagate;
mod random;
mod search;
mod stall;
#[cfg(test)]
mod tests;
mod topology;
pub mod vectors;
mod wave;
mod weights;
mod worklist;

pub use budget::{Budget, Progress, Stop};
pub use chooser::Heuristic;
pub use constraints::Constraint;
pub use diagram::{Diagram, DiagramScratch};
pub use idle_workers::{IdleWorkers, WorkerLoan};
pub use model::Model;
pub use random::Random;
pub use search::{Outcome, Search};
pub use topology::Topology;
pub use wave::{Conflict, ConstraintState, Wave};
pub use weights::Weights;
