//! Strimko: 1 to N once in each row, column and stream.
//!
//! This folder holds what every revision shares: boards, rules, text and pictures. Each revision's generator and
//! grader have a folder of their own.

mod board;
mod draw;
pub mod r1;
mod rules;
mod text;
pub mod units;
