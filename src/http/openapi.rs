//! The OpenAPI document: utoipa's account of the routes, completed with each family's types.

use axum::Router;
use axum::http::header;
use axum::routing::get;
use bytes::Bytes;
use serde_json::{Value, json};
use utoipa::openapi::OpenApi;
use utoipa::{IntoParams, IntoResponses};
use utoipa_swagger_ui::{Config, SwaggerUi};

use super::App;
use super::problem::{self, Problem};
use super::unions::{self, AnyLevel, reference};
use crate::level::{Code, Difficulty, Error, Format};
use crate::registry::Registry;
use crate::wfc::Stop;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "it only describes the query")]
pub struct JobQuery {
    #[param(example = "flow")]
    ruleset: String,
    #[param(nullable = false)]
    revision: Option<u32>,
    /// `9` or `9x7`.
    #[param(nullable = false, example = "9")]
    size: Option<String>,
    #[param(nullable = false, example = "42")]
    seed: Option<String>,
    #[param(nullable = false)]
    difficulty: Option<Difficulty>,
    #[param(nullable = false)]
    unique: Option<bool>,
}

#[derive(IntoResponses)]
#[expect(dead_code, reason = "it only describes the responses")]
pub enum LevelResponses {
    /// The level
    #[response(status = 200, headers(
        ("ETag" = String),
        ("X-Cache" = String, description = "`miss` if this request ran the job, else `hit`"),
        ("Server-Timing" = String, description = "`generate;dur=MS`"),
    ))]
    Level(AnyLevel),
    /// The level is the one named in If-None-Match
    #[response(status = 304)]
    NotModified,
}

pub fn routes(spec: &OpenApi, registry: &Registry) -> Router<App> {
    let document = Bytes::from(format!("{:#}\n", document(spec, registry)));
    // The validator would send the document to another host.
    let swagger = SwaggerUi::new("/docs").config(Config::new(["/openapi.json"]).validator_url("none"));
    Router::new()
        .route("/openapi.json", get(async move || ([(header::CONTENT_TYPE, "application/json")], document)))
        .merge(swagger)
}

fn document(spec: &OpenApi, registry: &Registry) -> Value {
    let mut document = json!(spec);
    document["info"] = json!({
        "title": env!("CARGO_PKG_NAME"),
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "license": {"name": "MIT", "identifier": "MIT"},
    });
    document["components"]["securitySchemes"] = json!({"key": {"type": "http", "scheme": "bearer", "description": "Needed on /v1 if the server has keys. A player key opens only daily puzzles, checks and hints."}});
    document["security"] = json!([{}, {"key": []}]);
    unions::add_to(&mut document["components"]["schemas"], registry);
    let objects = json!({"type": "array", "items": {"type": "object"}});
    document["components"]["schemas"]["TiledMap"] = json!({
        "type": "object",
        "description": "What `format=tiled` gives: a map in the Tiled editor's JSON format.",
        "required": ["tiledversion", "layers", "tilesets"],
        "properties": {"tiledversion": {"type": "string"}, "layers": objects, "tilesets": objects},
    });
    for (name, error) in examples() {
        let content = json!({problem::MEDIA_TYPE: {"schema": reference("Problem"), "example": Problem::from(error)}});
        document["components"]["responses"][name] = json!({"description": name.replace('_', " "), "content": content});
    }
    let problem = |name| json!({"$ref": format!("#/components/responses/{name}")});
    let paths = document["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut());
    for operation in paths.filter_map(Value::as_object_mut).flat_map(|methods| methods.values_mut()) {
        let runs_a_job = matches!(operation["tags"][0].as_str(), Some("levels" | "boards"));
        let responses = &mut operation["responses"];
        for (name, error) in examples().into_iter().filter(|(_, error)| runs_a_job && error.code != Code::NotFound) {
            responses[problem::status_of(error.code).as_str()] = problem(name);
        }
        responses["default"] = problem("Any_other_problem");
        let content = &mut responses["200"]["content"];
        if let Some(file) = content.get_mut("application/octet-stream") {
            file["schema"] = json!({"type": "string", "format": "binary"});
            content[Format::Json.media_type()] = json!({});
        } else if responses.get("304").is_some() {
            let schema = &mut responses["200"]["content"][Format::Json.media_type()]["schema"];
            *schema = json!({"oneOf": [schema.take(), reference("TiledMap")]});
            responses["204"] = json!({"description": "An event stream has already ended, by its Last-Event-ID"});
        } else {
            continue;
        }
        responses["200"]["content"][super::events::MEDIA_TYPE] = json!({});
        for format in Format::ALL.into_iter().filter(|&format| format.media_type() != Format::Json.media_type()) {
            let media_type = format.media_type().split(';').next().unwrap_or_default();
            // A file's schema must stay, though `vox` has its media type.
            let described = &mut responses["200"]["content"][media_type];
            if described.is_null() {
                *described = json!({});
            }
        }
    }
    document
}

fn examples() -> [(&'static str, Error); 7] {
    [
        ("Invalid_request", Error::unknown("ruleset", "flwo", ["flow"]).at("ruleset")),
        ("Forbidden", Error::new(Code::Forbidden, "a player key opens no solution; leave `include` out").at("include")),
        (
            "Rate_limited",
            Error::new(Code::RateLimited, "each caller's requests are limited to 5 a second; try again in 1 s"),
        ),
        ("No_level", Stop::BacktrackLimit.into()),
        ("Overloaded", Error::overloaded()),
        ("Timeout", Stop::Timeout.into()),
        ("Any_other_problem", Error::new(Code::NotFound, "there is no such route; /docs lists them")),
    ]
}
