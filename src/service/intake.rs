//! Reads and plans requests on threads of their own, so that no request, however large, holds up a connection.
//!
//! These threads are not the workers, since a job must be planned before the cache can be asked for its level, and a
//! hit must not wait for a worker. A request that has been seen before, byte for byte, is not read again.

use std::sync::Arc;
use std::time::Instant;

use blake3::Hash;
use bytes::Bytes;
use serde_json::Value;

use super::cache::Entry;
use super::pool::Pool;
use super::settings::ResolvedLimits;
use super::{Service, Settings};
use crate::formats;
use crate::level::{Limits, Result, input};
use crate::registry::{JobSummary, PlannedJob};
use crate::wfc::Budget;

/// A request of up to this many bytes is parsed on the spot, in a few microseconds.
const SMALL_REQUEST_BYTES: usize = 4 << 10;
/// The fewest large requests that may wait to be read, whatever the setting `queue` is.
const MIN_LARGE_QUEUE: usize = 256;

/// The threads that read requests. Small requests have their own, so that a flood of large ones cannot delay them.
pub struct Readers {
    small: Pool,
    large: Pool,
}

impl Readers {
    pub fn new(settings: &Settings) -> Self {
        let threads = settings.worker_count();
        Self {
            small: Pool::new(threads, settings.max_connections),
            large: Pool::new(threads, settings.queue.max(MIN_LARGE_QUEUE)),
        }
    }
}

/// A body or a query string, as it came.
pub struct Submission {
    bytes: Bytes,
    /// A query's fields, less those that say how to present the reply. `None` for a body.
    query: Option<Value>,
    received: Instant,
}

impl Submission {
    pub fn body(bytes: Bytes) -> Self {
        Self { bytes, query: None, received: Instant::now() }
    }

    pub fn query(text: &str, fields: Value) -> Self {
        Self { bytes: Bytes::copy_from_slice(text.as_bytes()), query: Some(fields), received: Instant::now() }
    }

    pub(super) fn is_small(&self) -> bool {
        self.bytes.len() <= SMALL_REQUEST_BYTES
    }

    pub(super) fn parse(self) -> Result<Value> {
        self.query.map_or_else(|| formats::read_document(&self.bytes), Ok)
    }

    fn digest(&self) -> Hash {
        let kind: &[u8] = if self.query.is_some() { b"query " } else { b"body " };
        blake3::Hasher::new().update(kind).update(&self.bytes).finalize()
    }
}

/// A job whose level can be fetched.
pub struct AcceptedJob {
    pub summary: JobSummary,
    pub(super) limits: ResolvedLimits,
    pub(super) source: LevelSource,
}

pub(super) enum LevelSource {
    Cached(Entry),
    Planned(PlannedJob),
}

impl Service {
    pub async fn accept_job(self: &Arc<Self>, submission: Submission) -> Result<AcceptedJob> {
        let digest = submission.digest();
        let received = submission.received;
        let known = self.cache.summary(&digest).and_then(|summary| Some((self.cache.get(&summary.key)?, summary)));
        let (source, summary) = match known {
            Some((entry, summary)) => (LevelSource::Cached(entry), summary),
            None => {
                let plan = |service: &Self, job: Value, budget: &mut Budget| service.registry.plan(&job, budget);
                let planned = self.read(submission, |job| Some(job), plan).await?;
                let summary = planned.summary();
                if summary.has_seed {
                    self.cache.insert_summary(digest, summary.clone());
                }
                (LevelSource::Planned(planned), summary)
            }
        };
        Ok(AcceptedJob { limits: self.settings.resolve_limits_since(summary.limits, received)?, summary, source })
    }

    /// Parses a request, and runs `work` on it within the timeout of the part that `with_limits` picks.
    pub(super) async fn read<T: Send + 'static>(
        self: &Arc<Self>,
        submission: Submission,
        with_limits: fn(&Value) -> Option<&Value>,
        work: impl FnOnce(&Self, Value, &mut Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let received = submission.received;
        let is_small = submission.is_small();
        let pool = if is_small { &self.readers.small } else { &self.readers.large };
        let parse = move || {
            let request = submission.parse()?;
            // Limits that cannot be read are reported along with the rest of the request.
            let limits = with_limits(&request).and_then(|part| input::read(input::field(part, "limits")?).ok());
            Ok((request, limits.unwrap_or_default()))
        };
        let deadline = |limits: Limits| {
            let resolve = |limits| self.settings.resolve_limits_since(limits, received);
            resolve(limits).or_else(|_| resolve(Limits::default())).map(|limits| limits.deadline)
        };
        let (request, limits) = if is_small {
            parse()?
        } else {
            self.until(deadline(Limits::default())?, pool.run(u64::MAX, |_| parse())).await?
        };
        let service = Arc::clone(self);
        self.until(deadline(limits)?, pool.run(u64::MAX, move |budget| work(&service, request, budget))).await
    }
}
