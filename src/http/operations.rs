//! Routes for balancers and monitoring. None of them waits for the pool.

use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::IntoResponse;

use super::App;
use super::accept::Accept;
use crate::level::{Error, Result};

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const PLAIN_TEXT: &str = "text/plain; charset=utf-8";

/// Liveness
#[utoipa::path(get, path = "/healthz", tag = "operations", responses((status = 200, description = "The process answers", body = String)))]
pub async fn health() -> &'static str {
    "ok\n"
}

/// Readiness
///
/// It fails once the server has been told to stop. A full queue does not fail it, since taking
/// busy replicas away would only overload the rest.
#[utoipa::path(get, path = "/readyz", tag = "operations", responses((status = 200, description = "Send requests here", body = String)))]
pub async fn readiness(State(service): State<App>) -> Result<&'static str> {
    if service.is_draining() {
        return Err(Error::shutting_down());
    }
    Ok("ready\n")
}

/// Prometheus metrics
#[utoipa::path(
    get, path = "/metrics", tag = "operations",
    responses((status = 200, description = "Every metric", content((String = "application/openmetrics-text"), (String = "text/plain"))))
)]
pub async fn metrics(State(service): State<App>, headers: HeaderMap) -> impl IntoResponse {
    let accept = Accept::of(&headers);
    let wants_plain = accept.preference(OPEN_METRICS).is_none() && accept.preference(PLAIN_TEXT).is_some();
    let media_type = if wants_plain { PLAIN_TEXT } else { OPEN_METRICS };
    ([(header::CONTENT_TYPE, media_type), (header::CACHE_CONTROL, "no-store")], service.report_metrics())
}
