//! Evaluates an epoch's chromosomes on the job's own thread, and on any workers that are idle.
//!
//! A chromosome gives the same individual and the same backtracks on any thread, so help changes only the time. The
//! job never waits for a helper: whatever one has not finished, it does again itself.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::sync::{Arc, OnceLock};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use super::decode::Layout;
use super::evaluator::{Evaluator, Individual};
use crate::level::Result;
use crate::wfc::{Budget, WorkerLoan};

/// Breeding is not shared, so more would gain little.
const MAX_HELPERS: usize = 3;
/// A helper stays awake this long for the next epoch, since waking takes a good part of one.
const AWAKE_TIME: Duration = Duration::from_micros(300);

/// One epoch's chromosomes, which each thread takes one at a time.
struct Batch {
    chromosomes: Vec<Layout>,
    taken: AtomicUsize,
    evaluations: Vec<OnceLock<Evaluation>>,
}

struct Evaluation {
    individual: Option<Individual>,
    backtracks: u64,
    restarts: u64,
}

impl Batch {
    fn take(&self) -> Option<usize> {
        Some(self.taken.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < self.chromosomes.len())
    }

    /// The decoder bounds its own backtracks, so this needs no limit.
    fn evaluate(&self, index: usize, evaluator: &mut Evaluator<'_>) -> Result<&Evaluation> {
        let mut spent = Budget::unlimited();
        let individual = evaluator.evaluate(self.chromosomes[index].clone(), &mut spent)?;
        let evaluation = Evaluation { individual, backtracks: spent.backtracks(), restarts: spent.restarts() };
        Ok(self.evaluations[index].get_or_init(|| evaluation))
    }
}

/// A job's helper threads. Each starts when a worker is first idle for it, and ends when this is dropped.
pub struct Helpers<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    new_evaluator: &'a (dyn Fn() -> Evaluator<'a> + Sync),
    inboxes: Vec<SyncSender<(Arc<Batch>, WorkerLoan)>>,
}

impl<'scope, 'a> Helpers<'scope, 'a> {
    pub fn new(scope: &'scope Scope<'scope, 'a>, new_evaluator: &'a (dyn Fn() -> Evaluator<'a> + Sync)) -> Self {
        Self { scope, new_evaluator, inboxes: Vec::new() }
    }

    /// Each chromosome's individual, in order. `own` is for this thread.
    pub fn evaluate(
        &mut self,
        chromosomes: Vec<Layout>,
        own: &mut Evaluator<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Option<Individual>>> {
        let evaluations = chromosomes.iter().map(|_| OnceLock::new()).collect();
        let batch = Arc::new(Batch { chromosomes, taken: 0.into(), evaluations });
        self.offer(&batch, budget);
        while let Some(index) = batch.take() {
            batch.evaluate(index, own)?;
            budget.poll()?;
        }
        let collect = |index: usize| {
            let evaluation = batch.evaluations[index].get().map_or_else(|| batch.evaluate(index, own), Ok)?;
            budget.add(evaluation.backtracks, evaluation.restarts)?;
            Ok(evaluation.individual.clone())
        };
        (0..batch.chromosomes.len()).map(collect).collect()
    }

    fn offer(&mut self, batch: &Arc<Batch>, budget: &Budget) {
        let loans: Vec<_> = std::iter::from_fn(|| budget.borrow_worker()).take(MAX_HELPERS).collect();
        while self.inboxes.len() < loans.len() {
            let (inbox, batches) = sync_channel(1);
            let new_evaluator = self.new_evaluator;
            // If no thread can be had, its inbox refuses every batch.
            _ = thread::Builder::new().spawn_scoped(self.scope, move || help(&batches, &mut new_evaluator()));
            self.inboxes.push(inbox);
        }
        for (inbox, loan) in self.inboxes.iter().zip(loans) {
            _ = inbox.try_send((Arc::clone(batch), loan));
        }
    }
}

fn help(batches: &Receiver<(Arc<Batch>, WorkerLoan)>, evaluator: &mut Evaluator<'_>) {
    while let Some((batch, loan)) = next_of(batches) {
        while !loan.is_recalled()
            && let Some(index) = batch.take()
        {
            // The job meets any error again, and reports it.
            _ = batch.evaluate(index, evaluator);
        }
    }
}

fn next_of<T>(receiver: &Receiver<T>) -> Option<T> {
    let began = Instant::now();
    while began.elapsed() < AWAKE_TIME {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => thread::yield_now(),
            received => return received.ok(),
        }
    }
    receiver.recv().ok()
}
