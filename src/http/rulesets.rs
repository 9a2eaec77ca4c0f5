//! `/v1/rulesets`: what can be asked for.

use axum::Json;
use axum::extract::{Path, State};
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use super::request::Query;
use crate::family::Description;
use crate::level::{Code, Error, Result, input};

#[derive(Serialize, ToSchema)]
pub struct RulesetList {
    rulesets: Vec<Description>,
}

/// List the rulesets
#[utoipa::path(get, path = "/v1/rulesets", tag = "rulesets", responses((status = 200, description = "Every ruleset", body = RulesetList)))]
pub async fn list_rulesets(State(service): State<App>) -> Result<Json<RulesetList>> {
    let rulesets = service.registry.names().map(|name| service.registry.describe(name, None));
    Ok(Json(RulesetList { rulesets: rulesets.collect::<Result<_>>()? }))
}

/// Describe one ruleset
#[utoipa::path(
    get, path = "/v1/rulesets/{name}", tag = "rulesets",
    params(
        ("name" = String, Path, example = "flow"),
        ("revision" = Option<u32>, Query, nullable = false, description = "Left out, the one that a job tries first"),
    ),
    responses((status = 200, description = "The ruleset", body = Description))
)]
pub async fn get_ruleset(
    State(service): State<App>,
    Path(name): Path<String>,
    Query(query): Query,
) -> Result<Json<Description>> {
    service.registry.revisions(&name).map_err(|error| Error::new(Code::NotFound, error.detail))?;
    let revision = input::field(&query, "revision").map(|revision| input::read_field("revision", revision));
    service.registry.describe(&name, revision.transpose()?).map(Json)
}
