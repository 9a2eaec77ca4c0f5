//! `/v1/packs`: many levels, streamed as they are made.

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::App;
use super::problem::Problem;
use super::request::{Document, NoQuery};
use super::unions::{AnyJob, AnyLevel};
use crate::level::{Error, Result, input};
use crate::service::Pack;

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
    responses((status = 200, description = "The levels", body = AnyLevel, content_type = NDJSON))
)]
pub async fn post_pack(State(service): State<App>, _: NoQuery, Document(request): Document) -> Result<Response> {
    let PackRequest { job, count } = input::read(&request)?;
    let mut pack = Pack::new(&service.registry, &service.settings, job, count)?;
    // The first level is made before the headers go, so a job that cannot work gets its own status.
    let first = service.next_in_pack(&mut pack).await?;
    // The rest are made as the caller reads, so a slow reader holds no worker.
    let rest = stream::unfold(Some((service, pack)), async |state| {
        let (service, mut pack) = state?;
        match service.next_in_pack(&mut pack).await {
            Ok(level) => Some((level?, Some((service, pack)))),
            Err(error) => Some((last_line(error, &pack), None)),
        }
    });
    let lines = stream::iter(first).chain(rest).map(Ok::<_, Infallible>);
    Ok(([(header::CONTENT_TYPE, NDJSON), (header::CACHE_CONTROL, "no-store")], Body::from_stream(lines))
        .into_response())
}

fn last_line(error: Error, pack: &Pack) -> Bytes {
    let mut problem = json!(Problem::from(error));
    (problem["delivered"], problem["requested"]) = (pack.delivered().into(), pack.count.into());
    format!("{problem}\n").into()
}
