//! A checked job, and the level it gives.

use std::sync::Arc;

use bytes::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::Ruleset;
use crate::level::{Limits, Result};
use crate::wfc::Budget;

/// The search that a level took. It is the same every time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Effort {
    /// Choices taken back, restarts included. `limits.max_backtracks` is held against this.
    pub backtracks: u64,
    /// Fresh tries at all or part of the level.
    pub restarts: u64,
}

/// A finished level.
#[derive(Clone, Debug)]
pub struct Level {
    /// The level as the API returns it.
    pub json: Bytes,
    pub effort: Effort,
}

pub(super) type GenerateFn = Box<dyn Fn(&mut Budget) -> Result<Level> + Send + Sync>;

/// A job that its ruleset has accepted.
pub struct PlannedJob {
    pub ruleset: Arc<Ruleset>,
    /// Identifies the level: a hash of the canonical job and of the ruleset's content.
    pub key: blake3::Hash,
    pub limits: Limits,
    /// Whether the caller gave the seed, so that the same request gives the same level.
    pub has_seed: bool,
    /// Whether the caller named the revision, so that it does so in every later release.
    pub has_revision: bool,
    /// Whether the level will have `stats.score`.
    pub has_score: bool,
    /// The level's `job`.
    pub canonical: Arc<RawValue>,
    pub(super) generate: GenerateFn,
}

/// What the service needs to know of a job whose level it already has. Its fields are those of [`PlannedJob`].
#[derive(Clone)]
pub struct JobSummary {
    pub ruleset: Arc<Ruleset>,
    pub key: blake3::Hash,
    pub limits: Limits,
    pub has_seed: bool,
    pub has_revision: bool,
}

impl PlannedJob {
    pub fn summary(&self) -> JobSummary {
        let Self { key, limits, has_seed, has_revision, .. } = *self;
        JobSummary { ruleset: Arc::clone(&self.ruleset), key, limits, has_seed, has_revision }
    }

    /// Makes the level, on this thread.
    pub fn generate(&self, budget: &mut Budget) -> Result<Level> {
        (self.generate)(budget)
    }
}
