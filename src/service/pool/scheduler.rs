//! Who runs next. Most workers serve jobs in ticket order and to the end, so no job starves.
//! A quarter are express: there the job that has run least goes first, and a long one is paused
//! for it. So long jobs may use every worker, but never while a short one waits. A lone worker
//! is both kinds, by turns.
//!
//! Callers share all this fairly. Tickets take the callers in turn, an express worker multiplies a job's running time
//! by its caller's number of jobs, and a full queue drops a job of the caller who has most.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::runtime::Handle;
use tokio::sync::oneshot;

use super::shares::{Shares, Ticket};
use crate::service::Caller;
use crate::wfc::IdleWorkers;

/// A paused job keeps its thread, so each pool has at most this many.
pub const MAX_PAUSED: usize = 192;

/// An express worker chooses among this many jobs at the front, which is enough to hold some that have not begun.
const EXPRESS_WINDOW: usize = MAX_PAUSED + 64;

/// How long a lone worker serves the oldest job, and then at least how long it serves the youngest.
const LONE_TURN: Duration = Duration::from_millis(15);

pub struct Scheduler {
    workers: usize,
    capacity: usize,
    state: Mutex<State>,
    /// Follows the number of free workers, for jobs that can use their help.
    pub idle_workers: Arc<IdleWorkers>,
}

struct State {
    /// How many ordinary workers are free, and how many express ones.
    free: [usize; 2],
    shares: Shares,
    waiting: BTreeMap<Ticket, Waiter>,
    displaced: u64,
    /// When a lone worker's last turn for the oldest job ends.
    oldest_until: Instant,
}

impl State {
    /// An express worker serves the lowest rank first. Both classes are logarithms, so their sum stands for a product.
    fn rank(&self, ticket: Ticket, age_class: u32) -> u32 {
        age_class + self.shares.size_class(ticket)
    }

    fn express_candidates(&self) -> impl Iterator<Item = (u32, Ticket)> {
        self.waiting.iter().take(EXPRESS_WINDOW).map(|(&ticket, waiter)| (self.rank(ticket, waiter.age_class), ticket))
    }
}

struct Waiter {
    age_class: u32,
    wakeup: Wakeup,
}

/// Runs a job from its start, and returns what [`WorkerPermit::release`] then gave.
pub type Task = Box<dyn FnOnce(WorkerPermit) -> Option<(Wakeup, WorkerPermit)> + Send>;

/// How a waiting job takes a permit.
pub enum Wakeup {
    Start(Task, Handle),
    /// It is paused on a thread of its own.
    Resume(oneshot::Sender<WorkerPermit>),
}

impl Wakeup {
    fn wake(self, mut permit: WorkerPermit) {
        match self {
            // If that job has just left, the permit is dropped again and goes to the next.
            Self::Resume(sender) => _ = sender.send(permit),
            Self::Start(task, runtime) => {
                // A runtime that is shutting down drops the closure, and must not be asked again from there.
                permit.is_held = false;
                runtime.spawn_blocking(move || {
                    permit.is_held = true;
                    // The thread goes straight on to the next job. Waking another leaves a core idle meanwhile.
                    let mut next = task(permit);
                    while let Some((wakeup, permit)) = next.take() {
                        match wakeup {
                            Self::Start(task, _) => next = task(permit),
                            resume => resume.wake(permit),
                        }
                    }
                });
            }
        }
    }
}

/// How full the pool is.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub workers: usize,
    pub busy: usize,
    pub waiting: usize,
    /// How many jobs have ever lost their place to another caller's.
    pub displaced: u64,
}

impl Scheduler {
    pub fn new(workers: usize, queue: usize) -> Arc<Self> {
        let express = workers.div_ceil(4);
        let state = State {
            free: [workers - express, express],
            shares: Shares::default(),
            waiting: BTreeMap::new(),
            displaced: 0,
            oldest_until: Instant::now(),
        };
        let idle_workers = IdleWorkers::new(workers);
        Arc::new(Self { workers, capacity: workers + queue, state: Mutex::new(state), idle_workers })
    }

    /// `None` if the queue is full and `caller` has its share of it.
    pub fn admit(self: &Arc<Self>, caller: Caller) -> Option<Arc<Admission>> {
        let mut state = self.state.lock();
        let mut displaced = None;
        if state.shares.total() >= self.capacity {
            let ticket = state.shares.to_displace(caller, |ticket| state.waiting.contains_key(ticket))?;
            state.shares.remove(ticket);
            state.displaced += 1;
            displaced = state.waiting.remove(&ticket);
        }
        let front = state.waiting.keys().next().copied();
        let ticket = state.shares.issue(caller, front);
        // Dropping a task can take the lock.
        drop(state);
        drop(displaced);
        Some(Arc::new(Admission { scheduler: Arc::clone(self), ticket, is_cancelled: AtomicBool::new(false) }))
    }

