//! What every request gets: an id, a log line, metrics, and a problem document if it fails.

use std::panic::AssertUnwindSafe;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderName, HeaderValue, Method, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::FutureExt;
use rand::RngExt;

use super::App;
use super::problem::ensure_problem;
use super::repeats::Repeatable;
use super::trace::trace_id;
use crate::level::Error;

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
/// nginx's status for a caller who hung up before the answer.
const HUNG_UP: u16 = 499;

/// Logs and counts a request when it is dropped, so that one whose caller hung up is seen too.
pub struct Record {
    service: App,
    id: HeaderValue,
    trace_id: Option<String>,
    method: Method,
    uri: Uri,
    route: Option<MatchedPath>,
    started: Instant,
    status: u16,
}

impl Record {
    pub fn begin(service: App, request: &Request, route: Option<MatchedPath>) -> Self {
        Self {
            service,
            id: request_id(request),
            trace_id: trace_id(request.headers()).map(str::to_owned),
            method: request.method().clone(),
            uri: request.uri().clone(),
            route,
            started: Instant::now(),
            status: HUNG_UP,
        }
    }

    pub fn finish(mut self, mut response: Response) -> Response {
        response.headers_mut().insert(REQUEST_ID, self.id.clone());
        response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
        self.status = response.status().as_u16();
        response
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        let route = self.route.as_ref().map_or("unmatched", MatchedPath::as_str);
        let took = self.started.elapsed();
        self.service.metrics.record_request(route, self.status, took);
        let request_id = self.id.to_str().unwrap_or_default();
        let trace_id = self.trace_id.as_deref();
        let method = self.method.as_str();
        let status = self.status;
        let path = self.uri.path();
        let duration_us = took.as_micros() as u64;
        if status == 200 && matches!(route, "/healthz" | "/readyz" | "/metrics") {
            tracing::debug!(request_id, trace_id, method, path, status, duration_us, "request");
        } else {
            tracing::info!(request_id, trace_id, method, path, status, duration_us, "request");
        }
    }
}

/// The caller's own id if it is plain enough to echo and log, or a new one.
fn request_id(request: &Request) -> HeaderValue {
    let is_plain = |id: &&HeaderValue| {
        (1..=128).contains(&id.len())
            && id.as_bytes().iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_.:=".contains(byte))
    };
    let new = || HeaderValue::try_from(format!("{:016x}", rand::rng().random::<u64>())).expect("hex is a valid header");
    request.headers().get(REQUEST_ID).filter(is_plain).cloned().unwrap_or_else(new)
}

pub async fn observe(State(service): State<App>, request: Request, next: Next) -> Response {
    let record = Record::begin(service, &request, request.extensions().get().cloned());
    let work = record.service.unless_stopped(next.run(request).map(Ok));
    let answered = AssertUnwindSafe(work.map(IntoResponse::into_response)).catch_unwind().await;
    let mut response = answered.map_or_else(|_| Error::internal("the request failed").into_response(), ensure_problem);
    // A repeat is counted under the same route.
    if let Some(route) = record.route.as_ref().filter(|_| response.extensions().get::<Repeatable>().is_some()) {
        response.extensions_mut().insert(route.clone());
    }
    record.finish(response)
}
