//! What the service counts. No label holds a caller's text, so the number of series is bounded.

use std::sync::atomic::Ordering;
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

use super::pool::Load;
use crate::level::Error;

type Labels<const COUNT: usize> = [(&'static str, String); COUNT];
type Durations = Family<Labels<1>, Histogram, fn() -> Histogram>;

pub struct Metrics {
    registry: Registry,
    requests: Family<Labels<2>, Counter>,
    request_seconds: Durations,
    generations: Family<Labels<2>, Counter>,
    generation_seconds: Durations,
    cache_hits: Counter,
    cache_misses: Counter,
    cache_bytes: Gauge,
    pub(super) compressions: Counter,
    pub(super) dailies_failing: Gauge,
    pub(super) redis_configured: Gauge,
    pub(super) redis_hits: Counter,
    pub(super) redis_errors: Counter,
    redis_up: Gauge,
    workers: Gauge,
    workers_busy: Gauge,
    queue_depth: Gauge,
    queue_displaced: Counter,
}

fn durations() -> Durations {
    Family::new_with_constructor(|| Histogram::new(exponential_buckets(0.000_25, 2.0, 18)))
}

fn add<M: Metric + Clone>(registry: &mut Registry, name: &str, help: &str, metric: M) -> M {
    registry.register(name, help, metric.clone());
    metric
}

impl Metrics {
    pub(super) fn new() -> Self {
        let mut registry = Registry::with_prefix("puzzlewave");
        let to = &mut registry;
        Self {
            requests: add(to, "requests", "Requests answered, by route and status", Family::default()),
            request_seconds: add(to, "request_seconds", "Time until a response begins, by route", durations()),
            generations: add(to, "generations", "Jobs that a worker ran, by ruleset and outcome", Family::default()),
            generation_seconds: add(to, "generation_seconds", "A worker's time on a job, by ruleset", durations()),
            cache_hits: add(to, "cache_hits", "Levels served without running a job", Counter::default()),
            cache_misses: add(to, "cache_misses", "Levels served by running a job", Counter::default()),
            cache_bytes: add(to, "cache_bytes", "The size of the in-process cache", Gauge::default()),
            compressions: add(to, "compressions", "Whole bodies compressed", Counter::default()),
            dailies_failing: add(to, "dailies_failing", "Daily puzzles that could not be prepared", Gauge::default()),
            redis_configured: add(to, "redis_configured", "1 if redis_url is set", Gauge::default()),
            redis_hits: add(to, "redis_hits", "Entries found in Redis", Counter::default()),
            redis_errors: add(to, "redis_errors", "Redis commands that failed or came too late", Counter::default()),
            redis_up: add(to, "redis_up", "1 while Redis is in use", Gauge::default()),
            workers: add(to, "workers", "Workers in the pool", Gauge::default()),
            workers_busy: add(to, "workers_busy", "Workers running a job", Gauge::default()),
            queue_depth: add(to, "queue_depth", "Jobs waiting for a worker", Gauge::default()),
            queue_displaced: add(
                to,
                "queue_displaced",
                "Jobs that lost their place to another caller",
                Counter::default(),
            ),
            registry,
        }
    }

    /// Starts a route's series of refusals and server errors at 0. Prometheus sees no increase in one that first
    /// appears at 1.
    pub fn add_route(&self, route: &str) {
        let refusals = ["401", "403", "429"].into_iter().filter(|_| route.starts_with("/v1"));
        for status in refusals.chain(["500", "503", "504"]) {
            drop(self.requests.get_or_create(&[("route", route.to_owned()), ("status", status.to_owned())]));
        }
    }

    /// `route` is the pattern that matched, not the path that was sent.
    pub fn record_request(&self, route: &str, status: u16, took: Duration) {
        self.requests.get_or_create(&[("route", route.to_owned()), ("status", status.to_string())]).inc();
        self.request_seconds.get_or_create(&[("route", route.to_owned())]).observe(took.as_secs_f64());
    }

    pub(super) fn record_generation(&self, ruleset: &str, failure: Option<&Error>, took: Duration) {
        let outcome = failure.map_or_else(|| "ok".to_owned(), |error| error.code.to_string());
        self.generations.get_or_create(&[("ruleset", ruleset.to_owned()), ("outcome", outcome)]).inc();
        self.generation_seconds.get_or_create(&[("ruleset", ruleset.to_owned())]).observe(took.as_secs_f64());
    }

    pub fn record_lookup(&self, hit: bool) {
        if hit { &self.cache_hits } else { &self.cache_misses }.inc();
    }

    pub(super) fn report(&self, load: Load, cache_bytes: u64, is_redis_up: bool) -> String {
        self.redis_up.set(is_redis_up.into());
        self.workers.set(load.workers as i64);
        self.workers_busy.set(load.busy as i64);
        self.queue_depth.set(load.waiting as i64);
        self.queue_displaced.inner().fetch_max(load.displaced, Ordering::Relaxed);
        self.cache_bytes.set(cache_bytes as i64);
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &self.registry).expect("a string takes any write");
        text
    }
}
