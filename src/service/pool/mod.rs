//! A bounded number of blocking jobs, behind a bounded queue.

mod seats;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::runtime::Handle;
use tokio::sync::oneshot;

pub use self::seats::Load;
use self::seats::{Call, Job, Seat, Seats};
use crate::level::{Error, Result};
use crate::wfc::{Budget, Stop};

/// A job's seniority is 0 until it has run this long, and rises each time its running time doubles.
const FIRST_TURN: Duration = Duration::from_millis(10);

pub struct Pool(Arc<Seats>);

struct CancelOnDrop(Arc<Job>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Pool {
    pub fn new(workers: usize, queue: usize) -> Self {
        Self(Seats::new(workers, queue))
    }

    /// Runs `work` when a worker is free. Dropping the future leaves the queue, or stops the
    /// budget, so the caller's timeout and hang-up both free the worker.
    pub async fn run<T: Send + 'static>(
        &self,
        max_backtracks: u64,
        work: impl FnOnce(&mut Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let job = CancelOnDrop(self.0.admit().ok_or_else(Error::overloaded)?);
        let ((finish, finished), own_job) = (oneshot::channel(), Arc::clone(&job.0));
        // The seat goes with the task, which outlives this future when it is dropped.
        let task = move |seat| {
            let turn = Turn { job: own_job, seat: Some(seat), began: Instant::now(), ran_before: Duration::ZERO };
            let turn = Arc::new(Mutex::new(turn));
            let overseen = Arc::clone(&turn);
            let run = move || work(&mut Budget::new(max_backtracks).with_overseer(move || overseen.lock().go_on()));
            let outcome = catch_unwind(AssertUnwindSafe(run));
            let next = turn.lock().seat.as_mut().and_then(Seat::pass_on);
            // The job's place is free before its caller hears, and so before that caller's next job comes.
            drop(turn);
            _ = finish.send(outcome.unwrap_or_else(|_| Err(Error::internal("the generator failed"))));
            next
        };
        job.0.wait_for_seat(0, Call::Start(Box::new(task), Handle::current()));
        finished.await.map_err(|_| Stop::Cancelled)?
    }

    pub fn load(&self) -> Load {
        self.0.load()
    }
}

/// A running job's hold on a worker.
struct Turn {
    job: Arc<Job>,
    seat: Option<Seat>,
    began: Instant,
    ran_before: Duration,
}

impl Turn {
    /// Called as the job polls its budget. It may first pause the job, to let a younger one run.
    fn go_on(&mut self) -> Result<(), Stop> {
        if self.job.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        let ran = self.ran_before + self.began.elapsed();
        let seniority = (ran.as_micros() / FIRST_TURN.as_micros()).checked_ilog2().map_or(0, |doublings| doublings + 1);
        if let Some(seat) = self.seat.take_if(|seat| seat.should_give_way(seniority)) {
            let (resume, next_seat) = oneshot::channel();
            self.job.wait_for_seat(seniority, Call::Resume(resume));
            drop(seat);
            self.seat = Some(next_seat.blocking_recv().map_err(|_| Stop::Cancelled)?);
            (self.began, self.ran_before) = (Instant::now(), ran);
        }
        Ok(())
    }
}
