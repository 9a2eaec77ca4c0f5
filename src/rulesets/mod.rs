//! The games. Each family has a folder, implements [`Family`], and takes one line in the registry.

mod description;
mod family;
mod flow;
mod order;
mod registry;
mod ruleset;
mod schemas;

pub use description::Description;
pub use family::{Family, Generated, Violation};
pub use order::{Effort, Level, Order};
pub use registry::Registry;
pub use ruleset::Ruleset;
pub use schemas::Schemas;
