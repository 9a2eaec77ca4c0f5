//! Revision 1's reading of samples, its constraints, and the search under them. Released levels depend on each choice here.

pub mod collapse;
pub mod options;
pub mod sample;

pub use self::collapse::{MapConstraints, Problem};
pub use self::sample::{Sample, SampleSource};
