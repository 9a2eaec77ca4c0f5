//! Compiled rules, kept for the next job that has the same ones.

use std::any::{Any, type_name};
use std::sync::{Arc, LazyLock};

use crate::level::Result;

const MAX_BYTES: u64 = 96 << 20;

/// A value of any type, and its size in bytes. One cache holds them all, since each type of cache is slow to compile.
type Entry = (Arc<dyn Any + Send + Sync>, u32);

static MEMO: LazyLock<moka::sync::Cache<blake3::Hash, Entry>> =
    LazyLock::new(|| moka::sync::Cache::builder().max_capacity(MAX_BYTES).weigher(|_, entry: &Entry| entry.1).build());

/// Something that is costly to make from a job's rules.
pub trait Memoized: Sized + Send + Sync + 'static {
    /// Roughly the memory that it holds.
    fn bytes(&self) -> usize;

    /// The value kept for `rules`, or else what `compile` makes. `rules` must spell out all that `compile` depends on.
    fn memoized(rules: &[u8], compile: impl FnOnce() -> Result<Self>) -> Result<Arc<Self>> {
        let key = blake3::Hasher::new_derive_key(type_name::<Self>()).update(rules).finalize();
        if let Some(Ok(kept)) = MEMO.get(&key).map(|(kept, _)| kept.downcast()) {
            return Ok(kept);
        }
        let compiled = Arc::new(compile()?);
        MEMO.insert(key, (Arc::clone(&compiled) as _, u32::try_from(compiled.bytes()).unwrap_or(u32::MAX)));
        Ok(compiled)
    }
}
