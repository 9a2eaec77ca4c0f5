//! `/v1/solve`, `/v1/check` and `/v1/hint`: questions about a board that is sent in.

use axum::Json;
use axum::extract::State;
use serde_json::Value;

use super::App;
use super::request::{Document, NoQuery};
use super::unions::{AnyHint, AnySolved, CheckRequest, HintRequest, SolveRequest};
use crate::level::Result;
use crate::registry::{Checked, Question};

/// Solve and grade a board
#[utoipa::path(
    post, path = "/v1/solve", tag = "boards", request_body = SolveRequest,
    responses((status = 200, description = "How many solutions there are, and one of them", body = AnySolved))
)]
pub async fn solve(State(service): State<App>, _: NoQuery, Document(request): Document) -> Result<Json<Value>> {
    service.answer(Question::Solve, &request).await.map(Json)
}

/// Check an answer by the rules
#[utoipa::path(
    post, path = "/v1/check", tag = "boards", request_body = CheckRequest,
    responses((status = 200, description = "The verdict", body = Checked))
)]
pub async fn check(State(service): State<App>, _: NoQuery, Document(request): Document) -> Result<Json<Value>> {
    service.answer(Question::Check, &request).await.map(Json)
}

/// Get a hint
#[utoipa::path(
    post, path = "/v1/hint", tag = "boards", request_body = HintRequest,
    responses((status = 200, description = "The first mistake, or the next step and its reason", body = AnyHint))
)]
pub async fn hint(State(service): State<App>, _: NoQuery, Document(request): Document) -> Result<Json<Value>> {
    service.answer(Question::Hint, &request).await.map(Json)
}
