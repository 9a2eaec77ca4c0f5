//! One seed of one stage: the work that a pack hands to a worker.

use std::sync::Arc;

use bytes::Bytes;
use serde::Deserialize;

use super::stage::Stage;
use crate::level::{Error, Fingerprint, Format, Limits, Result, View};
use crate::registry::{PlannedJob, Registry};
use crate::wfc::Budget;

/// A pack considers its candidates in the order of their ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CandidateId {
    pub(super) stage: usize,
    /// The seed's number in its stage, from 1.
    pub(super) number: usize,
}

#[derive(Clone)]
pub struct Candidate {
    pub id: CandidateId,
    pub(super) stage: Arc<Stage>,
    pub(super) format: Format,
    pub(super) view: View,
}

/// A candidate's level, in the pack's format.
pub struct CandidateLevel {
    pub(super) fingerprint: Fingerprint,
    pub(super) score: Option<f64>,
    pub(super) body: Bytes,
}

impl Candidate {
    pub fn limits(&self) -> Limits {
        self.stage.limits
    }

    /// Makes the level on this thread. `generate` gives a job's level as JSON.
    pub fn make(
        &self,
        registry: &Registry,
        budget: &mut Budget,
        generate: impl FnOnce(&PlannedJob, &mut Budget) -> Result<Bytes>,
    ) -> Result<CandidateLevel> {
        let planned = self.stage.plan(self.id.number, registry, budget)?;
        let level = generate(&planned, budget)?;
        Ok(CandidateLevel {
            fingerprint: planned.ruleset.fingerprint(&level)?,
            score: planned.has_score.then(|| score_of(&level)).transpose()?,
            body: planned.ruleset.render(&level, self.format, self.view, budget)?,
        })
    }
}

fn score_of(level: &[u8]) -> Result<f64> {
    #[derive(Deserialize)]
    struct Level {
        stats: Stats,
    }
    #[derive(Deserialize)]
    struct Stats {
        score: f64,
    }
    serde_json::from_slice(level).map(|level: Level| level.stats.score).map_err(Error::internal)
}
