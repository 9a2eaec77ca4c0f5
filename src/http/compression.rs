//! Sends large text replies in gzip, to callers whose Accept-Encoding asks for it.

use axum::body::{Body, HttpBody};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use blake3::Hash;
use futures_util::{StreamExt, stream};
use http_body_util::BodyExt;

use super::accept::Accept;
use super::{App, events};
use crate::level::{Error, Result};
use crate::service::GzipStream;

/// A smaller body fits one packet as it is.
const MIN_BYTES: u64 = 1024;

/// A response extension: the hash of a body that will be sent again, under which its gzip is cached.
#[derive(Clone, Copy)]
pub struct BodyDigest(pub Hash);

/// What a caller's Accept-Encoding says of gzip, against no encoding.
#[derive(Clone, Copy)]
pub enum Gzip {
    Unwanted,
    Preferred,
    /// With `identity;q=0`.
    Required,
}

impl Gzip {
    pub fn of(request: &HeaderMap) -> Self {
        let accept = Accept::encodings(request);
        let quality = |names: &[&str]| names.iter().find_map(|name| accept.listed(name)).map(|found| found.quality);
        let gzip = quality(&["gzip", "x-gzip", "*"]).filter(|&gzip| gzip > 0.0);
        match (gzip, quality(&["identity", "*"])) {
            (None, _) => Self::Unwanted,
            (Some(gzip), Some(identity)) if identity > gzip => Self::Unwanted,
            (Some(_), Some(0.0)) => Self::Required,
            (Some(_), _) => Self::Preferred,
        }
    }

    /// Whether such a body is compressed. A stream has no `length`.
    pub fn applies_to(self, media_type: &str, length: Option<u64>) -> bool {
        let is_wanted = match self {
            Self::Unwanted => false,
            Self::Preferred => length.is_none_or(|length| length >= MIN_BYTES),
            Self::Required => true,
        };
        is_wanted && is_compressible(media_type)
    }
}

/// Text, but for event streams, which some proxies and clients hold back when they are compressed.
fn is_compressible(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default();
    let is_text = essence.starts_with("text/")
        || ["json", "xml", "javascript", "text"].iter().any(|ending| essence.ends_with(ending));
    is_text && essence != events::MEDIA_TYPE
}

/// The ETag of a body in gzip, from its ETag with no encoding.
pub fn gzip_etag(etag: &str) -> String {
    format!("{}-gzip\"", etag.trim_end_matches('"'))
}

pub async fn compress(State(service): State<App>, request: Request, next: Next) -> Result<Response> {
    let gzip = Gzip::of(request.headers());
    let is_read = matches!(*request.method(), Method::GET | Method::HEAD);
    let mut response = next.run(request).await;
    let status = response.status();
    // Small bodies and PNGs too, so that a 304, which has neither size nor type, varies as its 200 does.
    if matches!(status, StatusCode::OK | StatusCode::NOT_MODIFIED) {
        vary_by_encoding(response.headers_mut());
    }
    let length = response.body().size_hint().exact();
    let media_type = text_of(response.headers(), header::CONTENT_TYPE);
    if status != StatusCode::OK || !gzip.applies_to(media_type, length) {
        return Ok(response);
    }
    let (mut head, body) = response.into_parts();
    let compressed = if length.is_some() {
        let body = body.collect().await.map_err(Error::internal)?.to_bytes();
        // Other routes' bodies, such as the OpenAPI document, are fixed, and none takes long to hash.
        let is_fixed = is_read && text_of(&head.headers, header::CACHE_CONTROL) != "no-store";
        let known = head.extensions.get().map(|&BodyDigest(digest)| digest);
        let digest = known.or_else(|| is_fixed.then(|| blake3::hash(&body)));
        match service.gzip(body.clone(), digest).await {
            Ok(compressed) => compressed.into(),
            // With the compressors' queue full, a larger reply is better than none.
            Err(_) => return Ok(Response::from_parts(head, body.into())),
        }
    } else {
        compress_stream(body)
    };
    head.headers.remove(header::CONTENT_LENGTH);
    head.headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    if let Some(etag) = head.headers.get_mut(header::ETAG) {
        *etag = gzip_etag(etag.to_str().unwrap_or_default()).try_into().map_err(Error::internal)?;
    }
    Ok(Response::from_parts(head, compressed))
}

fn compress_stream(body: Body) -> Body {
    let start = Some((body.into_data_stream(), GzipStream::new()));
    Body::from_stream(stream::try_unfold(start, async |state| -> Result<_> {
        let Some((mut parts, gzip)) = state else { return Ok(None) };
        let Some(part) = parts.next().await else { return Ok(Some((gzip.finish()?, None))) };
        let (compressed, gzip) = gzip.push(part.map_err(Error::internal)?).await?;
        Ok(Some((compressed, Some((parts, gzip)))))
    }))
}

/// Adds to the first Vary line, since some caches read only one.
fn vary_by_encoding(headers: &mut HeaderMap) {
    let Some(vary) = headers.get_mut(header::VARY) else {
        headers.insert(header::VARY, HeaderValue::from_static("Accept-Encoding"));
        return;
    };
    let joined = [vary.as_bytes(), b", Accept-Encoding"].concat();
    *vary = HeaderValue::from_bytes(&joined).expect("both parts are valid in a header");
}

fn text_of(headers: &HeaderMap, name: header::HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}
