//! Workers that have no job, and so may help with one. A new job never waits for them: the loan is recalled instead.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// How many workers are idle, and how many of those are lent to jobs.
pub struct IdleWorkers {
    idle: AtomicUsize,
    lent: AtomicUsize,
}

/// The right to run one more thread, until it is recalled or dropped.
pub struct WorkerLoan(Arc<IdleWorkers>);

impl IdleWorkers {
    pub fn new(idle: usize) -> Arc<Self> {
        Arc::new(Self { idle: idle.into(), lent: 0.into() })
    }

    pub fn set(&self, idle: usize) {
        self.idle.store(idle, Relaxed);
    }

    pub fn lend(self: &Arc<Self>) -> Option<WorkerLoan> {
        let one_more = |lent: usize| (lent < self.idle.load(Relaxed)).then_some(lent + 1);
        self.lent.fetch_update(Relaxed, Relaxed, one_more).ok().map(|_| WorkerLoan(Arc::clone(self)))
    }
}

impl WorkerLoan {
    /// Ask between small steps, and stop if so.
    pub fn is_recalled(&self) -> bool {
        self.0.lent.load(Relaxed) > self.0.idle.load(Relaxed)
    }
}

impl Drop for WorkerLoan {
    fn drop(&mut self) {
        self.0.lent.fetch_sub(1, Relaxed);
    }
}
