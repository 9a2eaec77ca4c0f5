//! Grades and scores a board by solving it with named techniques.

mod bottlenecks;
mod deduce;
mod enclosure;
mod islands;
mod local;
mod look_ahead;
mod regions;
mod routes;
mod score;
mod search;
mod solver_state;
mod stages;
mod techniques;
#[cfg(test)]
mod tests;

pub use self::deduce::{Goal, deduce, deduce_within};
pub use self::score::grade;
pub use self::search::Search;
pub use self::solver_state::{SolverState, Step};
pub use self::stages::next_stage;
pub use self::techniques::ladder;
