//! `/v1/daily`: each channel's puzzle of the day.

use axum::extract::{Path, State};
use axum::http::HeaderMap;
use axum::response::Response;
use jiff::Timestamp;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::presentation::{Freshness, Presentation, Reply, respond};
use super::request::Query;
use super::unions::AnyDaily;
use super::{App, events};
use crate::level::{Error, Result, View, input};
use crate::service::Role;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct DailyQuery {
    /// Any past date, or one a few days ahead. Left out, today.
    #[param(nullable = false, format = Date, example = "2026-12-01")]
    date: Option<String>,
    /// The IANA time zone that decides what today is. Left out, UTC.
    #[param(nullable = false, example = "Asia/Seoul")]
    tz: Option<String>,
    /// Adds the solution and the seed. A player key gets 403.
    #[param(nullable = false, inline)]
    include: Option<Include>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Include {
    Solution,
}

/// Get a day's puzzle
#[utoipa::path(
    get, path = "/v1/daily/{channel}", tag = "levels",
    params(("channel" = String, Path, description = "A puzzle ruleset's name, or a configured channel", example = "flow"), DailyQuery, Presentation),
    responses((status = 200, description = "The day's level", body = AnyDaily), (status = 304, description = "The level is the one named in If-None-Match"))
)]
pub async fn get_daily(
    State(service): State<App>,
    role: Role,
    Path(channel): Path<String>,
    Query(mut query): Query,
    headers: HeaderMap,
) -> Result<Response> {
    if let Some(ended) = events::reply_if_ended(&headers) {
        return Ok(ended);
    }
    let presentation = Presentation::take_from(&mut query)?;
    let DailyQuery { date, tz, include } = input::read(&query)?;
    let day = || role.day(date.as_deref(), tz.as_deref(), &service.settings, Timestamp::now());
    let asked = day()?;
    let daily = service.daily(&channel, asked.date)?;
    let Reply { format, view, as_events } = presentation.choose(&daily.ruleset, &headers)?;
    if include.is_some() {
        role.require_solutions("include")?;
    } else if view == View::Solution {
        role.require_solutions("view")?;
        return Err(Error::invalid("view", "a daily puzzle shows its solution only with `include=solution`; add that"));
    }
    let key = daily.key;
    let level = {
        let service = App::clone(&service);
        async move {
            let served = service.daily_level(daily, include.is_some(), format, view).await?;
            service.shown_to(role, served, format).await
        }
    };
    if as_events {
        return events::follow(service.watchers.watch(key), format, level);
    }
    let served = level.await?;
    // Generating may have taken some of the day, or the rest of it.
    let seconds = Some(day()?).filter(|now| now.date == asked.date).map_or(0, |now| now.good_for_seconds);
    let seconds = seconds.min(service.settings.daily_max_age_seconds);
    respond(served, format, Freshness::Seconds(seconds), &headers)
}
