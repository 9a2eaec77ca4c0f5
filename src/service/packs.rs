//! Packs: levels of one job, no two alike.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use serde_json::Value;

use super::fetch::FetchRequest;
use super::{Service, Settings};
use crate::level::{Code, Error, Fingerprint, Result, Seed, input, within};
use crate::registry::{PlannedJob, Registry, Ruleset};

/// A job is taken to have no more levels after this many repeats in a row.
const MAX_REPEATS: usize = 500;
const OVERLOAD_PAUSE: Duration = Duration::from_millis(20);

/// A pack in the making. Its levels are those of the seeds `SEED/1`, `SEED/2` and so on, less any
/// that is like an earlier one.
pub struct Pack {
    pub ruleset: Arc<Ruleset>,
    pub count: usize,
    job: Value,
    seed: Seed,
    seeds_tried: usize,
    repeats: usize,
    seen: HashSet<Fingerprint>,
}

impl Pack {
    pub fn new(registry: &Registry, settings: &Settings, mut job: Value, count: usize) -> Result<Self> {
        let count = within("count", count, 1..=settings.max_pack)?;
        let planned = registry
            .plan(&job)
            .and_then(|planned| settings.resolve_limits(planned.limits).map(|_| planned))
            .map_err(|error| error.inside("job"))?;
        let seed = input::take_field(&mut job, "seed").map_or_else(|| Ok(Seed::random()), |seed| input::read(&seed))?;
        Ok(Self { ruleset: planned.ruleset, count, job, seed, seeds_tried: 0, repeats: 0, seen: HashSet::new() })
    }

    pub fn delivered(&self) -> usize {
        self.seen.len()
    }

    /// The next level to try, or `None` when the pack is full.
    pub fn next_job(&self, registry: &Registry) -> Result<Option<PlannedJob>> {
        let mut job = self.job.clone();
        job["seed"] = self.seed.numbered(self.seeds_tried + 1).into();
        (self.delivered() < self.count).then(|| registry.plan(&job)).transpose()
    }

    /// Takes the level of the last order, and says whether it is new.
    pub fn accept(&mut self, level: &[u8]) -> Result<bool> {
        self.seeds_tried += 1;
        let is_new = self.seen.insert(self.ruleset.fingerprint(level)?);
        self.repeats = if is_new { 0 } else { self.repeats + 1 };
        if self.repeats < MAX_REPEATS {
            return Ok(is_new);
        }
        let detail = format!(
            "{MAX_REPEATS} seeds in a row repeated one of the first {} levels; lower `count`, or raise `size`",
            self.delivered()
        );
        Err(Error::new(Code::Exhausted, detail).at("count"))
    }
}

impl Service {
    /// The pack's next level, or `None` when it is full. Each level has the job's limits to itself,
    /// and queues for a worker like any other job.
    pub async fn next_in_pack(self: &Arc<Self>, pack: &mut Pack) -> Result<Option<Bytes>> {
        let mut turned_away_until = None;
        while let Some(planned) = pack.next_job(&self.registry)? {
            let limits = self.settings.resolve_limits(planned.limits)?;
            // A pack would push everyone else's levels out of the cache.
            match self.level_json(FetchRequest { keep: false, ..FetchRequest::new(planned.key, limits) }, planned).await
            {
                Ok(level) if pack.accept(&level.entry.body)? => return Ok(Some(level.entry.body)),
                Ok(_) => turned_away_until = None,
                // Once the stream has begun, its caller can no longer be told to try again.
                Err(error) if error.code == Code::Overloaded && pack.delivered() > 0 => {
                    if Instant::now() > *turned_away_until.get_or_insert(limits.deadline) {
                        return Err(error);
                    }
                    tokio::time::sleep(OVERLOAD_PAUSE).await;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }
}
