//! Server-sent events: `progress` while a job runs, then its `level` or its `problem`.

use std::convert::Infallible;
use std::time::Duration;

use axum::http::{HeaderMap, HeaderName, StatusCode, header};
use axum::response::sse::Event;
use axum::response::{IntoResponse, Response, Sse};
use futures_util::{Stream, StreamExt, stream};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::problem::Problem;
use crate::level::{Error, Format, Result};
use crate::service::{Served, Watcher};
use crate::wfc::Progress;

pub const MEDIA_TYPE: &str = "text/event-stream";
pub const LAST_EVENT_ID: HeaderName = HeaderName::from_static("last-event-id");
/// A job with no news still shows that it is alive, so that no proxy closes the stream.
pub const QUIET_TIME: Duration = Duration::from_millis(1500);

/// The id of a stream's last event.
const END: &str = "end";

/// A browser's `EventSource` reconnects when a stream ends, and names the last id that it had. A 204 stops it.
pub fn reply_if_ended(headers: &HeaderMap) -> Option<Response> {
    let has_ended = headers.get(LAST_EVENT_ID).is_some_and(|id| id == END);
    has_ended.then(|| (StatusCode::NO_CONTENT, [(header::CACHE_CONTROL, "no-store")]).into_response())
}

pub fn progress(Progress { backtracks, steps, preview }: Progress) -> Event {
    #[derive(Serialize)]
    struct Data {
        backtracks: u64,
        done: Option<u64>,
        total: Option<u64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        preview: Option<Box<RawValue>>,
    }
    let (done, total) = steps.unzip();
    let preview = preview.and_then(|json| RawValue::from_string(json).ok());
    Event::default().event("progress").data(json!(Data { backtracks, done, total, preview }).to_string())
}

pub fn level(body: &[u8], is_last: bool) -> Event {
    let event = Event::default().event("level");
    let event = if is_last { event.id(END) } else { event };
    event.data(String::from_utf8_lossy(body).trim_end_matches('\n'))
}

pub fn problem(problem: &Value) -> Event {
    Event::default().event("problem").id(END).data(problem.to_string())
}

pub fn respond(events: impl Stream<Item = Event> + Send + 'static) -> Response {
    // nginx holds a response back unless it is told not to.
    let headers = [("cache-control", "no-store"), ("x-accel-buffering", "no")];
    (headers, Sse::new(events.map(Ok::<_, Infallible>))).into_response()
}

/// The stream owns `work`, so hanging up stops it.
pub fn follow(
    mut watcher: Watcher,
    format: Format,
    work: impl Future<Output = Result<Served>> + Send + 'static,
) -> Result<Response> {
    if format.is_binary() {
        return Err(Error::invalid(
            "format",
            "an event holds only text; ask for `svg`, or leave out the Accept header",
        ));
    }
    let first = progress(watcher.latest());
    let rest = stream::unfold(Some((watcher, Box::pin(work))), async |state| {
        let (mut watcher, mut work) = state?;
        Some(tokio::select! {
            biased;
            outcome = &mut work => match outcome {
                Ok(served) => (level(&served.entry.body, true), None),
                Err(error) => (problem(&json!(Problem::from(error))), None),
            },
            _ = tokio::time::timeout(QUIET_TIME, watcher.changed()) => (progress(watcher.latest()), Some((watcher, work))),
        })
    });
    Ok(respond(stream::iter([first]).chain(rest)))
}
