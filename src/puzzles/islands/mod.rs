//! Logic Islands: Nurikabe, four of its variants, and Yin-Yang. They differ only by ruleset file.
//!
//! This folder holds what every revision shares: boards, rules, text and pictures. Each revision's generator and
//! grader have a folder of their own.

mod board;
mod clues;
mod definition;
mod draw;
mod game;
mod given;
mod laws;
mod links;
mod mask;
mod patterns;
pub mod r1;
pub mod r2;
mod rules;
mod stats;
mod text;
mod tiles;
