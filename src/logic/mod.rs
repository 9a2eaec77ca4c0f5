//! What puzzles share. It knows no game.

pub mod sat;
