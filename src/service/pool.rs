//! A bounded number of blocking jobs, behind a bounded queue.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::Semaphore;

use crate::level::{Code, Error, Result};
use crate::wfc::Budget;

pub struct Pool {
    worker_count: usize,
    capacity: usize,
    workers: Arc<Semaphore>,
    /// One for each job that is running or waiting.
    places: Arc<Semaphore>,
}

/// How full the pool is.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub workers: usize,
    pub busy: usize,
    pub waiting: usize,
}

struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Pool {
    pub fn new(worker_count: usize, queue: usize) -> Self {
        let capacity = worker_count + queue;
        Self {
            worker_count,
            capacity,
            workers: Arc::new(Semaphore::new(worker_count)),
            places: Arc::new(Semaphore::new(capacity)),
        }
    }

    /// Runs `work` when a worker is free. Dropping the future leaves the queue, or cancels the
    /// budget, so the caller's timeout and hang-up both free the worker.
    pub async fn run<T: Send + 'static>(
        &self,
        max_backtracks: u64,
        work: impl FnOnce(&mut Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let overloaded =
            || Error::new(Code::Overloaded, "every worker is busy and the queue is full; try again in a second");
        let place = Arc::clone(&self.places).try_acquire_owned().map_err(|_| overloaded())?;
        let worker = Arc::clone(&self.workers).acquire_owned().await.map_err(|_| overloaded())?;
        let cancel = CancelOnDrop(Arc::default());
        let mut budget = Budget::new(max_backtracks).with_cancel_flag(Arc::clone(&cancel.0));
        // The permits go with the closure, which outlives this future when it is dropped.
        let finished = tokio::task::spawn_blocking(move || {
            let _held = (place, worker);
            work(&mut budget)
        });
        finished.await.unwrap_or_else(|_| Err(Error::internal("the generator failed")))
    }

    pub fn load(&self) -> Load {
        let busy = self.worker_count - self.workers.available_permits();
        Load {
            workers: self.worker_count,
            busy,
            waiting: (self.capacity - self.places.available_permits()).saturating_sub(busy),
        }
    }
}
