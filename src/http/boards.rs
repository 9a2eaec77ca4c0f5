//! `/v1/solve`, `/v1/check` and `/v1/hint`: questions about a board that is sent in, or about a day's.

use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, Response};

use super::App;
use super::request::BodyOnly;
use super::unions::{AnyHint, AnySolved, CheckRequest, HintRequest, SolveRequest};
use crate::level::Result;
use crate::registry::{Checked, Question};
use crate::service::{Role, Submission};

/// Solve and grade a board
#[utoipa::path(
    post, path = "/v1/solve", tag = "boards", request_body = SolveRequest,
    responses((status = 200, description = "How many solutions there are, and one of them", body = AnySolved))
)]
pub async fn solve(State(service): State<App>, role: Role, BodyOnly(request): BodyOnly) -> Result<Response> {
    answer(&service, role, Question::Solve, request).await
}

/// Check an answer by the rules
///
/// For a daily puzzle, send `channel` and `date` in place of `ruleset` and `board`.
#[utoipa::path(
    post, path = "/v1/check", tag = "boards", request_body = CheckRequest,
    responses((status = 200, description = "The verdict", body = Checked))
)]
pub async fn check(State(service): State<App>, role: Role, BodyOnly(request): BodyOnly) -> Result<Response> {
    answer(&service, role, Question::Check, request).await
}

/// Get a hint
///
/// For a daily puzzle, send `channel` and `date` in place of `ruleset` and `board`.
#[utoipa::path(
    post, path = "/v1/hint", tag = "boards", request_body = HintRequest,
    responses((status = 200, description = "The first mistake, or the next step and its reason", body = AnyHint))
)]
pub async fn hint(State(service): State<App>, role: Role, BodyOnly(request): BodyOnly) -> Result<Response> {
    answer(&service, role, Question::Hint, request).await
}

async fn answer(service: &App, role: Role, question: Question, request: Submission) -> Result<Response> {
    let reply = service.answer(question, request, role).await?;
    Ok(([(header::CONTENT_TYPE, "application/json")], reply).into_response())
}
