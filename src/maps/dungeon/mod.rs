//! `dungeon`: the pipeline of Bucklew's talk on Caves of Qud.

mod board;
pub mod r1;
