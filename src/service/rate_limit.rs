//! A limit on each caller's requests a second, in a table of fixed size.
//!
//! This is the generic cell rate algorithm: a token bucket, kept as the one time at which it will be full again. A caller
//! hashes to a small set of slots, and a new caller takes the slot whose bucket is fullest. So a flood of new callers
//! replaces only its own entries, is never refused for lack of room, and leaves a caller who is at the limit in place.

use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::{Caller, Settings};

/// 262,144 callers, in about 4 MiB.
const SETS: usize = 1 << 14;
const SLOTS_PER_SET: usize = 16;

#[derive(Clone, Copy, Default)]
struct Slot {
    caller: Caller,
    /// In nanoseconds since the limiter began.
    full_at: u64,
}

pub struct RateLimiter {
    sets: Box<[Mutex<[Slot; SLOTS_PER_SET]>]>,
    began: Instant,
    /// The nanoseconds that one request costs.
    interval: u64,
    /// How far ahead a bucket's `full_at` may be, for a request still to pass.
    tolerance: u64,
}

impl RateLimiter {
    /// `None` if there is no limit.
    pub fn of(settings: &Settings) -> Option<Self> {
        let rate = settings.rate_limit;
        let burst = if settings.rate_burst == 0 { rate.ceil() as u64 } else { settings.rate_burst };
        (rate > 0.0).then(|| Self::new(rate, burst, SETS))
    }

    fn new(rate: f64, burst: u64, sets: usize) -> Self {
        let interval = (1e9 / rate) as u64;
        Self {
            sets: (0..sets).map(|_| Mutex::default()).collect(),
            began: Instant::now(),
            interval,
            tolerance: interval * (burst - 1),
        }
    }

    /// Counts a request, or says how long the caller must wait. A refused request is not counted.
    pub fn admit(&self, caller: Caller, now: Instant) -> Result<(), Duration> {
        let now = now.duration_since(self.began).as_nanos() as u64;
        let mut set = self.sets[(caller.0 % self.sets.len() as u64) as usize].lock();
        let slot = set.iter_mut().min_by_key(|slot| (slot.caller != caller, slot.full_at)).expect("a set has slots");
        let owed = if slot.caller == caller { slot.full_at.saturating_sub(now) } else { 0 };
        if owed > self.tolerance {
            return Err(Duration::from_nanos(owed - self.tolerance));
        }
        *slot = Slot { caller, full_at: now + owed + self.interval };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caller_gets_its_burst_and_then_its_rate() {
        let limiter = RateLimiter::new(4.0, 3, 1);
        let at = |milliseconds| limiter.admit(Caller(1), limiter.began + Duration::from_millis(milliseconds));
        assert_eq!([0; 4].map(at), [Ok(()), Ok(()), Ok(()), Err(Duration::from_millis(250))]);
        assert_eq!((1..=10_000).filter(|&time| at(time).is_ok()).count(), 40);
        assert_eq!((0..10).filter(|_| at(60_000).is_ok()).count(), 3);
    }

    #[test]
    fn a_flood_of_new_callers_neither_resets_nor_locks_out_another() {
        let limiter = RateLimiter::new(5.0, 5, 4);
        let passes =
            |caller, tries| (0..tries).filter(|_| limiter.admit(Caller(caller), limiter.began).is_ok()).count();
        assert_eq!(passes(1, 9), 5);
        assert!((100..10_000).all(|caller| passes(caller, 1) == 1));
        assert_eq!(passes(1, 9), 0);
        assert_eq!(passes(2, 9), 5);
    }
}
