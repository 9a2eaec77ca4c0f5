//! `/v1/levels/file` and `/v1/daily/{channel}/file`: the same replies as without `/file`, described as plain bytes.
//!
//! A generated client reads all of an operation's replies in one way, which for the other routes is as JSON.

use axum::extract::{Path, State};
use axum::http::HeaderMap;
use axum::response::Response;

use super::daily::{self, DailyQuery};
use super::presentation::Presentation;
use super::request::{Query, QueryAndBody};
use super::unions::AnyJob;
use super::{App, levels};
use crate::level::Result;
use crate::service::Role;

/// Make a level, as a file
///
/// Use this from a generated client for any `format` but JSON.
#[utoipa::path(
    post, path = "/v1/levels/file", tag = "levels", params(Presentation), request_body = AnyJob,
    responses((status = 200, description = "The level in `format`", content_type = "application/octet-stream"))
)]
pub async fn post_level_file(service: State<App>, headers: HeaderMap, job: QueryAndBody) -> Result<Response> {
    levels::post_level(service, headers, job).await
}

/// Get a day's puzzle, as a file
///
/// Use this from a generated client for any `format` but JSON.
#[utoipa::path(
    get, path = "/v1/daily/{channel}/file", tag = "levels",
    params(("channel" = String, Path, example = "flow"), DailyQuery, Presentation),
    responses((status = 200, description = "The day's level in `format`", content_type = "application/octet-stream"))
)]
pub async fn get_daily_file(
    service: State<App>,
    role: Role,
    channel: Path<String>,
    query: Query,
    headers: HeaderMap,
) -> Result<Response> {
    daily::get_daily(service, role, channel, query, headers).await
}
