//! Reads request bodies and query strings, whatever content type they claim.

use std::time::Duration;

use axum::body::HttpBody;
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::request::Parts;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use serde_json::Value;

use super::App;
use crate::formats;
use crate::level::{Code, Error, Result, input, quoted};
use crate::registry::BoardRequest;
use crate::service::{NamedDay, Submission};

/// The query string as JSON, and the whole body, not yet parsed.
pub struct QueryAndBody(pub Value, pub Submission);

impl FromRequest<App> for QueryAndBody {
    type Rejection = Error;

    async fn from_request(request: Request, service: &App) -> Result<Self> {
        // A bad query is refused only once the body is read: a caller who is still sending would miss the reply.
        let query = formats::read_query(request.uri().query().unwrap_or_default());
        let limit = service.settings.max_body_bytes;
        let timeout_ms = service.settings.body_timeout_ms;
        let too_large = || Error::new(Code::TooLarge, format!("the body is too large; send at most {limit} bytes"));
        if request.body().size_hint().lower() > limit as u64 {
            return Err(too_large());
        }
        let reading = Limited::new(request.into_body(), limit).collect();
        let bytes = match tokio::time::timeout(Duration::from_millis(timeout_ms), reading).await {
            Ok(Ok(body)) => body.to_bytes(),
            Ok(Err(error)) if error.is::<LengthLimitError>() => return Err(too_large()),
            Ok(Err(_)) => return Err(Error::new(Code::InvalidRequest, "the body broke off; send it again")),
            Err(_) => {
                return Err(Error::new(Code::RequestTimeout, format!("send the whole body within {timeout_ms} ms")));
            }
        };
        Ok(Self(query?, Submission::body(bytes)))
    }
}

/// The query string, as JSON.
pub struct Query(pub Value);

impl FromRequestParts<App> for Query {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        formats::read_query(parts.uri.query().unwrap_or_default()).map(Self)
    }
}

/// The body of a route about boards. A query string, which the route would ignore, is refused.
pub struct BodyOnly(pub Submission);

impl FromRequest<App> for BodyOnly {
    type Rejection = Error;

    async fn from_request(request: Request, service: &App) -> Result<Self> {
        let QueryAndBody(query, body) = QueryAndBody::from_request(request, service).await?;
        let Some(name) = query.as_object().and_then(|fields| fields.keys().next()) else { return Ok(Self(body)) };
        let is_body_field =
            BoardRequest::FIELDS.iter().chain(&NamedDay::FIELDS).any(|field| input::same_name(name, field));
        let mend = if is_body_field { "put it in the body" } else { "leave it out" };
        Err(Error::invalid(name, format!("this route takes no query, and so no {} there; {mend}", quoted(name))))
    }
}
