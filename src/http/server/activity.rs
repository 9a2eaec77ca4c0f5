//! Follows what a connection is waiting for, and says when the caller has taken too long.
//!
//! hyper has one timer, for headers and idleness alike, and none for a caller who stops reading.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::service::Settings;

#[derive(Clone, Copy)]
pub struct Timeouts {
    pub headers: Duration,
    pub idle: Duration,
    pub send: Duration,
}

impl Timeouts {
    pub fn of(settings: &Settings) -> Self {
        Self {
            headers: Duration::from_millis(settings.header_timeout_ms),
            idle: Duration::from_millis(settings.idle_timeout_ms),
            send: Duration::from_millis(settings.send_timeout_ms),
        }
    }
}

/// What a caller took too long over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Timeout {
    #[error("the headers did not come within header_timeout_ms")]
    Headers,
    #[error("no further request came")]
    Idle,
    #[error("the caller read nothing for send_timeout_ms")]
    Send,
}

struct State {
    /// When the headers that are now arriving began. The first request's begin with the connection.
    headers_since: Option<Instant>,
    /// Requests in progress, which have their own limits.
    requests: usize,
    /// Counts only while there are no requests.
    idle_since: Instant,
    /// When the caller stopped taking what we send.
    blocked_since: Option<Instant>,
}

/// One connection's state, shared by its socket, its requests and its timer.
#[derive(Clone)]
pub struct Activity(Arc<Mutex<State>>);

/// Keeps a connection from counting as idle, until it is dropped.
pub struct RequestGuard(Activity);

impl Drop for RequestGuard {
    fn drop(&mut self) {
        let mut state = self.0.0.lock();
        state.requests -= 1;
        state.idle_since = Instant::now();
    }
}

impl Activity {
    pub fn new() -> Self {
        let now = Instant::now();
        Self(Arc::new(Mutex::new(State {
            headers_since: Some(now),
            requests: 0,
            idle_since: now,
            blocked_since: None,
        })))
    }

    pub fn begin_headers(&self) {
        self.0.lock().headers_since.get_or_insert_with(Instant::now);
    }

    /// The same, for HTTP/1.1, where bytes that arrive during a request are its body.
    pub fn begin_headers_if_idle(&self) {
        let mut state = self.0.lock();
        if state.requests == 0 {
            state.headers_since.get_or_insert_with(Instant::now);
        }
    }

    pub fn end_headers(&self) {
        self.0.lock().headers_since = None;
    }

    pub fn begin_request(&self) -> RequestGuard {
        self.0.lock().requests += 1;
        RequestGuard(self.clone())
    }

    pub fn restart_idle_time(&self) {
        self.0.lock().idle_since = Instant::now();
    }

    pub fn note_write(&self, is_blocked: bool) {
        let mut state = self.0.lock();
        if is_blocked {
            state.blocked_since.get_or_insert_with(Instant::now);
        } else if state.blocked_since.take().is_some() {
            state.idle_since = Instant::now();
        }
    }

    /// Completes once the caller has taken too long.
    pub async fn timed_out(&self, timeouts: Timeouts) -> Timeout {
        // No deadline that is set during a sleep this short can pass before it ends, so nothing needs to wake it.
        let longest_sleep = timeouts.headers.min(timeouts.idle).min(timeouts.send);
        loop {
            let now = Instant::now();
            let left = match self.deadline(timeouts) {
                Some((deadline, timeout)) if deadline <= now => return timeout,
                Some((deadline, _)) => deadline - now,
                None => longest_sleep,
            };
            tokio::time::sleep(left.min(longest_sleep)).await;
        }
    }

    fn deadline(&self, timeouts: Timeouts) -> Option<(Instant, Timeout)> {
        let state = self.0.lock();
        match (state.blocked_since, state.headers_since) {
            (Some(since), _) => Some((since + timeouts.send, Timeout::Send)),
            (None, Some(since)) => Some((since + timeouts.headers, Timeout::Headers)),
            (None, None) => (state.requests == 0).then(|| (state.idle_since + timeouts.idle, Timeout::Idle)),
        }
    }
}
