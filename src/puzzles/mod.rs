//! The games that have a solution, a folder for each family.

pub mod flow;
pub mod islands;
pub mod maze;
pub mod playfield;
pub mod sokoban;
pub mod spacetime;
pub mod strimko;
