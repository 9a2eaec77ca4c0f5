//! The in-process cache, bounded in bytes.

use blake3::Hash;
use bytes::Bytes;
use moka::policy::EvictionPolicy;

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

pub struct Cache(moka::sync::Cache<Hash, Entry>);

impl Cache {
    pub fn new(max_bytes: u64) -> Self {
        let weigh = |_: &Hash, entry: &Entry| u32::try_from(entry.body.len() + ENTRY_OVERHEAD).unwrap_or(u32::MAX);
        // The default policy turns new entries away when full, so a repeated job would still miss.
        Self(
            moka::sync::Cache::builder()
                .max_capacity(max_bytes)
                .weigher(weigh)
                .eviction_policy(EvictionPolicy::lru())
                .build(),
        )
    }

    pub fn get(&self, key: &Hash) -> Option<Entry> {
        self.0.get(key)
    }

    pub fn insert(&self, key: Hash, entry: Entry) {
        self.0.insert(key, entry);
    }

    pub fn bytes(&self) -> u64 {
        self.0.run_pending_tasks();
        self.0.weighted_size()
    }
}
