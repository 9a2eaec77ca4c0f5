//! What the maps share: boards and compiled models.

pub mod board;
pub mod compiled;
pub mod r1;

pub use self::board::describe;
