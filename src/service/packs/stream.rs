//! Makes a pack on the service's workers.
//!
//! A pack queues one level at a time, like any other job, and begins more only on workers that are idle. So another
//! caller waits for one level at most. No level is cached, since a pack would push everyone else's levels out.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::BoxFuture;
use futures_util::stream::FuturesUnordered;
use futures_util::{FutureExt, StreamExt};
use serde_json::Value;

use super::{Candidate, CandidateId, CandidateLevel, Pack, PackStep, PlannedPack};
use crate::level::{Error, Result, input};
use crate::service::{Service, Submission};
use crate::wfc::Budget;

const OVERLOAD_PAUSE: Duration = Duration::from_millis(20);

/// A pack that the service is making. It begins levels only while it is being read, and dropping it stops them.
pub struct PackStream {
    service: Arc<Service>,
    pack: Pack,
    running: FuturesUnordered<BoxFuture<'static, (CandidateId, Result<CandidateLevel>)>>,
}

impl PackStream {
    pub fn new(service: Arc<Service>, pack: Pack) -> Self {
        Self { service, pack, running: FuturesUnordered::new() }
    }

    /// `None` after the last level, or after an error.
    pub async fn next_step(&mut self) -> Option<Result<PackStep>> {
        loop {
            if self.pack.has_ended() {
                self.running.clear();
                return self.pack.next_step();
            }
            if (self.running.is_empty() || self.has_idle_worker())
                && let Some(candidate) = self.pack.next_candidate()
            {
                self.begin(candidate);
                continue;
            }
            if let Some(step) = self.pack.next_step() {
                return Some(step);
            }
            let (id, outcome) = self.running.next().await?;
            self.pack.record(id, outcome);
        }
    }

    fn has_idle_worker(&self) -> bool {
        let load = self.service.pool.load();
        // A level that is finished but not yet collected has left its worker idle, and must not pile up.
        load.busy + load.waiting < load.workers && self.running.len() < 2 * load.workers
    }

    fn begin(&mut self, candidate: Candidate) {
        let id = candidate.id;
        let mut making = Arc::clone(&self.service).make_candidate(candidate).boxed();
        // The first poll takes a worker, so the pool's load already counts this level when it is next asked.
        match (&mut making).now_or_never() {
            Some(outcome) => self.pack.record(id, outcome),
            None => self.running.push(making.map(move |outcome| (id, outcome)).boxed()),
        }
    }
}

impl Service {
    pub async fn accept_pack(self: &Arc<Self>, submission: Submission) -> Result<PlannedPack> {
        let plan = |service: &Self, request: Value, budget: &mut Budget| {
            PlannedPack::new(&request, &service.registry, &service.settings, budget)
        };
        self.read(submission, |request| input::field(request, "job"), plan).await
    }

    /// Each level has its stage's limits to itself.
    async fn make_candidate(self: Arc<Self>, candidate: Candidate) -> Result<CandidateLevel> {
        let limits = self.settings.resolve_limits(candidate.limits())?;
        let is_first = candidate.id == CandidateId { stage: 0, number: 1 };
        loop {
            let service = Arc::clone(&self);
            let candidate = candidate.clone();
            let make = move |budget: &mut Budget| {
                // Nothing polls this future's timer while the caller is not reading, so the worker keeps the time too.
                let mut budget = std::mem::replace(budget, Budget::unlimited()).with_deadline(limits.deadline);
                candidate.make(&service.registry, &mut budget, |planned, budget| {
                    let level = service.generate(planned, budget)?;
                    service.metrics.record_lookup(false);
                    Ok(level.body)
                })
            };
            match self.until(limits.deadline, self.pool.run(limits.max_backtracks, make)).await {
                // Once the stream has begun, its caller can no longer be told to try again.
                Err(error) if error == Error::overloaded() && !is_first => {
                    if Instant::now() + OVERLOAD_PAUSE >= limits.deadline {
                        return Err(error);
                    }
                    tokio::time::sleep(OVERLOAD_PAUSE).await;
                }
                outcome => return outcome,
            }
        }
    }
}
