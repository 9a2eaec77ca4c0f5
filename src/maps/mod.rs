//! The games that have no solution, a folder for each family. `shared` holds what several of them use.

pub mod arena;
pub mod dungeon;
pub mod graph;
pub mod overlapping;
pub mod shared;
pub mod tiled;
