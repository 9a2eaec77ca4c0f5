//! Game levels from Wave Function Collapse: logic puzzles with one solution, Sokoban and mazes, maps and arenas.
//!
//! Jobs, levels and questions are the same JSON as over HTTP, and a job gives the same level here as there.
//!
//! ```
//! use puzzlewave::{Format, Generator, View};
//!
//! let generator = Generator::new();
//! let level = generator.generate(r#"{"ruleset": "flow", "size": 7, "seed": 42, "difficulty": "hard"}"#)?;
//! assert!(level.json().contains(r#""width":7"#));
//!
//! let board = String::from_utf8(level.render(Format::Text, View::Board)?)?;
//! let answer = generator.solve(&format!(r#"{{"ruleset": "flow", "board": {board:?}}}"#))?;
//! assert!(answer.contains(r#""solutions":"unique""#));
//!
//! let error = generator.generate(r#"{"ruleset": "flow", "size": 1}"#).unwrap_err();
//! assert_eq!(error.field.as_deref(), Some("size"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod cli;
mod family;
mod formats;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
#[path = "../tests/fuzz/targets/mod.rs"]
pub mod fuzz;
mod generator;
mod http;
mod lab;
mod level;
mod logic;
mod maps;
mod puzzles;
mod registry;
mod service;
mod wfc;

pub use cli::run;
pub use generator::{Generator, Level};
pub use level::{Code, Error, Format, View};
