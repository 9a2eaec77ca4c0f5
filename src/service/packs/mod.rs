//! Packs: levels of one job, no two alike.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use parking_lot::Mutex;
use serde_json::{Value, json};

use super::{Service, Settings, Submission};
use crate::level::{Code, Error, Fingerprint, Format, Limits, Result, Seed, View, input, within};
use crate::registry::{PlannedJob, Registry, Ruleset};
use crate::wfc::Budget;

/// A job is taken to have no more levels after this many repeats in a row.
const MAX_REPEATS: usize = 500;
const OVERLOAD_PAUSE: Duration = Duration::from_millis(20);

/// A pack in the making. Its levels are those of the seeds `SEED/1`, `SEED/2` and so on, less any
/// that is like an earlier one.
pub struct Pack {
    pub ruleset: Arc<Ruleset>,
    pub count: usize,
    limits: Limits,
    job: Value,
    seed: Seed,
    seeds_tried: usize,
    repeats: usize,
    seen: HashSet<Fingerprint>,
}

impl Pack {
    pub fn new(
        registry: &Registry,
        settings: &Settings,
        mut job: Value,
        count: usize,
        budget: &mut Budget,
    ) -> Result<Self> {
        let count = within("count", count, 1..=settings.max_pack)?;
        let checked =
            registry.plan(&job, budget).and_then(|planned| settings.resolve_limits(planned.limits).map(|_| planned));
        let PlannedJob { ruleset, limits, .. } = checked.map_err(|error| error.inside("job"))?;
        let seed = input::take_field(&mut job, "seed").map_or_else(|| Ok(Seed::random()), |seed| input::read(&seed))?;
        input::overlay(&mut job, json!({"revision": ruleset.revision()}));
        Ok(Self { ruleset, count, limits, job, seed, seeds_tried: 0, repeats: 0, seen: HashSet::new() })
    }

    pub fn delivered(&self) -> usize {
        self.seen.len()
    }

    /// The next level to try, or `None` when the pack is full.
    pub fn next_job(&mut self, registry: &Registry, budget: &mut Budget) -> Result<Option<PlannedJob>> {
        self.job["seed"] = self.seed.numbered(self.seeds_tried + 1).into();
        (self.delivered() < self.count).then(|| registry.plan(&self.job, budget)).transpose()
    }

    /// Takes the level of the last job, and says whether it is new.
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

/// A pack that the service is making. Workers take the pack itself, one level at a time.
pub struct PackStream {
    pub ruleset: Arc<Ruleset>,
    pub count: usize,
    pub delivered: usize,
    limits: Limits,
    pack: Arc<Mutex<Pack>>,
}

impl Service {
    /// `read` takes a request apart into its job and its count.
    pub async fn accept_pack(
        self: &Arc<Self>,
        submission: Submission,
        read: fn(&Value) -> Result<(Value, usize)>,
    ) -> Result<PackStream> {
        let plan = move |service: &Self, request: Value, budget: &mut Budget| {
            let (job, count) = read(&request)?;
            Pack::new(&service.registry, &service.settings, job, count, budget)
        };
        let pack = self.read(submission, |request| input::field(request, "job"), plan).await?;
        let Pack { count, limits, .. } = pack;
        Ok(PackStream {
            ruleset: Arc::clone(&pack.ruleset),
            count,
            delivered: 0,
            limits,
            pack: Arc::new(Mutex::new(pack)),
        })
    }

    /// The next level of a pack that is not yet full. Each has the job's limits to itself, and queues for a worker
    /// like any other job. None is cached, since a pack would push everyone else's levels out.
    pub async fn next_in_pack(self: &Arc<Self>, stream: &mut PackStream, format: Format, view: View) -> Result<Bytes> {
        let mut limits = self.settings.resolve_limits(stream.limits)?;
        loop {
            let service = Arc::clone(self);
            let pack = Arc::clone(&stream.pack);
            let try_seed = move |budget: &mut Budget| service.try_next_seed(&mut pack.lock(), format, view, budget);
            match self.until(limits.deadline, self.pool.run(limits.max_backtracks, try_seed)).await {
                Ok(Some(level)) => {
                    stream.delivered += 1;
                    return Ok(level);
                }
                Ok(None) => limits = self.settings.resolve_limits(stream.limits)?,
                // Once the stream has begun, its caller can no longer be told to try again.
                Err(error) if error == Error::overloaded() && stream.delivered > 0 => {
                    if Instant::now() + OVERLOAD_PAUSE >= limits.deadline {
                        return Err(error);
                    }
                    tokio::time::sleep(OVERLOAD_PAUSE).await;
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// `None` if the seed's level is like an earlier one.
    fn try_next_seed(&self, pack: &mut Pack, format: Format, view: View, budget: &mut Budget) -> Result<Option<Bytes>> {
        let planned = pack.next_job(&self.registry, budget)?.ok_or_else(|| Error::internal("the pack is full"))?;
        let level = self.generate(&planned, budget)?.body;
        self.metrics.record_lookup(false);
        pack.accept(&level)?.then(|| pack.ruleset.render(&level, format, view, budget)).transpose()
    }
}
