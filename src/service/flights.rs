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
pub struct Flights(Arc<Mutex<Board>>);

#[derive(Default)]
struct Board {
    in_the_air: HashMap<Key, (u64, WeakShared<Work>)>,
    last_number: u64,
}

/// Takes a flight off the board when it ends, unless a later one has its key.
struct Landing {
    board: Arc<Mutex<Board>>,
    key: Key,
    number: u64,
}

impl Drop for Landing {
    fn drop(&mut self) {
        let mut board = self.board.lock();
        if board.in_the_air.get(&self.key).is_some_and(|(number, _)| *number == self.number) {
            board.in_the_air.remove(&self.key);
        }
    }
}

impl Flights {
    /// Joins the flight for `key`, or begins one with `work`. Also says whether it was begun here.
    pub fn join(&self, key: Key, work: impl Future<Output = Result<Served>> + Send + 'static) -> (Shared<Work>, bool) {
        let mut board = self.0.lock();
        if let Some(flight) = board.in_the_air.get(&key).and_then(|(_, flight)| flight.upgrade()) {
            return (flight, false);
        }
        board.last_number += 1;
        let number = board.last_number;
        let landing = Landing { board: Arc::clone(&self.0), key, number };
        let flight = async move {
            let _landing = landing;
            work.await
        };
        let flight = flight.boxed().shared();
        board.in_the_air.extend(flight.downgrade().map(|weak| (key, (number, weak))));
        (flight, true)
    }
}
