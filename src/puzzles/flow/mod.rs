//! Flow: join each pair of dots, and fill the board.
//!
//! This folder holds what every revision shares: boards, rules, the solver, text and pictures. Each revision's
//! generator and grader have a folder of their own.

mod board;
mod draw;
mod fingerprint;
mod given;
mod graph;
mod graph_proof;
mod grid;
pub mod layout;
mod network;
mod options;
mod pieces;
mod proof;
pub mod r1;
pub mod r2;
mod read;
mod rules;
mod solver;
pub mod stats;
#[cfg(test)]
mod tests;
mod text;
pub mod tiles;
mod variant;
