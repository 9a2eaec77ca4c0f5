//! A channel's job, checked and pinned to a revision.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::level::{Error, Result, input};
use crate::registry::{PlannedJob, Registry, Ruleset};
use crate::service::levels::derived_key;
use crate::wfc::Budget;

/// Part of what defines a day's level, so it is no setting and must never change.
const BACKTRACKS_PER_SEED: u64 = 1_000_000;

/// A job that lacks at most its seed.
pub struct DailyJob {
    pub job: Value,
    pub ruleset: Arc<Ruleset>,
    /// Identifies the job and its limit, so that a cached day needs no planning.
    pub key: blake3::Hash,
    /// After this many, the day's next seed is tried.
    pub max_backtracks: u64,
    /// Only a single day's job may have one. There is then no next seed.
    pub has_seed: bool,
}

impl DailyJob {
    /// A job that many days share.
    pub fn for_weekday(job: Value, registry: &Registry) -> Result<Arc<Self>> {
        if input::field(&job, "seed").is_some() {
            return Err(Error::invalid("seed", "each day has its own seed; leave `seed` out"));
        }
        Self::for_one_day(job, registry)
    }

    /// If it names no revision it gets the oldest, which no release can change.
    pub fn for_one_day(mut job: Value, registry: &Registry) -> Result<Arc<Self>> {
        let seed = input::take_field(&mut job, "seed");
        let has_seed = seed.is_some();
        let oldest = json!(registry.named_in(&job)?[0].revision());
        job["revision"] = input::take_field(&mut job, "revision").unwrap_or(oldest);
        let mut seeded = job.clone();
        seeded["seed"] = seed.unwrap_or(0.into());
        let PlannedJob { ruleset, key, limits, .. } = registry.plan(&seeded, &mut Budget::unlimited())?;
        if limits.timeout_ms.is_some() {
            return Err(Error::invalid(
                "limits.timeout_ms",
                "a day may take as long as `max_timeout_ms`; leave `timeout_ms` out",
            ));
        }
        let (job, kind, default_limit) =
            if has_seed { (seeded, "seeded daily", u64::MAX) } else { (job, "daily", BACKTRACKS_PER_SEED) };
        let max_backtracks = limits.max_backtracks.unwrap_or(default_limit);
        let key = derived_key(key, &format!("{kind} {max_backtracks}"));
        Ok(Arc::new(Self { job, ruleset, key, max_backtracks, has_seed }))
    }
}
