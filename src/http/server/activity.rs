//! Follows what a connection is waiting for, and says when the caller has taken too long.
//!
//! hyper has one timer, for headers and idleness alike, and none for a caller who stops reading.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

use crate::service::Settings;

#[derive(Clone, Copy)]
pub struct Timeouts {
    headers: Duration,
    idle: Duration,
    send: Duration,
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

#[derive(Clone, Copy)]
enum Phase {
    Headers {
        since: Instant,
    },
    /// A request has its own limits.
    Request,
    Idle {
        since: Instant,
    },
}

struct State {
    phase: Phase,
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
        self.0.0.lock().phase = Phase::Idle { since: Instant::now() };
    }
}

impl Activity {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(State { phase: Phase::Headers { since: Instant::now() }, blocked_since: None })))
    }

    pub fn begin_request(&self) -> RequestGuard {
        self.0.lock().phase = Phase::Request;
        RequestGuard(self.clone())
    }

    /// Completes once the caller has taken too long.
    pub async fn timed_out(&self, timeouts: Timeouts) {
        // No deadline that is set during a sleep this short can pass before it ends, so nothing needs to wake it.
        let longest_sleep = timeouts.headers.min(timeouts.idle).min(timeouts.send);
        loop {
            let left = self.deadline(timeouts).map_or(longest_sleep, |at| at.saturating_duration_since(Instant::now()));
            if left.is_zero() {
                return;
            }
            tokio::time::sleep(left.min(longest_sleep)).await;
        }
    }

    fn deadline(&self, timeouts: Timeouts) -> Option<Instant> {
        let state = self.0.lock();
        match (state.blocked_since, state.phase) {
            (Some(since), _) => Some(since + timeouts.send),
            (None, Phase::Headers { since }) => Some(since + timeouts.headers),
            (None, Phase::Idle { since }) => Some(since + timeouts.idle),
            (None, Phase::Request) => None,
        }
    }

    fn note_read(&self) {
        let mut state = self.0.lock();
        if let Phase::Idle { .. } = state.phase {
            state.phase = Phase::Headers { since: Instant::now() };
        }
    }

    fn note_write<T>(&self, outcome: Poll<T>) -> Poll<T> {
        let mut state = self.0.lock();
        if outcome.is_pending() {
            state.blocked_since.get_or_insert_with(Instant::now);
        } else if state.blocked_since.take().is_some()
            && let Phase::Idle { since } = &mut state.phase
        {
            *since = Instant::now();
        }
        outcome
    }
}

/// A socket that reports its reads and writes.
pub struct WatchedStream {
    pub stream: TcpStream,
    pub activity: Activity,
}

impl AsyncRead for WatchedStream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let outcome = Pin::new(&mut self.stream).poll_read(context, buffer);
        if outcome.is_ready() {
            self.activity.note_read();
        }
        outcome
    }
}

impl AsyncWrite for WatchedStream {
    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[io::IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let outcome = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        self.activity.note_write(outcome)
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
