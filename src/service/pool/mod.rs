//! A bounded number of blocking jobs, behind a bounded queue that callers share fairly.

mod scheduler;
mod shares;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::runtime::Handle;
use tokio::sync::oneshot;

use self::scheduler::{Admission, Scheduler, Wakeup, WorkerPermit};
pub use self::scheduler::{Load, MAX_PAUSED};
use super::Caller;
use crate::level::{Error, Result};
use crate::wfc::{Budget, Stop};

/// A job's seniority is 0 until it has run this long, and rises each time its running time doubles.
const FIRST_TURN: Duration = Duration::from_millis(10);

pub struct Pool(Arc<Scheduler>);

struct CancelOnDrop(Arc<Admission>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Pool {
    pub fn new(workers: usize, queue: usize) -> Self {
        Self(Scheduler::new(workers, queue))
    }

    /// Runs `work` when a worker is free. Dropping the future leaves the queue, or stops the
    /// budget, so the caller's timeout and hang-up both free the worker.
    ///
    /// The job counts as [`Caller::current`]'s. It fails as overloaded if the queue is full, or if it loses its place
    /// while it waits or is paused.
    pub async fn run<T: Send + 'static>(
        &self,
        max_backtracks: u64,
        work: impl FnOnce(&mut Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let job = CancelOnDrop(self.0.admit(Caller::current()).ok_or_else(Error::overloaded)?);
        let (finish, finished) = oneshot::channel();
        let own_job = Arc::clone(&job.0);
        let budget = Budget::new(max_backtracks).with_idle_workers(Arc::clone(&self.0.idle_workers));
        // The permit goes with the task, which outlives this future when it is dropped.
        let task = move |permit| {
            let running =
                RunningJob { job: own_job, permit: Some(permit), began: Instant::now(), ran_before: Duration::ZERO };
            let running = Arc::new(Mutex::new(running));
            let polled = Arc::clone(&running);
            let run = move || work(&mut budget.with_poll_hook(move || polled.lock().poll()));
            let outcome = catch_unwind(AssertUnwindSafe(run));
            let next = running.lock().permit.as_mut().and_then(WorkerPermit::release);
            // The job's place is free before its caller hears, and so before that caller's next job comes.
            drop(running);
            _ = finish.send(outcome.unwrap_or_else(|_| Err(Error::internal("the generator failed"))));
            next
        };
        job.0.wait_for_permit(0, Wakeup::Start(Box::new(task), Handle::current()));
        let outcome = finished.await.unwrap_or_else(|_| Err(Stop::Cancelled.into()));
        outcome.map_err(|error| if job.0.is_displaced() { Error::overloaded() } else { error })
    }

    pub fn load(&self) -> Load {
        self.0.load()
    }
}

/// A running job's hold on a worker.
struct RunningJob {
    job: Arc<Admission>,
    permit: Option<WorkerPermit>,
    began: Instant,
    ran_before: Duration,
}

impl RunningJob {
    /// Called as the job polls its budget. It may first pause the job, to let a younger one run.
    fn poll(&mut self) -> Result<(), Stop> {
        if self.job.is_cancelled() || self.permit.is_none() {
            return Err(Stop::Cancelled);
        }
        let ran = self.ran_before + self.began.elapsed();
        let age_class = (ran.as_micros() / FIRST_TURN.as_micros()).checked_ilog2().map_or(0, |doublings| doublings + 1);
        if let Some(permit) = self.permit.take_if(|permit| permit.should_yield(age_class)) {
            let (resume, next_permit) = oneshot::channel();
            self.job.wait_for_permit(age_class, Wakeup::Resume(resume));
            drop(permit);
            self.permit.insert(next_permit.blocking_recv().map_err(|_| Stop::Cancelled)?).begin_turn();
            self.began = Instant::now();
            self.ran_before = ran;
        }
        Ok(())
    }
}
