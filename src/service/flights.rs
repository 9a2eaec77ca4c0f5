//! Lets identical concurrent jobs share one computation.
//!
//! The callers own a flight together. It goes on while any of them waits, whoever began it, and
//! is dropped, and so cancelled, when the last one leaves.

use std::collections::HashMap;
use std::sync::Arc;

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared, WeakShared};
use parking_lot::Mutex;

use super::Served;
use crate::level::Result;

/// A cache key and a backtrack limit. Callers with different limits may be owed different verdicts.
type Key = (blake3::Hash, u64);
type Work = BoxFuture<'static, Result<Served>>;

#[derive(Default)]
pub struct Flights(Arc<Mutex<FlightTable>>);

#[derive(Default)]
struct FlightTable {
    running: HashMap<Key, (u64, WeakShared<Work>)>,
    last_number: u64,
}

/// Takes a flight off the board when it ends, unless a later one has its key.
struct FlightGuard {
    table: Arc<Mutex<FlightTable>>,
    key: Key,
    number: u64,
}

impl Drop for FlightGuard {
    fn drop(&mut self) {
        let mut table = self.table.lock();
        if table.running.get(&self.key).is_some_and(|(number, _)| *number == self.number) {
            table.running.remove(&self.key);
        }
    }
}

impl Flights {
    /// Joins the flight for `key`, or begins one with `work`. Gives `work` back if it was not needed.
    pub fn join<F>(&self, key: Key, work: F) -> (Shared<Work>, Option<F>)
    where
        F: Future<Output = Result<Served>> + Send + 'static,
    {
        let mut table = self.0.lock();
        if let Some(flight) = table.running.get(&key).and_then(|(_, flight)| flight.upgrade()) {
            return (flight, Some(work));
        }
        table.last_number += 1;
        let number = table.last_number;
        let guard = FlightGuard { table: Arc::clone(&self.0), key, number };
        let flight = async move {
            let _guard = guard;
            work.await
        };
        let flight = flight.boxed().shared();
        table.running.extend(flight.downgrade().map(|weak| (key, (number, weak))));
        (flight, None)
    }
}
