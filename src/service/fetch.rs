//! A request's way through the cache, the flights, Redis and the pool.

use std::sync::Arc;
use std::time::{Duration, Instant};

use blake3::Hash;
use futures_util::future::OptionFuture;

use super::Service;
use super::cache::Entry;
use super::settings::Allowance;
use super::shared::Lookup;
use crate::level::Result;
use crate::wfc::{Budget, Stop};

/// What to fetch, and on what terms.
#[derive(Clone, Copy)]
pub struct Errand {
    pub key: Hash,
    pub allowance: Allowance,
    /// Whether the result is worth caching.
    pub keep: bool,
    /// Work that nobody has asked for yet has a worker of its own, so it never fills the queue.
    pub is_background: bool,
}

impl Errand {
    pub fn new(key: Hash, allowance: Allowance) -> Self {
        Self { key, allowance, keep: true, is_background: false }
    }
}

/// A level, and how it was come by.
#[derive(Clone, Debug)]
pub struct Served {
    pub entry: Entry,
    /// How long a worker spent on it for this caller. `None` if it was cached or another's work.
    pub generated_in: Option<Duration>,
}

impl Service {
    /// The errand's entry: from the cache, from a flight already under way, or from `make`.
    pub(super) async fn fetch(
        self: &Arc<Self>,
        errand: Errand,
        make: impl FnOnce(&mut Budget) -> Result<Entry> + Send + 'static,
    ) -> Result<Served> {
        let Allowance { deadline, max_backtracks } = errand.allowance;
        let served = if let Some(entry) = self.cache.get(&errand.key) {
            Served { entry, generated_in: None }
        } else {
            let (flight, began_here) =
                self.flights.join((errand.key, max_backtracks), Arc::clone(self).compute(errand, make));
            let served = tokio::time::timeout_at(deadline.into(), flight).await.map_err(|_| Stop::Timeout)??;
            Served { generated_in: served.generated_in.filter(|_| began_here), ..served }
        };
        if served.entry.backtracks > max_backtracks { Err(Stop::BacktrackLimit.into()) } else { Ok(served) }
    }

    async fn compute(
        self: Arc<Self>,
        errand: Errand,
        make: impl FnOnce(&mut Budget) -> Result<Entry> + Send + 'static,
    ) -> Result<Served> {
        // An earlier flight may have landed since this caller looked.
        if let Some(entry) = self.cache.get(&errand.key) {
            return Ok(Served { entry, generated_in: None });
        }
        let lookup = self.shared.as_ref().filter(|_| errand.keep).map(|shared| shared.look_up(errand.key));
        let share = match OptionFuture::from(lookup).await {
            Some(Lookup::Found(entry)) => return Ok(Served { entry: self.keep(errand, entry), generated_in: None }),
            Some(Lookup::Missing(share)) => Some(share),
            None => None,
        };
        let watchers = self.watchers.clone();
        let timed = move |budget: &mut Budget| {
            budget.observe(move |progress| watchers.tell(&errand.key, progress));
            let started = Instant::now();
            make(budget).map(|entry| (entry, started.elapsed()))
        };
        let pool = if errand.is_background { &self.background } else { &self.pool };
        let (entry, took) = pool.run(errand.allowance.max_backtracks, timed).await?;
        _ = share.map(|share| share.send(entry.clone()));
        Ok(Served { entry: self.keep(errand, entry), generated_in: Some(took) })
    }

    /// Caches the entry if the errand asks for that, and passes it on.
    pub(super) fn keep(&self, errand: Errand, entry: Entry) -> Entry {
        if errand.keep {
            self.cache.insert(errand.key, entry.clone());
        }
        entry
    }
}
