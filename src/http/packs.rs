//! `/v1/packs`: many levels, streamed as they are made.

use std::convert::Infallible;
use std::pin::Pin;

use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use futures_util::{Stream, StreamExt, stream};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::time::timeout;
use utoipa::ToSchema;

use super::presentation::{Presentation, Reply};
use super::problem::Problem;
use super::request::QueryAndBody;
use super::unions::AnyJob;
use super::{App, events};
use crate::formats;
use crate::level::{Error, Format, Result, input};
use crate::service::PackStream;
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
///
/// `format=text` and `format=xsb` give a collection instead, in which that line is a `;` comment.
#[utoipa::path(
    post, path = "/v1/packs", tag = "levels", params(Presentation), request_body = PackRequest,
    responses((status = 200, description = "The levels, each a line of JSON unless `format` says otherwise",
        content((String = NDJSON), (String = "text/plain"), (String = "text/uri-list"), (String = "text/event-stream"))))
)]
pub async fn post_pack(
    State(service): State<App>,
    headers: HeaderMap,
    QueryAndBody(query, request): QueryAndBody,
) -> Result<Response> {
    let presentation: Presentation = input::read(&query)?;
    let read = |request: &Value| input::read(request).map(|PackRequest { job, count }| (job, count));
    let pack = service.accept_pack(request, read).await?;
    let reply = presentation.choose_among(&[Format::Json], &pack.ruleset, &headers)?;
    if reply.format == Format::Png || reply.format == Format::Svg && !reply.as_events {
        let detail = "pictures cannot share one reply; leave `format` out, and post each level's `job` to /v1/levels for its picture";
        return Err(Error::invalid("format", detail));
    }
    let count = pack.count;
    let mut outcomes = outcomes(service, pack, reply).boxed().peekable();
    // The first level is made before the headers go, so a job that cannot work gets its own status. A caller who
    // watches for events is not kept waiting long for that.
    let first = Pin::new(&mut outcomes).peek();
    let first = if reply.as_events { timeout(events::QUIET_TIME, first).await.ok().flatten() } else { first.await };
    if let Some(Err(error)) = first {
        return Err(error.clone());
    }
    let is_late = first.is_none();
    Ok(if reply.as_events { as_events(outcomes, count, is_late) } else { as_collection(outcomes, count, reply.format) })
}

/// Each level, up to the first error. They are made as the caller reads, so a slow reader holds no worker.
fn outcomes(service: App, pack: PackStream, reply: Reply) -> impl Stream<Item = Result<Bytes>> {
    stream::unfold(Some((service, pack)), move |state| async move {
        let (service, mut pack) = state?;
        let outcome = service.next_in_pack(&mut pack, reply.format, reply.view).await;
        let has_more = outcome.is_ok() && pack.delivered < pack.count;
        Some((outcome, has_more.then_some((service, pack))))
    })
}

fn as_collection(
    outcomes: impl Stream<Item = Result<Bytes>> + Send + 'static,
    count: usize,
    format: Format,
) -> Response {
    let is_json = format.media_type() == Format::Json.media_type();
    let entries = outcomes.enumerate().map(move |(delivered, outcome)| match outcome {
        Ok(level) if is_json => level,
        Ok(level) => formats::collection_entry(format, delivered + 1, &level).into(),
        Err(error) => {
            let opening = match format {
                _ if is_json => "",
                Format::Puzzlink => "# ",
                _ => "\n; ",
            };
            format!("{opening}{}\n", closing_problem(error, delivered, count)).into()
        }
    });
    let headers = [
        (header::CONTENT_TYPE, if is_json { NDJSON } else { format.media_type() }),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (headers, Body::from_stream(entries.map(Ok::<Bytes, Infallible>))).into_response()
}

/// `progress` comes with each level and whenever one takes long. The first already has, if it `is_late`.
fn as_events(
    outcomes: impl Stream<Item = Result<Bytes>> + Unpin + Send + 'static,
    count: usize,
    is_late: bool,
) -> Response {
    let progress = move |done: usize| {
        events::progress(Progress { steps: Some((done as u64, count as u64)), ..Progress::default() })
    };
    let batches = stream::unfold((outcomes, 0), move |(mut outcomes, mut done)| async move {
        let batch = match timeout(events::QUIET_TIME, outcomes.next()).await {
            Err(_) => vec![progress(done)],
            Ok(None) => return None,
            Ok(Some(Err(error))) => vec![events::problem(&closing_problem(error, done, count))],
            Ok(Some(Ok(level))) => {
                done += 1;
                vec![progress(done), events::level(&level, done == count)]
            }
        };
        Some((batch, (outcomes, done)))
    });
    events::respond(stream::iter(is_late.then(|| progress(0))).chain(batches.flat_map(stream::iter)))
}

fn closing_problem(error: Error, delivered: usize, requested: usize) -> Value {
    let mut problem = json!(Problem::from(error));
    problem["delivered"] = delivered.into();
    problem["requested"] = requested.into();
    problem
}
