//! Which routes each role opens.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;

use crate::level::{Code, Error, Result};
use crate::service::{Role, Settings};

/// Every route that is not listed is closed to players.
const PLAYER_ROUTES: [&str; 4] = ["/v1/daily/{channel}", "/v1/daily/{channel}/file", "/v1/check", HINT_ROUTE];
const HINT_ROUTE: &str = "/v1/hint";

/// `route` is the pattern that matched.
pub fn require_route(role: Role, route: &str, settings: &Settings) -> Result<()> {
    let detail = match role {
        Role::Player if !PLAYER_ROUTES.contains(&route) => {
            "a player key opens only /v1/daily/{channel}, /v1/check and /v1/hint; use a full API key"
        }
        Role::Player if route == HINT_ROUTE && !settings.player_hints => {
            "this server gives no hints to a player key; use a full API key"
        }
        _ => return Ok(()),
    };
    Err(Error::new(Code::Forbidden, detail))
}

impl<State: Sync> FromRequestParts<State> for Role {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &State) -> Result<Self> {
        parts.extensions.get().copied().ok_or_else(|| Error::internal("the request passed no access check"))
    }
}
