//! `/v1/rulesets`: what can be asked for.

use axum::Json;
use axum::extract::{Path, State};
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use crate::family::Description;
use crate::level::{Code, Error, Result};

#[derive(Serialize, ToSchema)]
pub struct RulesetList {
    rulesets: Vec<Description>,
}

/// List the rulesets
#[utoipa::path(get, path = "/v1/rulesets", tag = "rulesets", responses((status = 200, description = "Every ruleset", body = RulesetList)))]
pub async fn list_rulesets(State(service): State<App>) -> Json<RulesetList> {
    Json(RulesetList { rulesets: service.registry.iter().map(|ruleset| ruleset.description.clone()).collect() })
}

/// Describe one ruleset
#[utoipa::path(
    get, path = "/v1/rulesets/{name}", tag = "rulesets", params(("name" = String, Path, example = "flow")),
    responses((status = 200, description = "The ruleset", body = Description))
)]
pub async fn get_ruleset(State(service): State<App>, Path(name): Path<String>) -> Result<Json<Description>> {
    let ruleset = service.registry.get(&name).map_err(|error| Error::new(Code::NotFound, error.detail))?;
    Ok(Json(ruleset.description.clone()))
}
