//! `dungeon`: the pipeline of Bucklew's talk on Caves of Qud.

mod board;
mod job;
pub mod r1;
mod regions;
