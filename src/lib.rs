//! Game levels from Wave Function Collapse.
//!
//! ```
//! use puzzlewave::{rulesets::Registry, wfc::Budget};
//!
//! let job = serde_json::json!({"ruleset": "flow", "size": 7, "seed": 42});
//! let level = Registry::built_in().order(&job)?.generate(&mut Budget::unlimited())?;
//! let level: serde_json::Value = serde_json::from_slice(&level.json)?;
//! assert_eq!(level["board"]["width"], 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod cli;
mod http;
pub mod level;
pub mod rulesets;
mod service;
pub mod wfc;
