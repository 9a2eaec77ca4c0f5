//! Who may call, and how often. Every request under `/v1` passes [`guard`], which finds its caller, applies the rate
//! limit, and gives it a [`Role`] by its key.

pub(super) mod client_address;
mod cors;
mod keys;
mod role;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Body, HttpBody};
use axum::extract::{ConnectInfo, MatchedPath, Request, State};
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use http_body_util::{BodyExt, Limited};

use self::client_address::Proxies;
pub use self::cors::cors;
use self::keys::{Key, Keys};
use super::App;
use crate::level::{Code, Error};
use crate::service::{Caller, RateLimiter, Role};

/// How long a refusal waits for the request's body.
const DISCARD_TIME: Duration = Duration::from_millis(250);

pub struct Access {
    service: App,
    keys: Keys,
    proxies: Proxies,
    limiter: Option<RateLimiter>,
}

impl Access {
    pub fn new(service: &App) -> Arc<Self> {
        let settings = &service.settings;
        Arc::new(Self {
            service: Arc::clone(service),
            keys: Keys::of(settings),
            proxies: Proxies::of(settings),
            limiter: RateLimiter::of(settings),
        })
    }

    /// All players share a key, so only a full key names a caller.
    fn caller(&self, key: Option<Key>, request: &Request) -> Caller {
        if let Some(Key::Full(index)) = key {
            return Caller::new(("key", index));
        }
        let peer = request.extensions().get::<ConnectInfo<SocketAddr>>();
        Caller::new(("address", peer.map(|peer| self.proxies.client(peer.ip(), request.headers()))))
    }

    /// Counts the request against its caller's rate, if that has room for it.
    pub fn is_within_rate(&self, request: &Request) -> bool {
        let caller = || self.caller(self.keys.find(request.headers()), request);
        self.limiter.as_ref().is_none_or(|limiter| limiter.admit(caller(), Instant::now()).is_ok())
    }

    /// The request's role, or the reply that refuses it.
    fn admit(&self, key: Option<Key>, caller: Caller, request: &Request) -> Result<Role, Box<Response>> {
        let settings = &self.service.settings;
        if let Some(Err(wait)) = self.limiter.as_ref().map(|limiter| limiter.admit(caller, Instant::now())) {
            return Err(rate_limited(settings.rate_limit, wait).into());
        }
        let role = match key {
            Some(Key::Full(_)) => Role::Full,
            Some(Key::Player) => Role::Player,
            None if self.keys.is_empty() => Role::Full,
            None => return Err(unauthorized().into()),
        };
        let route = request.extensions().get().map_or("", MatchedPath::as_str);
        role::require_route(role, route, settings).map_err(Error::into_response)?;
        Ok(role)
    }

    /// Keeps a cache from handing a reply to a caller with another key, or with none.
    fn restrict_caching(&self, headers: &mut HeaderMap) {
        let rule = headers.get(header::CACHE_CONTROL).and_then(|rule| rule.to_str().ok());
        if let Some(Ok(private)) = rule.map(|rule| HeaderValue::try_from(rule.replace("public", "private"))) {
            headers.insert(header::CACHE_CONTROL, private);
        }
        if self.service.settings.player_keys.0.is_empty() {
            return;
        }
        let varied = headers.get_all(header::VARY).into_iter().filter_map(|names| names.to_str().ok());
        let names: Vec<_> = varied.chain(["Authorization"]).collect();
        let names = HeaderValue::try_from(names.join(", ")).expect("header values stay valid when joined");
        headers.insert(header::VARY, names);
    }
}

pub async fn guard(State(access): State<Arc<Access>>, mut request: Request, next: Next) -> Response {
    if !request.uri().path().starts_with("/v1") {
        return next.run(request).await;
    }
    let key = access.keys.find(request.headers());
    let caller = access.caller(key, &request);
    match access.admit(key, caller, &request) {
        Ok(role) => _ = request.extensions_mut().insert(role),
        Err(refusal) => {
            discard_body(request, access.service.settings.max_body_bytes).await;
            return *refusal;
        }
    }
    let mut response = caller.scope(next.run(request)).await;
    if key.is_some() {
        access.restrict_caching(response.headers_mut());
    }
    response.map(|body| on_behalf_of(caller, body))
}

fn unauthorized() -> Response {
    let detail = "this server needs an API key; send a valid one as `Authorization: Bearer KEY`";
    ([(header::WWW_AUTHENTICATE, "Bearer")], Error::new(Code::Unauthorized, detail)).into_response()
}

fn rate_limited(rate: f64, wait: Duration) -> Response {
    let seconds = wait.as_secs_f64().ceil() as u64;
    let detail = format!("each caller's requests are limited to {rate} a second; try again in {seconds} s");
    ([(header::RETRY_AFTER, HeaderValue::from(seconds))], Error::new(Code::RateLimited, detail)).into_response()
}

/// An unread body would close the connection, and a caller who is still sending would miss the reply.
async fn discard_body(request: Request, limit: usize) {
    if request.headers().contains_key(header::EXPECT) {
        return;
    }
    let mut body = Limited::new(request.into_body(), limit);
    let read_to_end = async { while let Some(Ok(_)) = body.frame().await {} };
    _ = tokio::time::timeout(DISCARD_TIME, read_to_end).await;
}

/// A streamed body runs jobs after its route has returned, and they are still this caller's.
fn on_behalf_of(caller: Caller, body: Body) -> Body {
    if body.size_hint().exact().is_some() {
        return body;
    }
    let mut chunks = body.into_data_stream();
    Body::from_stream(stream::poll_fn(move |context| caller.sync_scope(|| chunks.poll_next_unpin(context))))
}
