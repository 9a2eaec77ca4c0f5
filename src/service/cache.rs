//! The in-process cache, bounded in bytes.

use blake3::Hash;
use bytes::Bytes;
use moka::policy::EvictionPolicy;

use crate::registry::JobSummary;

/// What the cache spends on an entry apart from its body.
const ENTRY_OVERHEAD: usize = 400;

/// A level in some format.
#[derive(Clone, Debug)]
pub struct Entry {
    pub body: Bytes,
    /// A hash of the body.
    pub digest: Hash,
    /// Kept so that `limits.max_backtracks` gives the same verdict on a hit.
    pub backtracks: u64,
}

impl Entry {
    pub fn new(body: Bytes, backtracks: u64) -> Self {
        Self { digest: blake3::hash(&body), body, backtracks }
    }
}

#[derive(Clone)]
enum Stored {
    Entry(Entry),
    /// Kept under a hash of the request's own bytes.
    Summary(JobSummary),
}

pub struct Cache(moka::sync::Cache<Hash, Stored>);

impl Cache {
    pub fn new(max_bytes: u64) -> Self {
        let weigh = |_: &Hash, stored: &Stored| {
            let body = if let Stored::Entry(entry) = stored { entry.body.len() } else { 0 };
            u32::try_from(body + ENTRY_OVERHEAD).unwrap_or(u32::MAX)
        };
        // The default policy turns new entries away when full, so a repeated job would still miss.
        let builder = moka::sync::Cache::builder().eviction_policy(EvictionPolicy::lru());
        Self(builder.max_capacity(max_bytes).weigher(weigh).build())
    }

    pub fn get(&self, key: &Hash) -> Option<Entry> {
        if let Stored::Entry(entry) = self.0.get(key)? { Some(entry) } else { None }
    }

    pub fn insert(&self, key: Hash, entry: Entry) {
        self.0.insert(key, Stored::Entry(entry));
    }

    pub fn summary(&self, request: &Hash) -> Option<JobSummary> {
        if let Stored::Summary(summary) = self.0.get(request)? { Some(summary) } else { None }
    }

    pub fn insert_summary(&self, request: Hash, summary: JobSummary) {
        self.0.insert(request, Stored::Summary(summary));
    }

    pub fn bytes(&self) -> u64 {
        self.0.run_pending_tasks();
        self.0.weighted_size()
    }
}
