//! `/v1/packs`: many levels, streamed as they are made.

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::problem::Problem;
use super::request::{Document, NoQuery};
use super::unions::AnyJob;
use super::{App, events};
use crate::level::{Error, Result, input};
use crate::service::Pack;
use crate::wfc::Progress;

const NDJSON: &str = "application/x-ndjson";

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct PackRequest {
    /// Its limits hold for each level.
    #[schema(value_type = AnyJob)]
    job: Value,
    #[schema(minimum = 1, example = 10)]
    count: usize,
}

/// Make a pack of levels
///
/// One level a line, no two alike even when turned or mirrored. If the pack cannot be finished,
/// its last line is a problem document with `delivered` and `requested`.
#[utoipa::path(
    post, path = "/v1/packs", tag = "levels", request_body = PackRequest,
    responses((status = 200, description = "The levels, each a line of JSON", body = String, content_type = NDJSON))
)]
pub async fn post_pack(
    State(service): State<App>,
    _: NoQuery,
    headers: HeaderMap,
    Document(request): Document,
) -> Result<Response> {
    let PackRequest { job, count } = input::read(&request)?;
    let mut pack = Pack::new(&service.registry, &service.settings, job, count)?;
    // The first level is made before the headers go, so a job that cannot work gets its own status.
    let first = service.next_in_pack(&mut pack).await?;
    // The rest are made as the caller reads, so a slow reader holds no worker.
    let rest = stream::unfold(Some((service, pack)), async |state| {
        let (service, mut pack) = state?;
        match service.next_in_pack(&mut pack).await {
            Ok(level) => Some((Ok(level?), Some((service, pack)))),
            Err(error) => Some((Err(last_line(error, &pack)), None)),
        }
    });
    let outcomes = stream::iter(first.map(Ok)).chain(rest);
    if events::are_wanted(&headers) {
        return Ok(events::respond(outcomes.zip(stream::iter(1..)).flat_map(move |(outcome, done)| {
            let progress = Progress { steps: Some((done, count as u64)), ..Progress::default() };
            stream::iter(match outcome {
                Ok(level) => vec![events::progress(progress), events::level(&level)],
                Err(problem) => vec![events::problem(&problem)],
            })
        })));
    }
    let lines = outcomes
        .map(|outcome| Ok::<Bytes, Infallible>(outcome.unwrap_or_else(|problem| format!("{problem}\n").into())));
    Ok(([(header::CONTENT_TYPE, NDJSON), (header::CACHE_CONTROL, "no-store")], Body::from_stream(lines))
        .into_response())
}

fn last_line(error: Error, pack: &Pack) -> Value {
    let mut problem = json!(Problem::from(error));
    problem["delivered"] = pack.delivered().into();
    problem["requested"] = pack.count.into();
    problem
}
