//! Levels, and their renderings.

use std::sync::Arc;
use std::time::Instant;

use blake3::Hash;
use bytes::Bytes;

use super::Service;
use super::cache::Entry;
use super::fetch::{FetchRequest, Served};
use super::intake::{AcceptedJob, LevelSource};
use crate::level::{Format, Result, View};
use crate::registry::{PlannedJob, Ruleset};
use crate::wfc::Budget;

/// A level up to this size is written out on the spot, in well under a millisecond.
pub(super) const SMALL_LEVEL_BYTES: usize = 16 << 10;

impl Service {
    /// A job's level, in `format`.
    pub async fn level(self: &Arc<Self>, job: AcceptedJob, format: Format, view: View) -> Result<Served> {
        let AcceptedJob { summary, limits, source } = job;
        let fetch = FetchRequest { keep: summary.has_seed, ..FetchRequest::new(summary.key, limits) };
        let level = match source {
            LevelSource::Cached(entry) => Served { entry, generated_in: None }.within(limits)?,
            LevelSource::Planned(planned) => {
                let service = Arc::clone(self);
                self.fetch(fetch, move |budget| service.generate(&planned, budget)).await?
            }
        };
        self.metrics.record_lookup(level.generated_in.is_none());
        self.rendered(level, fetch, summary.ruleset, format, view).await
    }

    /// Runs a job on this thread.
    pub(super) fn generate(&self, planned: &PlannedJob, budget: &mut Budget) -> Result<Entry> {
        let started = Instant::now();
        let level = planned.generate(budget);
        self.metrics.record_generation(&planned.ruleset.description.name, level.as_ref().err(), started.elapsed());
        level.map(|level| Entry::new(level.json, level.effort.backtracks))
    }

    /// `fetch` is the request that fetched the level.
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
        let is_light = ruleset.renders_quickly(format);
        self.derive(level, fetch, is_light, move |json, budget| ruleset.render(json, format, view, budget)).await
    }

    /// Something made from a level. If that `is_light` work, it does not wait for a worker.
    pub(super) async fn derive(
        self: &Arc<Self>,
        level: Served,
        fetch: FetchRequest,
        is_light: bool,
        make: impl FnOnce(&[u8], &mut Budget) -> Result<Bytes> + Send + 'static,
    ) -> Result<Served> {
        let Served { entry: Entry { body, .. }, generated_in } = level;
        let is_quick = is_light && body.len() <= SMALL_LEVEL_BYTES;
        let make = move |budget: &mut Budget| make(&body, budget).map(|bytes| Entry::new(bytes, 0));
        let entry = match self.cache.get(&fetch.key) {
            Some(entry) => entry,
            None if is_quick => self.keep(fetch, make(&mut Budget::unlimited())?),
            None => self.fetch(fetch, make).await?.entry,
        };
        Ok(Served { entry, generated_in })
    }
}

/// Names a rendering in a cache key. Replicas of different releases share Redis, so a format's name changes whenever
/// its bytes do.
fn rendering_name(format: Format, view: View) -> String {
    let version = if matches!(format, Format::Png | Format::Svg | Format::Tiled) { " 2" } else { "" };
    format!("{format} {view:?}{version}")
}

/// The key of something made from the entry at `key`.
pub(super) fn derived_key(key: Hash, purpose: &str) -> Hash {
    blake3::keyed_hash(key.as_bytes(), purpose.as_bytes())
}
