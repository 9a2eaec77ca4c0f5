//! What generators and graders share. It knows no game.

pub mod look_ahead;
pub mod sat;
