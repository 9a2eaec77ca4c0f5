//! What a player's key may see of a daily puzzle.
//!
//! Fields are kept by name and all others go, so a statistic or an option that a ruleset adds is hidden until it is
//! listed here. Formats other than JSON are drawn from the board alone.

use std::sync::Arc;

use bytes::Bytes;
use jiff::Timestamp;
use serde_json::Value;

use super::daily::{Day, last_date, read_date};
use super::fetch::FetchRequest;
use super::levels::derived_key;
use super::{Served, Service, Settings};
use crate::level::{Code, Error, Format, Limits, Result};

const LEVEL_FIELDS: &[&str] = &["channel", "date", "id", "job", "board", "stats", "effort"];
/// `cells`, `weights` and `options` can each describe the solution.
const JOB_FIELDS: &[&str] = &["ruleset", "revision", "size", "difficulty", "unique"];
/// The rest measure the solution: its flows' lengths, its islands' sizes, its moves.
const STATS_FIELDS: &[&str] = &["difficulty", "score", "flow_count"];

/// What a request's key opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A full key, or anyone on a server with no keys.
    Full,
    Player,
}

impl Role {
    /// The day that a request means. A player's must have begun somewhere on Earth.
    pub fn day(self, date: Option<&str>, zone: Option<&str>, settings: &Settings, now: Timestamp) -> Result<Day> {
        if self == Self::Full {
            return Day::asked(date, zone, settings.daily_future_days, now);
        }
        let last = last_date(0, now);
        if date.and_then(|date| read_date("date", date).ok()).is_some_and(|date| date > last) {
            let detail = format!("a player key opens only days that have begun; ask for {last} or earlier");
            return Err(Error::new(Code::Forbidden, detail).at("date"));
        }
        Day::asked(date, zone, 0, now)
    }

    /// Refuses a player whose request asks for a solution by `field`.
    pub fn require_solutions(self, field: &str) -> Result<()> {
        if self == Self::Full {
            return Ok(());
        }
        let detail = format!("a player key opens no solution; leave `{field}` out, or use a full API key");
        Err(Error::new(Code::Forbidden, detail).at(field))
    }
}

impl Service {
    /// A daily puzzle in `format`, cut down to what `role` may see.
    pub async fn shown_to(self: &Arc<Self>, role: Role, daily: Served, format: Format) -> Result<Served> {
        if role == Role::Full || format != Format::Json {
            return Ok(daily);
        }
        // Replicas of different releases share Redis, so the key names the fields.
        let purpose = [LEVEL_FIELDS, JOB_FIELDS, STATS_FIELDS].concat().join(" ");
        let key = derived_key(daily.entry.digest, &purpose);
        let fetch = FetchRequest::new(key, self.settings.resolve_limits(Limits::default())?);
        self.derive(daily, fetch, true, |json, _| redact(json)).await
    }
}

fn redact(json: &[u8]) -> Result<Bytes> {
    let mut level: Value = serde_json::from_slice(json).map_err(Error::internal)?;
    for (path, kept) in [("", LEVEL_FIELDS), ("/job", JOB_FIELDS), ("/stats", STATS_FIELDS)] {
        if let Some(fields) = level.pointer_mut(path).and_then(Value::as_object_mut) {
            fields.retain(|name, _| kept.contains(&name.as_str()));
        }
    }
    Ok(format!("{level}\n").into_boxed_str().into_boxed_bytes().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_opens_at_midnight_on_kiritimati() {
        let opens =
            |now: &str| Role::Player.day(Some("2027-02-01"), None, &Settings::default(), now.parse().unwrap()).is_ok();
        assert!(!opens("2027-01-31T09:59:59Z"));
        assert!(opens("2027-01-31T10:00:00Z"));
    }
}
