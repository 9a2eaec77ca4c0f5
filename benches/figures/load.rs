//! Sends requests at a steady rate.

use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use ureq::http::Response;
use ureq::{Agent, Body};

pub struct Outcome {
    /// `None` if no whole reply came.
    pub status: Option<u16>,
    pub milliseconds: f64,
}

impl Outcome {
    pub fn is_success(&self) -> bool {
        self.status == Some(200)
    }
}

/// Sends request number 0, 1 and so on at `rate` a second, on whichever connection is free. Nothing is retried.
pub fn send(
    duration: Duration,
    rate: f64,
    connections: usize,
    request: impl Fn(&Agent, u32) -> Result<Response<Body>, ureq::Error> + Sync,
) -> Vec<Outcome> {
    let started = Instant::now();
    let sent = AtomicU32::new(0);
    let connection = || {
        let agent: Agent = Agent::config_builder().proxy(None).http_status_as_error(false).build().into();
        let mut outcomes = Vec::new();
        loop {
            let number = sent.fetch_add(1, Ordering::Relaxed);
            let due = Duration::from_secs_f64(f64::from(number) / rate);
            if due.max(started.elapsed()) >= duration {
                return outcomes;
            }
            thread::sleep(due.saturating_sub(started.elapsed()));
            let began = Instant::now();
            let status = request(&agent, number).ok().and_then(|mut reply| {
                std::io::copy(&mut reply.body_mut().as_reader(), &mut std::io::sink()).ok()?;
                Some(reply.status().as_u16())
            });
            outcomes.push(Outcome { status, milliseconds: began.elapsed().as_secs_f64() * 1e3 });
        }
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..connections).map(|_| scope.spawn(connection)).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("a connection ends")).collect()
    })
}

/// Enough to keep every worker fed, and too few to fill the queue.
pub fn busy_connections() -> usize {
    4 * thread::available_parallelism().map_or(1, usize::from)
}
