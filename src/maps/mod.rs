//! The games that have no solution, a folder for each family, and what several of them use: `sample` reads what they
//! learn from, `constraints` fills a map, `world` fills a chunk of an endless one, `art` draws the
//! built-in tiles, and `shared` holds the rest.

pub mod arena;
mod art;
pub mod constraints;
pub mod dungeon;
pub mod graph;
pub mod overlapping;
pub mod sample;
pub mod shared;
pub mod tiled;
pub mod world;
