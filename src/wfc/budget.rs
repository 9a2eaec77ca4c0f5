//! The limits on a search. They decide whether it finishes, and never steer it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{IdleWorkers, WorkerLoan};

/// Work between two checks of the deadline, in units of a few nanoseconds.
const WORK_PER_POLL: usize = 1 << 13;

const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(50);

/// How far a job has come.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    pub backtracks: u64,
    /// The steps done and the steps in all, for a job that knows them.
    pub steps: Option<(u64, u64)>,
    /// The result so far, in a form of the job's own.
    pub preview: Option<String>,
}

struct Observer {
    callback: Box<dyn FnMut(Progress) + Send>,
    due: Instant,
    /// Whether the job calls [`Budget::report`] itself, so that polling need not send progress.
    has_steps: bool,
}

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Timeout,
    Cancelled,
    BacktrackLimit,
}

type PollHook = Box<dyn FnMut() -> Result<(), Stop> + Send>;

/// What one job may spend, and what it has spent.
pub struct Budget {
    deadline: Option<Instant>,
    poll_hook: Option<PollHook>,
    observer: Option<Observer>,
    idle_workers: Option<Arc<IdleWorkers>>,
    max_backtracks: u64,
    backtracks: u64,
    restarts: u64,
    work_since_poll: usize,
}

impl Budget {
    pub fn new(max_backtracks: u64) -> Self {
        Self {
            deadline: None,
            poll_hook: None,
            observer: None,
            idle_workers: None,
            max_backtracks,
            backtracks: 0,
            restarts: 0,
            work_since_poll: 0,
        }
    }

    pub fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// `poll_hook` is called many times a millisecond. It cancels the work by
    /// returning an error, and pauses it by blocking.
    #[must_use]
    pub fn with_poll_hook(self, poll_hook: impl FnMut() -> Result<(), Stop> + Send + 'static) -> Self {
        Self { poll_hook: Some(Box::new(poll_hook)), ..self }
    }

    #[must_use]
    pub fn with_idle_workers(self, idle_workers: Arc<IdleWorkers>) -> Self {
        Self { idle_workers: Some(idle_workers), ..self }
    }

    pub fn borrow_worker(&self) -> Option<WorkerLoan> {
        self.idle_workers.as_ref()?.lend()
    }

    /// `callback` is called with the job's progress, at most twenty times a second.
    pub fn observe(&mut self, callback: impl FnMut(Progress) + Send + 'static) {
        self.observer = Some(Observer {
            callback: Box::new(callback),
            due: Instant::now() + TIME_BETWEEN_REPORTS,
            has_steps: false,
        });
    }

    /// Says that `done` of `total` steps are done. `preview` runs only if the report is passed on.
    pub fn report(&mut self, done: u64, total: u64, preview: impl FnOnce() -> String) {
        self.observer.iter_mut().for_each(|observer| observer.has_steps = true);
        self.notify_if_due(|| (Some((done, total)), Some(preview())));
    }

    fn notify_if_due(&mut self, details: impl FnOnce() -> (Option<(u64, u64)>, Option<String>)) {
        if let Some(observer) = self.observer.as_mut().filter(|observer| Instant::now() >= observer.due) {
            let (steps, preview) = details();
            (observer.callback)(Progress { backtracks: self.backtracks, steps, preview });
            observer.due = Instant::now() + TIME_BETWEEN_REPORTS;
        }
    }

    pub fn backtracks(&self) -> u64 {
        self.backtracks
    }

    pub fn restarts(&self) -> u64 {
        self.restarts
    }

    /// Call from every long loop, with roughly how many simple steps were done.
    #[inline]
    pub fn work(&mut self, steps: usize) -> Result<(), Stop> {
        self.work_since_poll += steps;
        if self.work_since_poll < WORK_PER_POLL { Ok(()) } else { self.poll() }
    }

    /// Counts one choice taken back.
    #[inline]
    pub fn backtrack(&mut self) -> Result<(), Stop> {
        self.backtracks += 1;
        if self.backtracks > self.max_backtracks { Err(Stop::BacktrackLimit) } else { self.work(16) }
    }

    /// Counts a fresh try at all or part of a level. It is a backtrack too, so that the limit
    /// ends even a job whose every try is finished at once and then rejected.
    pub fn restart(&mut self) -> Result<(), Stop> {
        self.restarts += 1;
        self.backtrack()
    }

    /// Counts what a part of the job spent under another budget.
    pub fn add(&mut self, backtracks: u64, restarts: u64) -> Result<(), Stop> {
        self.backtracks += backtracks;
        self.restarts += restarts;
        if self.backtracks > self.max_backtracks { Err(Stop::BacktrackLimit) } else { Ok(()) }
    }

    /// Runs `work` without counting its backtracks. It is for a result that later jobs share, so that a job's count
    /// does not depend on which job came first. `work` must bound its own backtracks.
    pub fn without_counting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let max_backtracks = std::mem::replace(&mut self.max_backtracks, u64::MAX);
        let backtracks = self.backtracks;
        let restarts = self.restarts;
        let result = work(self);
        self.max_backtracks = max_backtracks;
        self.backtracks = backtracks;
        self.restarts = restarts;
        result
    }

    /// Starts the count of backtracks again, for another job under the same deadline.
    pub fn renew(&mut self) -> Result<(), Stop> {
        self.backtracks = 0;
        self.restarts = 0;
        self.poll()
    }

    /// Looks at the limits now. Call it between long steps that cannot be split.
    #[cold]
    pub fn poll(&mut self) -> Result<(), Stop> {
        self.work_since_poll = 0;
        self.poll_hook.as_mut().map_or(Ok(()), |poll_hook| poll_hook())?;
        if self.observer.as_ref().is_some_and(|observer| !observer.has_steps) {
            self.notify_if_due(|| (None, None));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stop::Timeout);
        }
        Ok(())
    }
}
