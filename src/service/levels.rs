//! A job's way through the cache, the flights and the pool.

use std::sync::Arc;
use std::time::{Duration, Instant};

use blake3::Hash;

use super::Service;
use super::cache::Entry;
use super::settings::Allowance;
use crate::level::{Format, Result, View};
use crate::rulesets::Order;
use crate::wfc::{Budget, Stop};

/// A level up to this size is drawn on the spot, in well under a millisecond.
const SMALL_LEVEL_BYTES: usize = 16 << 10;

/// A level, and how it was come by.
#[derive(Clone, Debug)]
pub struct Served {
    pub entry: Entry,
    /// How long a worker spent on it for this caller. `None` if it was cached or another's work.
    pub generated_in: Option<Duration>,
}

impl Service {
    /// The level for `order`, in `format`.
    pub async fn level(self: &Arc<Self>, order: Order, format: Format, view: View) -> Result<Served> {
        let allowance = self.settings.allow(order.limits)?;
        let (ruleset, key, keep) = (Arc::clone(&order.ruleset), order.key, order.has_seed);
        let service = Arc::clone(self);
        let generate = move |budget: &mut Budget| {
            let started = Instant::now();
            let level = order.generate(budget);
            service.metrics.record_generation(&order.ruleset.description.name, level.as_ref().err(), started.elapsed());
            level.map(|level| Entry::new(level.json, level.effort.backtracks))
        };
        let level = self.cached(key, keep, allowance, generate).await?;
        self.metrics.record_lookup(level.generated_in.is_none());
        if format == Format::Json {
            return Ok(level);
        }
        let is_small = level.entry.body.len() <= SMALL_LEVEL_BYTES;
        let render = move || Ok(Entry::new(ruleset.render(&level.entry.body, format, view)?, 0));
        let entry = if is_small {
            render()?
        } else {
            let key = blake3::keyed_hash(key.as_bytes(), &[format as u8, view as u8]);
            self.cached(key, keep, allowance, move |_| render()).await?.entry
        };
        Ok(Served { entry, generated_in: level.generated_in })
    }

    /// The entry for `key`, from the cache, from a flight already under way, or from `make`.
    async fn cached(
        self: &Arc<Self>,
        key: Hash,
        keep: bool,
        allowance: Allowance,
        make: impl FnOnce(&mut Budget) -> Result<Entry> + Send + 'static,
    ) -> Result<Served> {
        let served = if let Some(entry) = self.cache.get(&key) {
            Served { entry, generated_in: None }
        } else {
            let work = Arc::clone(self).compute(key, keep, allowance.max_backtracks, make);
            let (flight, began_here) = self.flights.join((key, allowance.max_backtracks), work);
            let served =
                tokio::time::timeout_at(allowance.deadline.into(), flight).await.map_err(|_| Stop::Timeout)??;
            Served { generated_in: served.generated_in.filter(|_| began_here), ..served }
        };
        if served.entry.backtracks > allowance.max_backtracks { Err(Stop::BacktrackLimit.into()) } else { Ok(served) }
    }

    async fn compute(
        self: Arc<Self>,
        key: Hash,
        keep: bool,
        max_backtracks: u64,
        make: impl FnOnce(&mut Budget) -> Result<Entry> + Send + 'static,
    ) -> Result<Served> {
        // An earlier flight may have landed since this caller looked.
        if let Some(entry) = self.cache.get(&key) {
            return Ok(Served { entry, generated_in: None });
        }
        let timed = |budget: &mut Budget| {
            let started = Instant::now();
            make(budget).map(|entry| Served { entry, generated_in: Some(started.elapsed()) })
        };
        let served = self.pool.run(max_backtracks, timed).await?;
        if keep {
            self.cache.insert(key, served.entry.clone());
        }
        Ok(served)
    }
}
