//! Runs jobs under limits and remembers their results. It knows no game and no HTTP.

mod cache;
mod daily;
mod fetch;
mod flights;
mod levels;
mod metrics;
mod packs;
mod pool;
mod settings;
mod shared;
#[cfg(test)]
mod tests;
mod watchers;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self::cache::Cache;
use self::daily::Channels;
pub use self::daily::Day;
pub use self::fetch::Served;
use self::flights::Flights;
use self::metrics::Metrics;
pub use self::packs::Pack;
use self::pool::Pool;
pub use self::settings::{LogFormat, LogLevel, Settings};
use self::shared::SharedCache;
pub use self::watchers::Watcher;
use self::watchers::Watchers;
use crate::level::Result;
use crate::registry::Registry;

pub struct Service {
    pub settings: Settings,
    pub registry: Registry,
    pub metrics: Metrics,
    channels: Channels,
    pool: Pool,
    background: Pool,
    cache: Cache,
    shared: Option<Arc<SharedCache>>,
    flights: Flights,
    pub watchers: Watchers,
    draining: AtomicBool,
}

impl Service {
    pub fn new(settings: Settings, registry: Registry) -> Result<Arc<Self>> {
        let metrics = Metrics::new();
        Ok(Arc::new(Self {
            shared: SharedCache::new(&settings, metrics.redis_hits.clone(), metrics.redis_errors.clone())?,
            channels: Channels::new(&settings, &registry)?,
            background: Pool::new(1, 1),
            pool: Pool::new(settings.worker_count(), settings.queue),
            cache: Cache::new(settings.cache_mb << 20),
            flights: Flights::default(),
            watchers: Watchers::default(),
            metrics,
            draining: AtomicBool::new(false),
            settings,
            registry,
        }))
    }

    /// Starts the work that goes on beside requests.
    pub async fn start(self: &Arc<Self>) {
        if let Some(shared) = &self.shared {
            shared.start().await;
        }
        if self.settings.daily_prepare {
            tokio::spawn(Arc::clone(self).prepare_dailies());
        }
    }

    pub fn start_draining(&self) {
        self.draining.store(true, Ordering::Relaxed);
    }

    pub fn is_draining(&self) -> bool {
        self.draining.load(Ordering::Relaxed)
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
