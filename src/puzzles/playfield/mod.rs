//! Field, Maze and Sokoban: games in which a player walks through a room.
//!
//! This folder holds what every revision shares: boards, rules, text and pictures. Revision 1 makes all three
//! games in `r1`; from revision 2, `sokoban` and `maze` have folders of their own.

mod any_solution;
mod assignment;
pub mod board;
mod corral;
pub mod draw;
mod frozen;
pub mod given;
mod hint;
pub mod positions;
pub mod pushes;
pub mod r1;
pub mod rules;
pub mod solve;
#[cfg(test)]
mod tests;
pub mod text;
