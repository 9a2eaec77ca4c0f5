//! What generators and graders share. It knows no game.

pub mod cells;
pub mod look_ahead;
pub mod patch_search;
pub mod sat;
pub mod steering;
