//! What the maps share: samples, compiled models, a job's constraints, and the search that fills a map under them.

pub mod board;
pub mod collapse;
pub mod compiled;
pub mod options;
pub mod sample;

pub use self::board::describe;
pub use self::collapse::{MapConstraints, Problem};
pub use self::sample::{Sample, SampleSource};
