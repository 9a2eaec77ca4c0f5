//! The HTTP face of the service. It knows no game.

mod accept;
mod access;
mod boards;
mod channels;
mod compression;
mod daily;
mod events;
mod files;
mod levels;
mod observe;
mod openapi;
mod operations;
mod packs;
mod playground;
mod presentation;
mod problem;
mod repeats;
mod request;
#[cfg(test)]
mod revision_tests;
mod rulesets;
mod server;
mod trace;
mod unions;

use std::sync::Arc;

use axum::{Router, middleware};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use self::server::serve;
use crate::service::Service;

/// What the fuzz targets call.
#[cfg(any(test, fuzzing))]
pub mod parsers {
    pub use super::accept::Accept;
    pub use super::access::client_address::Proxies;
    pub use super::server::activity::Activity;
    pub use super::server::frames::{FrameScanner, PREFACE};
    pub use super::trace::trace_id;
}

type App = Arc<Service>;

fn router(service: &App, access: Arc<access::Access>) -> Router {
    let (routes, spec) = OpenApiRouter::new()
        .routes(routes!(levels::post_level, levels::get_level))
        .routes(routes!(files::post_level_file))
        .routes(routes!(files::get_daily_file))
        .routes(routes!(packs::post_pack))
        .routes(routes!(channels::list_channels))
        .routes(routes!(daily::get_daily))
        .routes(routes!(boards::solve))
        .routes(routes!(boards::check))
        .routes(routes!(boards::hint))
        .routes(routes!(rulesets::list_rulesets))
        .routes(routes!(rulesets::get_ruleset))
        .routes(routes!(operations::health))
        .routes(routes!(operations::readiness))
        .routes(routes!(operations::metrics))
        .split_for_parts();
    spec.paths.paths.keys().for_each(|route| service.metrics.add_route(route));
    let mut routes = routes.merge(openapi::routes(&spec, &service.registry)).merge(playground::routes());
    routes = routes.layer(middleware::from_fn_with_state(Arc::clone(service), compression::compress));
    // Later layers see a request first. CORS is outside the keys, since a browser's preflight has none.
    routes = routes.layer(middleware::from_fn_with_state(access, access::guard));
    routes = routes.layer(middleware::from_fn_with_state(Arc::clone(service), observe::observe));
    if !service.settings.cors_origins.0.is_empty() {
        routes = routes.layer(access::cors(&service.settings.cors_origins.0));
    }
    routes.with_state(Arc::clone(service))
}
