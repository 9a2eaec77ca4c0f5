//! Strimko: 1 to N once in each row, column and stream.
//!
//! This folder holds what every revision shares: boards, rules, text, pictures, streams, techniques and hints. Each
//! revision's generator and grader have a folder of their own.

mod board;
mod deduce;
mod draw;
mod eliminations;
pub mod fill;
mod game;
mod given;
mod hint;
pub mod plan;
pub mod r1;
pub mod r2;
mod rules;
mod solve;
mod solver_state;
pub mod streams;
mod techniques;
mod text;
pub mod units;
