//! `/v1/levels`: a job in, a level out.

use axum::extract::State;
use axum::http::{HeaderMap, Uri};
use axum::response::Response;

use super::openapi::{JobQuery, LevelResponses};
use super::presentation::{Freshness, Presentation, Reply, respond};
use super::request::{Query, QueryAndBody};
use super::unions::AnyJob;
use super::{App, events};
use crate::level::{Result, input};
use crate::service::Submission;

/// A job that names no revision follows the newest, which a release can change.
const UNPINNED_SECONDS: u64 = 86_400;

/// Make a level
#[utoipa::path(post, path = "/v1/levels", tag = "levels", params(Presentation), request_body = AnyJob, responses(LevelResponses))]
pub async fn post_level(
    State(service): State<App>,
    headers: HeaderMap,
    QueryAndBody(query, job): QueryAndBody,
) -> Result<Response> {
    level(&service, job, input::read(&query)?, &headers).await
}

/// Make a level, from a job in the query
///
/// Nested fields are joined with dots: `weights.straight=50`, `options.max_flows=8`,
/// `limits.timeout_ms=500`. A list is written as JSON: `options.holes=[[0,0]]`.
#[utoipa::path(get, path = "/v1/levels", tag = "levels", params(JobQuery, Presentation), responses(LevelResponses))]
pub async fn get_level(
    State(service): State<App>,
    Query(mut job): Query,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response> {
    let presentation = Presentation::take_from(&mut job)?;
    level(&service, Submission::query(uri.query().unwrap_or_default(), job), presentation, &headers).await
}

async fn level(service: &App, job: Submission, presentation: Presentation, headers: &HeaderMap) -> Result<Response> {
    if let Some(ended) = events::reply_if_ended(headers) {
        return Ok(ended);
    }
    let job = service.accept_job(job).await?;
    let Reply { format, view, as_events } = presentation.choose(&job.summary.ruleset, headers)?;
    if as_events {
        let watcher = service.watchers.watch(job.summary.key);
        let service = App::clone(service);
        return events::follow(watcher, format, async move { service.level(job, format, view).await });
    }
    let freshness = match (job.summary.has_seed, job.summary.has_revision) {
        (false, _) => Freshness::Never,
        (true, false) => Freshness::Seconds(UNPINNED_SECONDS),
        (true, true) => Freshness::Forever,
    };
    respond(service.level(job, format, view).await?, format, freshness, headers)
}
