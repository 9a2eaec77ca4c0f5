//! Which web origins may call.

use std::time::Duration;

use axum::http::{HeaderName, Method};
use tower_http::cors::{AllowHeaders, AllowOrigin, CorsLayer};

pub fn cors(origins: &[String]) -> CorsLayer {
    let listed = origins.iter().filter_map(|origin| origin.trim_end_matches('/').to_lowercase().parse().ok());
    CorsLayer::new()
        .allow_origin(if origins.iter().any(|origin| origin == "*") {
            AllowOrigin::any()
        } else {
            AllowOrigin::list(listed)
        })
        .allow_methods([Method::GET, Method::POST])
        .allow_headers(AllowHeaders::mirror_request())
        .expose_headers(
            ["etag", "retry-after", "server-timing", "x-cache", "x-request-id"].map(HeaderName::from_static),
        )
        .max_age(Duration::from_secs(3600))
}
