//! Game levels from Wave Function Collapse.

pub mod level;
pub mod rulesets;
pub mod wfc;
