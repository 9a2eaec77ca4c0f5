//! Levels, their renderings, and answers about boards.

use std::sync::Arc;
use std::time::Instant;

use blake3::Hash;
use bytes::Bytes;
use serde_json::Value;

use super::Service;
use super::cache::Entry;
use super::fetch::{Errand, Served};
use super::settings::Allowance;
use crate::level::{Format, Result, View, input};
use crate::registry::{Inquiry, Order, Question, Ruleset};
use crate::wfc::{Budget, Stop};

/// A level up to this size is written out on the spot, in well under a millisecond.
const SMALL_LEVEL_BYTES: usize = 16 << 10;

impl Service {
    /// The level for `order`, in `format`.
    pub async fn level(self: &Arc<Self>, order: Order, format: Format, view: View) -> Result<Served> {
        let allowance = self.settings.allow(order.limits)?;
        let (ruleset, errand) =
            (Arc::clone(&order.ruleset), Errand { keep: order.has_seed, ..Errand::new(order.key, allowance) });
        let level = self.level_json(errand, order).await?;
        self.rendered(level, errand, ruleset, format, view).await
    }

    pub(super) async fn level_json(self: &Arc<Self>, errand: Errand, order: Order) -> Result<Served> {
        let service = Arc::clone(self);
        let level = self.fetch(errand, move |budget| service.generate(&order, budget)).await?;
        self.metrics.record_lookup(level.generated_in.is_none());
        Ok(level)
    }

    /// Runs a job on this thread.
    pub(super) fn generate(&self, order: &Order, budget: &mut Budget) -> Result<Entry> {
        let started = Instant::now();
        let level = order.generate(budget);
        self.metrics.record_generation(&order.ruleset.description.name, level.as_ref().err(), started.elapsed());
        level.map(|level| Entry::new(level.json, level.effort.backtracks))
    }

    /// `errand` is the one that fetched the level.
    pub(super) async fn rendered(
        self: &Arc<Self>,
        level: Served,
        errand: Errand,
        ruleset: Arc<Ruleset>,
        format: Format,
        view: View,
    ) -> Result<Served> {
        if format == Format::Json {
            return Ok(level);
        }
        let errand = Errand { key: derived_key(errand.key, &format!("{format} {view:?}")), ..errand };
        self.derive(level, errand, format != Format::Png, move |json| ruleset.render(json, format, view)).await
    }

    /// Something made from a level. If that `is_light` work, it does not wait for a worker.
    pub(super) async fn derive(
        self: &Arc<Self>,
        level: Served,
        errand: Errand,
        is_light: bool,
        make: impl FnOnce(&[u8]) -> Result<Bytes> + Send + 'static,
    ) -> Result<Served> {
        let Served { entry: Entry { body, .. }, generated_in } = level;
        let is_quick = is_light && body.len() <= SMALL_LEVEL_BYTES;
        let make = move || make(&body).map(|bytes| Entry::new(bytes, 0));
        let entry = match self.cache.get(&errand.key) {
            Some(entry) => entry,
            None if is_quick => self.keep(errand, make()?),
            None => self.fetch(errand, move |_| make()).await?.entry,
        };
        Ok(Served { entry, generated_in })
    }

    /// Solves, checks or hints at the board in `request`, under the same pool and limits as a job.
    pub async fn answer(&self, question: Question, request: &Value) -> Result<Value> {
        let solver = Arc::clone(self.registry.named_in(request)?.solver()?);
        let inquiry: Inquiry = input::read(request)?;
        let Allowance { deadline, max_backtracks } = self.settings.allow(inquiry.limits)?;
        let answer = self.pool.run(max_backtracks, move |budget| solver.answer(question, &inquiry, budget));
        tokio::time::timeout_at(deadline.into(), answer).await.map_err(|_| Stop::Timeout)?
    }
}

/// The key of something made from the entry at `key`.
pub(super) fn derived_key(key: Hash, purpose: &str) -> Hash {
    blake3::keyed_hash(key.as_bytes(), purpose.as_bytes())
}
