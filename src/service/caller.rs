//! Whose request is being served. The pools and the rate limit share capacity out by it.
//!
//! The caller travels with the task, so the code between a route and a pool need not pass it on. A future that is
//! spawned, or polled after its route has returned, must be given it again with [`Caller::scope`].

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::LazyLock;

tokio::task_local! {
    static CURRENT: Caller;
}

/// A hash of an API key or an address. The hash is keyed at random, so no client can aim at another's place in a table.
/// The default is the service itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Caller(pub(super) u64);

impl Caller {
    pub fn new(identity: impl Hash) -> Self {
        static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        Self(HASHER.hash_one(identity))
    }

    pub fn current() -> Self {
        CURRENT.try_with(|&caller| caller).unwrap_or_default()
    }

    /// Runs `work` on this caller's behalf.
    pub fn scope<F: Future>(self, work: F) -> impl Future<Output = F::Output> {
        CURRENT.scope(self, work)
    }

    /// The same, for one poll of a stream.
    pub fn sync_scope<T>(self, work: impl FnOnce() -> T) -> T {
        CURRENT.sync_scope(self, work)
    }
}
