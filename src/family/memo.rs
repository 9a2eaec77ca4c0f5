//! Compiled rules and solved boards, kept for the next request that has the same ones.

use std::any::{Any, type_name};
use std::sync::{Arc, LazyLock};

use crate::level::Result;

const MAX_BYTES: u64 = 96 << 20;
/// What the cache spends on an entry apart from its value.
const ENTRY_OVERHEAD: usize = 400;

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
        let bytes = u32::try_from(compiled.bytes() + ENTRY_OVERHEAD).unwrap_or(u32::MAX);
        MEMO.insert(key, (Arc::clone(&compiled) as _, bytes));
        Ok(compiled)
    }
}
