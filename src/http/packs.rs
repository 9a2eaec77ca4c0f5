//! `/v1/packs`: many levels, streamed as they are made.

use std::convert::Infallible;
use std::pin::Pin;

use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use futures_util::{Stream, StreamExt, stream};
use serde_json::{Value, json};
use tokio::time::timeout;
use utoipa::ToSchema;

use super::presentation::Presentation;
use super::problem::Problem;
use super::request::QueryAndBody;
use super::unions::AnyJob;
use super::{App, events};
use crate::formats;
use crate::level::{Error, Format, Result, input};
use crate::service::{PackOrder, PackStep, PackStream};
use crate::wfc::Progress;

const NDJSON: &str = "application/x-ndjson";

/// Give `count` or `stages`, not both.
#[derive(ToSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "it only describes the body")]
pub struct PackRequest {
    /// Its limits hold for each level.
    job: AnyJob,
    #[schema(minimum = 1, example = 10)]
    count: Option<usize>,
    /// In place of `count`. Each level then also has `stage` and `place`, both counted from 0.
    #[schema(min_items = 1, max_items = 1000)]
    stages: Option<Vec<PackStage>>,
    order: Option<PackOrder>,
}

/// Stands for [`stage_schema`].
#[derive(ToSchema)]
pub struct PackStage {}

/// A stage has a `count`, and any fields of the schema `job`.
pub fn stage_schema(job: &Value) -> Value {
    let mut stage = job.clone();
    stage["description"] = "Some levels of a pack. Its fields replace those of the pack's `job`, but `options`, \
                            `weights` and `limits` are merged by key."
        .into();
    stage["required"] = json!(["count"]);
    stage["properties"]["count"] = json!({"type": "integer", "minimum": 1, "example": 10});
    stage["properties"]["options"] = json!({"type": "object"});
    stage["properties"]["seed"]["description"] = "Left out, the job's seed and the stage's index.".into();
    stage
}

/// Make a pack of levels
///
/// One level a line, no two alike even when turned or mirrored. If the pack cannot be finished,
/// its last line is a problem document with `delivered` and `requested`.
///
/// `stages` make a campaign, and `order: "rising"` sorts each stage by score.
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
    let planned = service.accept_pack(request).await?;
    let reply = presentation.choose_among(&[Format::Json], planned.first_ruleset(), &headers)?;
    if reply.format.is_binary() || reply.format.needs_own_file() && !reply.as_events {
        let detail = format!(
            "levels in {} cannot share one reply; leave `format` out, and post each level's `job` to /v1/levels",
            reply.format
        );
        return Err(Error::invalid("format", detail));
    }
    let pack = planned.start(reply.format, reply.view)?;
    let count = pack.count;
    let mut steps = steps(PackStream::new(service, pack)).boxed().peekable();
    // The first level is made before the headers go, so a job that cannot work gets its own status. A caller who
    // watches for events is not kept waiting long for that.
    let first = Pin::new(&mut steps).peek();
    let first = if reply.as_events { timeout(events::QUIET_TIME, first).await.ok().flatten() } else { first.await };
    if let Some(Err(error)) = first {
        return Err(error.clone());
    }
    let is_late = first.is_none();
    Ok(if reply.as_events { as_events(steps, count, is_late) } else { as_collection(steps, count, reply.format) })
}

/// Levels are begun as the caller reads, so a slow reader holds no worker for long.
fn steps(pack: PackStream) -> impl Stream<Item = Result<PackStep>> {
    stream::unfold(pack, |mut pack| async move { Some((pack.next_step().await?, pack)) })
}

fn as_collection(
    steps: impl Stream<Item = Result<PackStep>> + Send + 'static,
    count: usize,
    format: Format,
) -> Response {
    let outcomes = steps.filter_map(|step| {
        std::future::ready(match step {
            Ok(PackStep::Made(_)) => None,
            Ok(PackStep::Level(level)) => Some(Ok(level)),
            Err(error) => Some(Err(error)),
        })
    });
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

/// `progress` comes as each level is made, and whenever one takes long. The first already has, if it `is_late`.
fn as_events(
    steps: impl Stream<Item = Result<PackStep>> + Unpin + Send + 'static,
    count: usize,
    is_late: bool,
) -> Response {
    let progress = move |done: usize| {
        events::progress(Progress { steps: Some((done as u64, count as u64)), ..Progress::default() })
    };
    let rest = stream::unfold((steps, 0, 0), move |(mut steps, mut made, mut delivered)| async move {
        let event = match timeout(events::QUIET_TIME, steps.next()).await {
            Err(_) => progress(made),
            Ok(None) => return None,
            Ok(Some(Err(error))) => events::problem(&closing_problem(error, delivered, count)),
            Ok(Some(Ok(PackStep::Made(now_made)))) => {
                made = now_made;
                progress(made)
            }
            Ok(Some(Ok(PackStep::Level(level)))) => {
                delivered += 1;
                events::level(&level, delivered == count)
            }
        };
        Some((event, (steps, made, delivered)))
    });
    events::respond(stream::iter(is_late.then(|| progress(0))).chain(rest))
}

fn closing_problem(error: Error, delivered: usize, requested: usize) -> Value {
    let mut problem = json!(Problem::from(error));
    problem["delivered"] = delivered.into();
    problem["requested"] = requested.into();
    problem
}
