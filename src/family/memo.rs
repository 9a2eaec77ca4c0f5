//! Compiled rules, kept for the next job that has the same ones.

use std::sync::Arc;

use crate::level::Result;

const BYTES: u64 = 32 << 20;

pub struct Memo<T>(moka::sync::Cache<blake3::Hash, Arc<T>>);

impl<T: Send + Sync + 'static> Memo<T> {
    pub fn new(bytes: fn(&T) -> usize) -> Self {
        let weigh = move |_: &_, kept: &Arc<T>| u32::try_from(bytes(kept)).unwrap_or(u32::MAX);
        Self(moka::sync::Cache::builder().max_capacity(BYTES).weigher(weigh).build())
    }

    /// `rules` must spell out everything that `compile` depends on.
    pub fn get(&self, rules: &[u8], compile: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        let key = blake3::hash(rules);
        if let Some(compiled) = self.0.get(&key) {
            return Ok(compiled);
        }
        let compiled = Arc::new(compile()?);
        self.0.insert(key, Arc::clone(&compiled));
        Ok(compiled)
    }
}
