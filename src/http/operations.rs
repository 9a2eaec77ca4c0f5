//! Routes for balancers and monitoring. None of them waits for the pool.

use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;

use super::App;
use crate::level::{Error, Result};

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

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
    responses((status = 200, description = "Every metric", body = String, content_type = "application/openmetrics-text"))
)]
pub async fn metrics(State(service): State<App>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, OPEN_METRICS)], service.report_metrics())
}
