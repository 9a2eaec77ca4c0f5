//! `/v1/daily`: the list of channels.

use axum::Json;
use axum::extract::State;
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use crate::level::Result;
use crate::service::{Day, last_date};

#[derive(Serialize, ToSchema)]
pub struct ChannelList {
    /// Today in UTC.
    #[schema(format = Date)]
    today: String,
    /// The last date that can be fetched now.
    #[schema(format = Date)]
    last_date: String,
    channels: Vec<Channel>,
}

#[derive(Serialize, ToSchema)]
struct Channel {
    name: String,
    /// The ruleset of today's puzzle. Other days may have another.
    ruleset: String,
    /// The revision of today's puzzle.
    revision: u32,
    /// Whether the `channels` setting names it. The rest are the puzzle rulesets' own.
    configured: bool,
}

/// List the daily channels
#[utoipa::path(get, path = "/v1/daily", tag = "channels", responses((status = 200, description = "Every channel", body = ChannelList)))]
pub async fn list_channels(State(service): State<App>) -> Result<Json<ChannelList>> {
    let now = Timestamp::now();
    let today = Day::asked(None, None, 0, now)?.date;
    let describe = |name: &str| {
        let ruleset = service.daily(name, today)?.ruleset;
        Ok(Channel {
            name: name.to_owned(),
            ruleset: ruleset.name().to_owned(),
            revision: ruleset.revision(),
            configured: service.settings.channels.contains_key(name),
        })
    };
    Ok(Json(ChannelList {
        today: today.to_string(),
        last_date: last_date(service.settings.daily_future_days, now).to_string(),
        channels: service.channels.names().map(describe).collect::<Result<_>>()?,
    }))
}
