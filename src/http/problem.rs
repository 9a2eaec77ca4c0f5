//! Errors as RFC 9457 problem documents.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::level::{Code, Error};

pub const MEDIA_TYPE: &str = "application/problem+json";

/// An error, as RFC 9457 describes it.
#[derive(Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`; `code` tells problems apart.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    code: Code,
    /// What is wrong, and how to mend it.
    detail: String,
    /// The path of the field at fault, such as `cells[0].allow`.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
}

pub fn status_of(code: Code) -> StatusCode {
    match code {
        Code::InvalidRequest => StatusCode::BAD_REQUEST,
        Code::Unauthorized => StatusCode::UNAUTHORIZED,
        Code::Forbidden => StatusCode::FORBIDDEN,
        Code::RateLimited => StatusCode::TOO_MANY_REQUESTS,
        Code::NotFound => StatusCode::NOT_FOUND,
        Code::MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
        Code::RequestTimeout => StatusCode::REQUEST_TIMEOUT,
        Code::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        Code::Unsatisfiable | Code::BacktrackLimit | Code::Exhausted => StatusCode::UNPROCESSABLE_ENTITY,
        Code::Internal => StatusCode::INTERNAL_SERVER_ERROR,
        Code::Overloaded => StatusCode::SERVICE_UNAVAILABLE,
        Code::Timeout => StatusCode::GATEWAY_TIMEOUT,
    }
}

impl From<Error> for Problem {
    fn from(Error { code, detail, field, .. }: Error) -> Self {
        let status = status_of(code);
        let title = status.canonical_reason().unwrap_or_default();
        Self { r#type: "about:blank", title, status: status.as_u16(), code, detail, field }
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let code = self.code;
        if code == Code::Internal {
            tracing::error!(detail = self.detail, "internal error");
        }
        let headers = [(header::CONTENT_TYPE, MEDIA_TYPE), (header::CACHE_CONTROL, "no-store")];
        let body = format!("{}\n", serde_json::json!(Problem::from(self)));
        let mut response = (status_of(code), headers, body).into_response();
        if code == Code::Overloaded {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}

/// Rewrites the bare errors of the router and its libraries as problem documents.
pub fn ensure_problem(response: Response) -> Response {
    let status = response.status();
    if status.as_u16() < 400 || response.headers().get(header::CONTENT_TYPE).is_some_and(|kind| kind == MEDIA_TYPE) {
        return response;
    }
    let error = match status {
        StatusCode::NOT_FOUND => Error::new(Code::NotFound, "there is no such route; /docs lists them"),
        StatusCode::METHOD_NOT_ALLOWED => {
            Error::new(Code::MethodNotAllowed, "this route does not take that method; use one from the Allow header")
        }
        _ if status.is_client_error() => {
            Error::new(Code::InvalidRequest, "the path is malformed; percent-encode it as UTF-8")
        }
        _ => Error::internal("the request failed"),
    };
    error.into_response()
}
