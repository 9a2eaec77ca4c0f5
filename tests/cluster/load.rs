//! Callers that keep asking for levels while something else goes on.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::client::Client;
use crate::keys;

/// The load ends by itself after this, whatever else happens.
const LONGEST: Duration = Duration::from_secs(180);

pub struct Sample {
    pub job: Value,
    pub status: u16,
    pub digest: blake3::Hash,
    pub took: Duration,
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Each of `callers` posts the next `job`, pauses, and goes on until `meanwhile` returns.
pub fn during(
    address: &str,
    callers: usize,
    pause: Duration,
    job: impl Fn(u32) -> Value + Sync,
    meanwhile: impl FnOnce(),
) -> Vec<Sample> {
    let is_over = AtomicBool::new(false);
    let sent = AtomicU32::new(0);
    let began = Instant::now();
    let call = |caller: usize| {
        // Callers are spread over the pause, as real ones would be.
        std::thread::sleep(pause.mul_f64(caller as f64 / callers as f64));
        let client = Client::new(address);
        let mut samples = Vec::new();
        while !is_over.load(Ordering::Relaxed) && began.elapsed() < LONGEST {
            let number = sent.fetch_add(1, Ordering::Relaxed);
            let job = job(number);
            let started = Instant::now();
            let reply = keys::post_job(&client, number, &job);
            samples.push(Sample {
                job,
                status: reply.status,
                digest: blake3::hash(&reply.body),
                took: started.elapsed(),
            });
            std::thread::sleep(pause);
        }
        samples
    };
    std::thread::scope(|scope| {
        let callers: Vec<_> = (0..callers).map(|caller| scope.spawn(move || call(caller))).collect();
        let over = SetOnDrop(&is_over);
        meanwhile();
        drop(over);
        callers.into_iter().flat_map(|caller| caller.join().unwrap()).collect()
    })
}

pub fn summary(times: impl IntoIterator<Item = Duration>) -> String {
    let mut times: Vec<_> = times.into_iter().collect();
    times.sort_unstable();
    let at = |share: usize| times[(times.len() - 1) * share / 100];
    format!("{} of them, median {:.1?}, 99th percentile {:.1?}, slowest {:.1?}", times.len(), at(50), at(99), at(100))
}
