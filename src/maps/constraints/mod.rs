//! What a job can ask of a map beyond its rules, and the search that fills a map under it.

pub mod border;
pub mod options;
mod problem;

pub use self::options::ConstraintOptions;
pub(crate) use self::options::map_options;
pub use self::problem::{MapConstraints, Problem};
