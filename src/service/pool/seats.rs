//! Who runs next. Most workers serve jobs in order of arrival and to the end, so no job starves.
//! A quarter are express: there the job that has run least goes first, and a long one is paused
//! for it. So long jobs may use every worker, but never while a short one waits. A lone worker
//! is both kinds, by turns.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::runtime::Handle;
use tokio::sync::oneshot;

/// A paused job keeps its thread, and tokio has 512 for these and the workers.
const MOST_PAUSED: usize = 192;

/// How long a lone worker serves the oldest job, and then at least how long it serves the youngest.
const LONE_TURN: Duration = Duration::from_millis(15);

pub struct Seats {
    workers: usize,
    capacity: usize,
    state: Mutex<State>,
}

struct State {
    /// How many ordinary workers are free, and how many express ones.
    free: [usize; 2],
    admitted: usize,
    last_ticket: u64,
    waiting: BTreeMap<u64, Waiter>,
    /// When a lone worker's last turn for the oldest job ends.
    oldest_until: Instant,
}

struct Waiter {
    seniority: u32,
    call: Call,
}

/// Runs a job from its start, and returns what [`Seat::pass_on`] then gave.
pub type Task = Box<dyn FnOnce(Seat) -> Option<(Call, Seat)> + Send>;

/// How a waiting job takes a seat.
pub enum Call {
    Start(Task, Handle),
    /// It is paused on a thread of its own.
    Resume(oneshot::Sender<Seat>),
}

impl Call {
    fn answer(self, mut seat: Seat) {
        match self {
            // If that job has just left, the seat is dropped again and goes to the next.
            Self::Resume(sender) => _ = sender.send(seat),
            Self::Start(task, runtime) => {
                // A runtime that is shutting down drops the closure, and must not be asked again from there.
                seat.is_held = false;
                runtime.spawn_blocking(move || {
                    seat.is_held = true;
                    // The thread goes straight on to the next job. Waking another leaves a core idle meanwhile.
                    let mut next = task(seat);
                    while let Some((call, seat)) = next.take() {
                        match call {
                            Self::Start(task, _) => next = task(seat),
                            resume => resume.answer(seat),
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
}

impl Seats {
    pub fn new(workers: usize, queue: usize) -> Arc<Self> {
        let express = workers.div_ceil(4);
        let state = State {
            free: [workers - express, express],
            admitted: 0,
            last_ticket: 0,
            waiting: BTreeMap::new(),
            oldest_until: Instant::now(),
        };
        Arc::new(Self { workers, capacity: workers + queue, state: Mutex::new(state) })
    }

    /// `None` if the queue is full.
    pub fn admit(self: &Arc<Self>) -> Option<Arc<Job>> {
        let mut state = self.state.lock();
        (state.admitted < self.capacity).then(|| {
            state.admitted += 1;
            state.last_ticket += 1;
            Arc::new(Job { seats: Arc::clone(self), ticket: state.last_ticket, is_cancelled: AtomicBool::new(false) })
        })
    }

    pub fn load(&self) -> Load {
        let state = self.state.lock();
        Load { workers: self.workers, busy: self.workers - state.free[0] - state.free[1], waiting: state.waiting.len() }
    }
}

/// A place in the pool, running or waiting, until it is dropped.
pub struct Job {
    seats: Arc<Seats>,
    ticket: u64,
    is_cancelled: AtomicBool,
}

impl Job {
    /// `call` is dropped unanswered if the job is cancelled first.
    pub fn wait_for_seat(&self, seniority: u32, call: Call) {
        let mut state = self.seats.state.lock();
        if let Some(kind) = state.free.iter().position(|&free| free > 0) {
            state.free[kind] -= 1;
            drop(state);
            call.answer(Seat { seats: Arc::clone(&self.seats), is_express: kind == 1, is_held: true });
        } else if !self.is_cancelled() {
            state.waiting.insert(self.ticket, Waiter { seniority, call });
        }
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        // Kept until the lock is gone, since dropping a task can take it.
        let _waiter = self.seats.state.lock().waiting.remove(&self.ticket);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.seats.state.lock().admitted -= 1;
    }
}

/// The use of one worker, until it is dropped.
pub struct Seat {
    seats: Arc<Seats>,
    is_express: bool,
    is_held: bool,
}

impl Seat {
    pub fn should_give_way(&self, seniority: u32) -> bool {
        self.is_express && seniority > 0 && {
            let state = self.seats.state.lock();
            let seniorities = || state.waiting.values().map(|waiter| waiter.seniority);
            seniorities().any(|other| other < seniority)
                && seniorities().filter(|&other| other > 0).count() < MOST_PAUSED
                && Instant::now() >= state.oldest_until
        }
    }

    /// Gives the seat up. If a job is waiting, the seat is now that job's, and the caller must answer it.
    pub fn pass_on(&mut self) -> Option<(Call, Self)> {
        if !std::mem::take(&mut self.is_held) {
            return None;
        }
        let mut state = self.seats.state.lock();
        let oldest_is_paused = state.waiting.first_key_value().is_some_and(|(_, waiter)| waiter.seniority > 0);
        let is_oldests_turn =
            self.seats.workers == 1 && oldest_is_paused && Instant::now() >= state.oldest_until + LONE_TURN;
        if is_oldests_turn {
            state.oldest_until = Instant::now() + LONE_TURN;
        } else {
            state.oldest_until = state.oldest_until.min(Instant::now());
        }
        // Tickets are in order, so the search can end at the first job that has not run at all.
        let mut waiting = state.waiting.iter().map(|(&ticket, waiter)| (waiter.seniority, ticket));
        let next = if self.is_express && !is_oldests_turn {
            waiting.clone().find(|&(seniority, _)| seniority == 0).or_else(|| waiting.min())
        } else {
            waiting.next()
        };
        let Some(waiter) = next.and_then(|(_, ticket)| state.waiting.remove(&ticket)) else {
            state.free[usize::from(self.is_express)] += 1;
            return None;
        };
        Some((waiter.call, Self { seats: Arc::clone(&self.seats), is_express: self.is_express, is_held: true }))
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        if let Some((call, seat)) = self.pass_on() {
            call.answer(seat);
        }
    }
}
