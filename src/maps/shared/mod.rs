//! What the maps share: symbols and their sockets, compiled models, weights that match a sample, the steps from a job to
//! a map, and the board.

pub mod board;
pub mod calibration;
pub mod compiled;
mod plan;
pub mod r1;
mod sockets;
mod symbols;

pub use self::board::describe;
pub use self::plan::{MapOptions, MapPlan};
pub use self::sockets::Sockets;
pub use self::symbols::Symbols;
