//! A fuzz target for each kind of input that we parse ourselves. Whatever comes, the answer must be a result or a
//! caller's error: never a panic, and never an internal error.
//!
//! The targets are compiled into the crate, since the parsers are private. `cargo fuzz` runs them through `../runner`,
//! and `cargo test` runs them on `../inputs`, which holds their seeds and every finding.

mod boards;
mod headers;
mod jobs;
#[cfg(test)]
mod replay;
mod toml_files;

use std::sync::LazyLock;

pub use self::boards::{boards, puzzlink, xsb};
pub use self::headers::headers;
pub use self::jobs::{pictures, requests, samples, tile_sets, tiled};
pub use self::toml_files::toml_files;
use crate::level::{Code, Result};
use crate::registry::Registry;
use crate::wfc::{Budget, Stop};

static REGISTRY: LazyLock<Registry> = LazyLock::new(Registry::built_in);

/// Little work, so that the time goes to the parsers. It is counted and not timed, so that a finding always comes back.
fn budget() -> Budget {
    let mut polls = 0..8;
    Budget::new(200).with_poll_hook(move || polls.next().map(drop).ok_or(Stop::Timeout))
}

/// Passes on a result, and allows any error that is the caller's.
#[track_caller]
fn accepted<T>(outcome: Result<T>) -> Option<T> {
    if let Err(error) = &outcome {
        assert!(error.code != Code::Internal && !error.detail.is_empty(), "{error:?}");
    }
    outcome.ok()
}
