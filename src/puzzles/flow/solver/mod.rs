//! Solves and counts boards that are sent in, by the players' rule: the board is full, and paths may run beside
//! themselves.
//!
//! `sweep` lists the taut joinings of the pairs, which are few. Every solution can be pulled taut into one of them, so
//! a finished sweep is a proof, and `stretch` turns a taut joining back into a solution. Both need a square grid. What
//! they leave open goes to a complete SAT search: `prover`, which needs only neighbour lists, or `complete`. Effort is
//! counted in steps and never in time, so that a board always gets the same answer.

mod count;
mod find;
pub(super) mod graph;
mod outcome;
mod path_ends;
pub(super) mod prover;
mod region;
mod rival;
mod shapes;
mod stretch;
mod sweep;
mod sweep_plan;
#[cfg(test)]
mod tests;

pub use self::count::count;
pub use self::find::{complete, find, only_taut_solution};
pub use self::outcome::Outcome;
pub use self::rival::nearby_rival;
