//! Answers a GET that repeats one from the same second with that one's reply, ahead of the router.
//!
//! Routing and reading a request cost more than sending a cached level, and a day's puzzle is one address for every
//! player. Days begin on whole seconds and `max-age` counts in them, so such a reply is exactly the router's.

use std::sync::Arc;
use std::time::SystemTime;

use axum::Router;
use axum::body::{Body, HttpBody};
use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderMap, HeaderName, Method, header};
use axum::response::{IntoResponse, Response};
use blake3::Hash;
use bytes::Bytes;
use http_body_util::BodyExt;
use parking_lot::Mutex;
use tower::ServiceExt;

use super::access::Access;
use super::observe::Record;
use super::{App, events, router};
use crate::level::Error;

/// With [`SLOTS`], it bounds the replies that are kept at 16 MiB.
const MAX_BODY_BYTES: u64 = 64 << 10;
const SLOTS: usize = 256;
/// The headers that a repeatable reply can depend on.
const DECIDING_HEADERS: [HeaderName; 6] = [
    header::ACCEPT,
    header::ACCEPT_ENCODING,
    header::AUTHORIZATION,
    header::IF_NONE_MATCH,
    header::ORIGIN,
    events::LAST_EVENT_ID,
];

/// A response extension: a level from the cache, which the same request would get again.
#[derive(Clone, Copy)]
pub struct Repeatable;

struct KeptReply {
    request: Hash,
    route: MatchedPath,
    headers: HeaderMap,
    body: Bytes,
}

pub struct Repeats {
    service: App,
    access: Arc<Access>,
    router: Router,
    slots: [Mutex<Option<Arc<KeptReply>>>; SLOTS],
}

impl Repeats {
    pub fn new(service: &App) -> Arc<Self> {
        let access = Access::new(service);
        let router = router(service, Arc::clone(&access));
        Arc::new(Self { service: Arc::clone(service), access, router, slots: [const { Mutex::new(None) }; SLOTS] })
    }

    pub async fn answer(self: Arc<Self>, request: Request) -> Response {
        let digest = (request.method() == Method::GET).then(|| digest(&request, SystemTime::now()));
        if let Some(response) = digest.and_then(|digest| self.repeat(digest, &request)) {
            return response;
        }
        let Ok(response) = self.router.clone().oneshot(request).await;
        match digest {
            Some(digest) => self.keep(digest, response).await,
            None => response,
        }
    }

    fn slot(&self, digest: Hash) -> &Mutex<Option<Arc<KeptReply>>> {
        &self.slots[usize::from(digest.as_bytes()[0]) % SLOTS]
    }

    /// A caller who is over the rate limit is left for the router to refuse.
    fn repeat(&self, digest: Hash, request: &Request) -> Option<Response> {
        let kept = self.slot(digest).lock().clone().filter(|kept| kept.request == digest)?;
        self.access.is_within_rate(request).then(|| {
            let record = Record::begin(Arc::clone(&self.service), request, Some(kept.route.clone()));
            self.service.metrics.record_lookup(true);
            let mut response = Response::new(kept.body.clone().into());
            *response.headers_mut() = kept.headers.clone();
            record.finish(response)
        })
    }

    async fn keep(&self, request: Hash, response: Response) -> Response {
        let is_small = response.body().size_hint().exact().is_some_and(|length| length <= MAX_BODY_BYTES);
        let is_wanted = is_small && response.extensions().get::<Repeatable>().is_some();
        let Some(route) = response.extensions().get::<MatchedPath>().filter(|_| is_wanted).cloned() else {
            return response;
        };
        let (head, body) = response.into_parts();
        let body = match body.collect().await {
            Ok(body) => body.to_bytes(),
            Err(error) => return Error::internal(error).into_response(),
        };
        let kept = KeptReply { request, route, headers: head.headers.clone(), body: body.clone() };
        *self.slot(request).lock() = Some(Arc::new(kept));
        Response::from_parts(head, Body::from(body))
    }
}

/// Equal for requests that get the same reply. Hashes compare in constant time, which a key among the headers needs.
fn digest(request: &Request, now: SystemTime) -> Hash {
    let second = now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
    let mut text = Vec::with_capacity(256);
    text.extend(second.to_le_bytes());
    text.extend(request.uri().path_and_query().map_or("", |target| target.as_str()).as_bytes());
    for (name, value) in request.headers().iter().filter(|(name, _)| DECIDING_HEADERS.contains(name)) {
        // No address, name or value holds a line break.
        [b"\n", name.as_str().as_bytes(), b"\n", value.as_bytes()].iter().for_each(|part| text.extend(*part));
    }
    blake3::hash(&text)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_request_is_a_repeat_only_within_one_second_of_the_clock() {
        let request = Request::get("/v1/daily/flow").body(Body::empty()).unwrap();
        let at = |milliseconds| digest(&request, SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds));
        assert_eq!(at(86_399_000), at(86_399_999));
        assert_ne!(at(86_399_999), at(86_400_000));
    }
}