    pub fn load(&self) -> Load {
        let state = self.state.lock();
        Load {
            workers: self.workers,
            busy: self.workers - state.free[0] - state.free[1],
            waiting: state.waiting.len(),
            displaced: state.displaced,
        }
    }
}

/// A place in the pool, running or waiting, until it is dropped.
pub struct Admission {
    scheduler: Arc<Scheduler>,
    ticket: Ticket,
    is_cancelled: AtomicBool,
}

impl Admission {
    /// `wakeup` is dropped unanswered if the job is cancelled first.
    pub fn wait_for_permit(&self, age_class: u32, wakeup: Wakeup) {
        let mut state = self.scheduler.state.lock();
        if let Some(kind) = state.free.iter().position(|&free| free > 0) {
            state.free[kind] -= 1;
            self.scheduler.idle_workers.set(state.free.iter().sum());
            drop(state);
            wakeup.wake(WorkerPermit {
                scheduler: Arc::clone(&self.scheduler),
                ticket: self.ticket,
                is_express: kind == 1,
                is_held: true,
                is_oldests_turn: false,
            });
        } else if !self.is_cancelled() {
            state.waiting.insert(self.ticket, Waiter { age_class, wakeup });
        }
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        // Kept until the lock is gone, since dropping a task can take it.
        let _waiter = self.scheduler.state.lock().waiting.remove(&self.ticket);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Whether another caller's job has taken its place.
    pub fn is_displaced(&self) -> bool {
        !self.scheduler.state.lock().shares.contains(self.ticket)
    }
}

impl Drop for Admission {
    fn drop(&mut self) {
        self.scheduler.state.lock().shares.remove(self.ticket);
    }
}

/// The use of one worker, until it is dropped.
pub struct WorkerPermit {
    scheduler: Arc<Scheduler>,
    /// Of the job that holds it.
    ticket: Ticket,
    is_express: bool,
    is_held: bool,
    /// Whether this is a lone worker's turn for the oldest job.
    is_oldests_turn: bool,
}

impl WorkerPermit {
    /// Starts the clock on a resumed job's turn. On a busy machine its thread can take longer to wake than a turn lasts.
    pub fn begin_turn(&self) {
        if self.is_oldests_turn {
            self.scheduler.state.lock().oldest_until = Instant::now() + LONE_TURN;
        }
    }

    pub fn should_yield(&self, age_class: u32) -> bool {
        self.is_express && age_class > 0 && {
            let state = self.scheduler.state.lock();
            let rank = state.rank(self.ticket, age_class);
            Instant::now() >= state.oldest_until
                && state.express_candidates().any(|(other, _)| other < rank)
                && state.waiting.values().filter(|waiter| waiter.age_class > 0).count() < MAX_PAUSED
        }
    }

    /// Gives the permit up. If a job is waiting, the permit is now that job's, and the caller must wake it.
    pub fn release(&mut self) -> Option<(Wakeup, Self)> {
        if !std::mem::take(&mut self.is_held) {
            return None;
        }
        let mut state = self.scheduler.state.lock();
        let oldest = state.waiting.keys().next().copied();
        let preferred =
            if self.is_express { state.express_candidates().min().map(|(_, ticket)| ticket) } else { oldest };
        let oldest_needs_turn =
            oldest != preferred || oldest.is_some_and(|ticket| state.waiting[&ticket].age_class > 0);
        let is_oldests_turn =
            self.scheduler.workers == 1 && oldest_needs_turn && Instant::now() >= state.oldest_until + LONE_TURN;
        if is_oldests_turn {
            state.oldest_until = Instant::now() + LONE_TURN;
        } else {
            state.oldest_until = state.oldest_until.min(Instant::now());
        }
        let next = if is_oldests_turn { oldest } else { preferred };
        let Some((ticket, waiter)) = next.and_then(|ticket| state.waiting.remove_entry(&ticket)) else {
            state.free[usize::from(self.is_express)] += 1;
            self.scheduler.idle_workers.set(state.free.iter().sum());
            return None;
        };
        Some((
            waiter.wakeup,
            Self {
                scheduler: Arc::clone(&self.scheduler),
                ticket,
                is_express: self.is_express,
                is_held: true,
                is_oldests_turn,
            },
        ))
    }
}

impl Drop for WorkerPermit {
    fn drop(&mut self) {
        if let Some((wakeup, permit)) = self.release() {
            wakeup.wake(permit);
        }
    }
}
