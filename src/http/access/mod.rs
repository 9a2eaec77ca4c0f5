//! Who may call: API keys, and web origins.

use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, Method, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use tower_http::cors::{AllowHeaders, AllowOrigin, CorsLayer};

use super::App;
use crate::level::{Code, Error};

/// Hashes are compared, since that takes the same time whatever a key's length and content; and
/// every key is tried, so the time does not tell which one matched either.
fn is_known(keys: &[String], authorization: Option<&HeaderValue>) -> bool {
    let parts = authorization.and_then(|value| value.to_str().ok()?.trim().split_once(' '));
    let Some((_, sent)) = parts.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) else { return false };
    let sent = blake3::hash(sent.trim().as_bytes());
    keys.iter().fold(false, |found, key| found | (blake3::hash(key.as_bytes()) == sent))
}

pub async fn require_key(State(service): State<App>, request: Request, next: Next) -> Response {
    if !request.uri().path().starts_with("/v1") {
        return next.run(request).await;
    }
    if !is_known(&service.settings.api_keys.0, request.headers().get(header::AUTHORIZATION)) {
        let error = Error::new(
            Code::Unauthorized,
            "this server needs an API key; send a valid one as `Authorization: Bearer KEY`",
        );
        return ([(header::WWW_AUTHENTICATE, "Bearer")], error).into_response();
    }
    let mut response = next.run(request).await;
    // A shared cache would hand a `public` reply to callers with no key.
    let rule = response.headers().get(header::CACHE_CONTROL).and_then(|rule| rule.to_str().ok());
    if let Some(Ok(private)) = rule.map(|rule| HeaderValue::try_from(rule.replace("public", "private"))) {
        response.headers_mut().insert(header::CACHE_CONTROL, private);
    }
    response
}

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
