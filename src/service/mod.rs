//! Runs jobs under limits and remembers their results. It knows no game and no HTTP.

mod address_range;
mod cache;
mod caller;
mod compression;
mod daily;
mod fetch;
mod flights;
mod intake;
mod levels;
mod metrics;
mod packs;
mod players;
mod pool;
mod rate_limit;
mod settings;
mod shared;
#[cfg(test)]
mod tests;
mod watchers;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use tokio::sync::watch;

pub use self::address_range::AddressRange;
use self::cache::Cache;
pub use self::caller::Caller;
pub use self::compression::GzipStream;
pub use self::daily::{Channels, Daily, Day, NamedDay, last_date, read_date};
pub use self::fetch::Served;
use self::flights::Flights;
use self::intake::Readers;
pub use self::intake::Submission;
use self::metrics::Metrics;
pub use self::packs::{Candidate, CandidateId, CandidateLevel, Pack, PackOrder, PackStep, PackStream, PlannedPack};
pub use self::players::Role;
use self::pool::Pool;
pub use self::rate_limit::RateLimiter;
pub use self::settings::{LogFormat, LogLevel, Settings};
use self::shared::SharedCache;
pub use self::watchers::Watcher;
use self::watchers::Watchers;
use crate::level::{Error, Result};
use crate::registry::Registry;
use crate::wfc::Stop;

pub struct Service {
    pub settings: Settings,
    pub registry: Registry,
    pub metrics: Metrics,
    pub channels: Channels,
    readers: Readers,
    pool: Pool,
    background: Pool,
    compressors: Pool,
    cache: Cache,
    shared: Option<Arc<SharedCache>>,
    flights: Flights,
    pub watchers: Watchers,
    draining: AtomicBool,
    /// Becomes true when the time to drain is over.
    has_stopped: watch::Sender<bool>,
}

impl Service {
    pub fn new(settings: Settings, registry: Registry) -> Result<Arc<Self>> {
        let metrics = Metrics::new();
        metrics.redis_configured.set((!settings.redis_url.trim().is_empty()).into());
        Ok(Arc::new(Self {
            shared: SharedCache::new(&settings, metrics.redis_hits.clone(), metrics.redis_errors.clone())?,
            channels: Channels::new(&settings, &registry)?,
            readers: Readers::new(&settings),
            background: Pool::new(1, 1),
            pool: Pool::new(settings.worker_count(), settings.queue),
            compressors: Pool::new(settings.worker_count(), compression::QUEUE),
            cache: Cache::new(settings.cache_mb << 20),
            flights: Flights::default(),
            watchers: Watchers::default(),
            metrics,
            draining: AtomicBool::new(false),
            has_stopped: watch::Sender::new(false),
            settings,
            registry,
        }))
    }

    /// The most threads that its pools can hold at once. With fewer, a job could wait for a thread that a paused job has.
    pub fn max_threads(&self) -> usize {
        5 * (self.settings.worker_count() + pool::MAX_PAUSED)
    }

    /// Starts the work that goes on beside requests.
    pub async fn start(self: &Arc<Self>) -> Result<()> {
        if let Some(shared) = &self.shared {
            shared.start().await?;
        }
        if self.settings.daily_prepare {
            tokio::spawn(Arc::clone(self).prepare_dailies());
        }
        Ok(())
    }

    pub fn start_draining(&self) {
        self.draining.store(true, Ordering::Relaxed);
    }

    pub fn is_draining(&self) -> bool {
        self.draining.load(Ordering::Relaxed)
    }

    /// Ends all that runs under [`Self::unless_stopped`].
    pub fn stop(&self) {
        self.has_stopped.send_replace(true);
    }

    /// Runs `work`, but gives an error that can be retried elsewhere if the service stops first.
    pub async fn unless_stopped<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let stopped = async { _ = self.has_stopped.subscribe().wait_for(|&has_stopped| has_stopped).await };
        tokio::select! {
            biased;
            outcome = work => outcome,
            () = stopped => Err(Error::shutting_down()),
        }
    }

    /// The same, with a deadline too.
    async fn until<T>(&self, deadline: Instant, work: impl Future<Output = Result<T>>) -> Result<T> {
        tokio::time::timeout_at(deadline.into(), self.unless_stopped(work)).await.map_err(|_| Stop::Timeout)?
    }

    /// Every metric, in the OpenMetrics text format.
    pub fn report_metrics(&self) -> String {
        self.metrics.report(
            self.pool.load(),
            self.cache.bytes(),
            self.shared.as_ref().is_some_and(|shared| shared.is_up()),
        )
    }
}
