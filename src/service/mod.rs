//! Runs jobs under limits and remembers their results. It knows no game and no HTTP.

mod cache;
mod flights;
mod levels;
mod metrics;
mod pool;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self::cache::Cache;
use self::flights::Flights;
pub use self::levels::Served;
use self::metrics::Metrics;
use self::pool::Pool;
pub use self::settings::{LogFormat, LogLevel, Settings};
use crate::rulesets::Registry;

pub struct Service {
    pub settings: Settings,
    pub registry: Registry,
    pub metrics: Metrics,
    pool: Pool,
    cache: Cache,
    flights: Flights,
    draining: AtomicBool,
}

impl Service {
    pub fn new(settings: Settings, registry: Registry) -> Arc<Self> {
        Arc::new(Self {
            pool: Pool::new(settings.worker_count(), settings.queue),
            cache: Cache::new(settings.cache_mb << 20),
            flights: Flights::default(),
            metrics: Metrics::new(),
            draining: AtomicBool::new(false),
            settings,
            registry,
        })
    }

    pub fn start_draining(&self) {
        self.draining.store(true, Ordering::Relaxed);
    }

    pub fn is_draining(&self) -> bool {
        self.draining.load(Ordering::Relaxed)
    }

    /// Every metric, in the OpenMetrics text format.
    pub fn report_metrics(&self) -> String {
        self.metrics.report(self.pool.load(), self.cache.bytes())
    }
}
