//! Field, Maze and Sokoban: games in which a player walks through a room.
//!
//! This folder holds what every revision shares: boards, rules, text and pictures. Each revision's generator and
//! grader have a folder of their own.

mod board;
mod draw;
mod hint;
mod pushes;
pub mod r1;
mod rules;
mod solve;
#[cfg(test)]
mod tests;
mod text;
