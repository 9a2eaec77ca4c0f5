//! Levels, their renderings, and answers about boards.

use std::sync::Arc;
use std::time::Instant;

use blake3::Hash;
use bytes::Bytes;
use serde_json::Value;

use super::Service;
use super::cache::Entry;
use super::fetch::{FetchRequest, Served};
use super::settings::ResolvedLimits;
use crate::level::{Format, Result, View};
use crate::registry::{PlannedJob, Question, Ruleset};
use crate::wfc::{Budget, Stop};

/// A level up to this size is written out on the spot, in well under a millisecond.
const SMALL_LEVEL_BYTES: usize = 16 << 10;

impl Service {
    /// The level for `planned`, in `format`.
    pub async fn level(self: &Arc<Self>, planned: PlannedJob, format: Format, view: View) -> Result<Served> {
        let limits = self.settings.resolve_limits(planned.limits)?;
        let ruleset = Arc::clone(&planned.ruleset);
        let fetch = FetchRequest { keep: planned.has_seed, ..FetchRequest::new(planned.key, limits) };
        let level = self.level_json(fetch, planned).await?;
        self.rendered(level, fetch, ruleset, format, view).await
    }

    pub(super) async fn level_json(self: &Arc<Self>, fetch: FetchRequest, planned: PlannedJob) -> Result<Served> {
        let service = Arc::clone(self);
        let level = self.fetch(fetch, move |budget| service.generate(&planned, budget)).await?;
        self.metrics.record_lookup(level.generated_in.is_none());
        Ok(level)
    }

    /// Runs a job on this thread.
    pub(super) fn generate(&self, planned: &PlannedJob, budget: &mut Budget) -> Result<Entry> {
        let started = Instant::now();
        let level = planned.generate(budget);
        self.metrics.record_generation(&planned.ruleset.description.name, level.as_ref().err(), started.elapsed());
        level.map(|level| Entry::new(level.json, level.effort.backtracks))
    }

    /// `fetch` is the one that fetched the level.
    pub(super) async fn rendered(
        self: &Arc<Self>,
        level: Served,
        fetch: FetchRequest,
        ruleset: Arc<Ruleset>,
        format: Format,
        view: View,
    ) -> Result<Served> {
        if format == Format::Json {
            return Ok(level);
        }
        let fetch = FetchRequest { key: derived_key(fetch.key, &rendering_name(format, view)), ..fetch };
        self.derive(level, fetch, format != Format::Png, move |json| ruleset.render(json, format, view)).await
    }

    /// Something made from a level. If that `is_light` work, it does not wait for a worker.
    pub(super) async fn derive(
        self: &Arc<Self>,
        level: Served,
        fetch: FetchRequest,
        is_light: bool,
        make: impl FnOnce(&[u8]) -> Result<Bytes> + Send + 'static,
    ) -> Result<Served> {
        let Served { entry: Entry { body, .. }, generated_in } = level;
        let is_quick = is_light && body.len() <= SMALL_LEVEL_BYTES;
        let make = move || make(&body).map(|bytes| Entry::new(bytes, 0));
        let entry = match self.cache.get(&fetch.key) {
            Some(entry) => entry,
            None if is_quick => self.keep(fetch, make()?),
            None => self.fetch(fetch, move |_| make()).await?.entry,
        };
        Ok(Served { entry, generated_in })
    }

    /// Solves, checks or hints at the board in `request`, under the same pool and limits as a job.
    pub async fn answer(&self, question: Question, request: &Value) -> Result<Value> {
        let (ruleset, board_request) = self.registry.read_board_request(request)?;
        let solver = Arc::clone(ruleset.solver()?);
        let ResolvedLimits { deadline, max_backtracks } = self.settings.resolve_limits(board_request.limits)?;
        let answer = self.pool.run(max_backtracks, move |budget| solver.answer(question, &board_request, budget));
        tokio::time::timeout_at(deadline.into(), answer).await.map_err(|_| Stop::Timeout)?
    }
}

/// Names a rendering in a cache key. Replicas of different releases share Redis, so a format's name changes whenever
/// its bytes do.
fn rendering_name(format: Format, view: View) -> String {
    let version = if format == Format::Png { " 2" } else { "" };
    format!("{format} {view:?}{version}")
}

/// The key of something made from the entry at `key`.
pub(super) fn derived_key(key: Hash, purpose: &str) -> Hash {
    blake3::keyed_hash(key.as_bytes(), purpose.as_bytes())
}
