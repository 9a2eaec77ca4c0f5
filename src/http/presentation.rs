//! How a level is sent: its format, and the headers that let it be cached.

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::IntoParams;

use super::accept::Accept;
use super::compression::{BodyDigest, Gzip, gzip_etag};
use super::events;
use super::repeats::Repeatable;
use crate::level::{Error, Format, Result, View, input};
use crate::registry::Ruleset;
use crate::service::Served;

#[derive(Clone, Copy, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Presentation {
    /// Left out, the Accept header decides, and then JSON.
    #[param(nullable = false)]
    format: Option<Format>,
    /// What a format other than JSON shows. Left out, the board.
    #[param(nullable = false)]
    view: Option<View>,
}

impl Presentation {
    /// Takes its fields out of a query that holds others too.
    pub fn take_from(query: &mut Value) -> Result<Self> {
        input::read(&json!({"format": input::take_field(query, "format"), "view": input::take_field(query, "view")}))
    }

    pub fn choose(self, ruleset: &Ruleset, headers: &HeaderMap) -> Result<Reply> {
        self.choose_among(&ruleset.description.formats, ruleset, headers)
    }

    /// The same, where the Accept header may pick only one of `offered`.
    pub fn choose_among(self, offered: &[Format], ruleset: &Ruleset, headers: &HeaderMap) -> Result<Reply> {
        let accept = Accept::of(headers);
        let offered = if let Some(format) = &self.format { std::slice::from_ref(format) } else { offered };
        let mut best = (None, self.format.unwrap_or_default());
        for &format in offered.iter().filter(|format| self.format.is_some() || format.is_negotiable()) {
            let preference = accept.preference(format.media_type());
            if preference > best.0 {
                best = (preference, format);
            }
        }
        // A stream is sent only to a caller who names it, and wants nothing else more.
        let rival = best.0.map_or(f32::MIN_POSITIVE, |preference| preference.quality);
        let as_events = accept.listed(events::MEDIA_TYPE).is_some_and(|events| events.quality >= rival);
        let view = self.view.unwrap_or_default();
        Ok(Reply { format: ruleset.offers(best.1, view)?, view, as_events })
    }
}

/// The form that a reply takes.
#[derive(Clone, Copy)]
pub struct Reply {
    pub format: Format,
    pub view: View,
    pub as_events: bool,
}

/// How long a response may be reused.
#[derive(Clone, Copy)]
pub enum Freshness {
    Never,
    Seconds(u64),
    Forever,
}

/// Sends a level, or 304 if the caller has it.
pub fn respond(served: Served, format: Format, freshness: Freshness, request: &HeaderMap) -> Result<Response> {
    let etag = format!("\"{}\"", &served.entry.digest.to_hex()[..32]);
    let is_gzip = Gzip::of(request).applies_to(format.media_type(), Some(served.entry.body.len() as u64));
    let encoded_etag = if is_gzip { gzip_etag(&etag) } else { etag.clone() };
    let mut known =
        request.get_all(header::IF_NONE_MATCH).iter().flat_map(|tags| tags.to_str().unwrap_or_default().split(','));
    let is_known = known.any(|tag| tag.trim() == "*" || tag.trim().trim_start_matches("W/") == encoded_etag);
    let cache_control = match freshness {
        Freshness::Never => "no-store".to_owned(),
        Freshness::Seconds(seconds) => format!("public, max-age={seconds}"),
        Freshness::Forever => "public, max-age=31536000, immutable".to_owned(),
    };
    let milliseconds = served.generated_in.unwrap_or_default().as_secs_f64() * 1e3;
    let response = Response::builder()
        .header(header::CACHE_CONTROL, cache_control)
        .header(header::VARY, "Accept")
        .header("x-cache", if served.generated_in.is_some() { "miss" } else { "hit" })
        .header("server-timing", format!("generate;dur={milliseconds:.3}"));
    let response = if is_known {
        response.status(StatusCode::NOT_MODIFIED).header(header::ETAG, encoded_etag).body(Body::empty())
    } else {
        // The compression layer changes the ETag along with the body.
        let mut response = response.header(header::ETAG, etag);
        if !matches!(freshness, Freshness::Never) {
            response = response.extension(BodyDigest(served.entry.digest));
            if served.generated_in.is_none() {
                response = response.extension(Repeatable);
            }
        }
        response.header(header::CONTENT_TYPE, format.media_type()).body(served.entry.body.into())
    };
    response.map_err(Error::internal)
}
