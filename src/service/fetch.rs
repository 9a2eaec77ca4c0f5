//! A request's way through the cache, the flights, Redis and the pool.

use std::sync::Arc;
use std::time::{Duration, Instant};

use blake3::Hash;
use futures_util::future::OptionFuture;

use super::cache::Entry;
use super::settings::ResolvedLimits;
use super::shared::Lookup;
use super::{Caller, Service};
use crate::level::{Error, Result};
use crate::wfc::{Budget, Stop};

/// What to fetch, and on what terms.
#[derive(Clone, Copy)]
pub struct FetchRequest {
    pub key: Hash,
    pub limits: ResolvedLimits,
    /// Whether the result is worth caching.
    pub keep: bool,
    /// Work that nobody has asked for yet has a worker of its own, so it never fills the queue.
    pub is_background: bool,
}

impl FetchRequest {
    pub fn new(key: Hash, limits: ResolvedLimits) -> Self {
        Self { key, limits, keep: true, is_background: false }
    }
}

/// A level, and how it was come by.
#[derive(Clone, Debug)]
pub struct Served {
    pub entry: Entry,
    /// How long a worker spent on it for this caller. `None` if it was cached or another's work.
    pub generated_in: Option<Duration>,
}

impl Served {
    /// Refuses a level that took more backtracks than the caller allows, so that a hit gets the verdict of a miss.
    pub(super) fn within(self, limits: ResolvedLimits) -> Result<Self> {
        if self.entry.backtracks > limits.max_backtracks { Err(Stop::BacktrackLimit.into()) } else { Ok(self) }
    }
}

impl Service {
    /// The entry: from the cache, from a flight already under way, or from `make`.
    pub(super) async fn fetch(
        self: &Arc<Self>,
        fetch: FetchRequest,
        make: impl FnOnce(&mut Budget) -> Result<Entry> + Send + 'static,
    ) -> Result<Served> {
        let ResolvedLimits { deadline, max_backtracks } = fetch.limits;
        let served = if let Some(entry) = self.cache.get(&fetch.key) {
            Served { entry, generated_in: None }
        } else {
            let mut work = Caller::current().scope(Arc::clone(self).compute(fetch, make));
            loop {
                let (flight, unused) = self.flights.join((fetch.key, max_backtracks), work);
                match (self.until(deadline, flight).await, unused) {
                    // Whoever began the flight had no room in the queue, but this caller may have.
                    (Err(error), Some(own)) if error == Error::overloaded() => work = own,
                    (outcome, Some(_)) => break Served { generated_in: None, ..outcome? },
                    (outcome, None) => break outcome?,
                }
            }
        };
        served.within(fetch.limits)
    }

    async fn compute(
        self: Arc<Self>,
        fetch: FetchRequest,
        make: impl FnOnce(&mut Budget) -> Result<Entry> + Send + 'static,
    ) -> Result<Served> {
        // An earlier flight may have landed since this caller looked.
        if let Some(entry) = self.cache.get(&fetch.key) {
            return Ok(Served { entry, generated_in: None });
        }
        let lookup = self.shared.as_ref().filter(|_| fetch.keep).map(|shared| shared.look_up(fetch.key));
        let share = match OptionFuture::from(lookup).await {
            Some(Lookup::Found(entry)) => return Ok(Served { entry: self.keep(fetch, entry), generated_in: None }),
            Some(Lookup::Missing(share)) => Some(share),
            None => None,
        };
        let watchers = self.watchers.clone();
        let timed = move |budget: &mut Budget| {
            budget.observe(move |progress| watchers.tell(&fetch.key, progress));
            let started = Instant::now();
            make(budget).map(|entry| (entry, started.elapsed()))
        };
        let pool = if fetch.is_background { &self.background } else { &self.pool };
        let (entry, took) = pool.run(fetch.limits.max_backtracks, timed).await?;
        _ = share.map(|share| share.send(entry.clone()));
        Ok(Served { entry: self.keep(fetch, entry), generated_in: Some(took) })
    }

    /// Caches the entry if the request asks for that, and passes it on.
    pub(super) fn keep(&self, fetch: FetchRequest, entry: Entry) -> Entry {
        if fetch.keep {
            self.cache.insert(fetch.key, entry.clone());
        }
        entry
    }
}
