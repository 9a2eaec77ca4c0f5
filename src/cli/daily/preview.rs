//! Makes days on every worker, and gathers what an editor wants to know of each.

use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use bytes::Bytes;
use jiff::civil::Date;
use serde_json::{Value, json};

use crate::cli::progress;
use crate::level::{Code, Error, Fingerprint, Result};
use crate::registry::{Question, Registry};
use crate::service::{Daily, Settings};
use crate::wfc::Budget;

/// Explains the mark after a score that [`DayLevel::is_regraded`].
pub const REGRADED_NOTE: &str = "* The day's revision has no score. This is the newest revision's score for its board.";

pub struct Preview {
    pub daily: Daily,
    pub level: Result<DayLevel>,
    /// The first day shown of the same channel whose board is alike.
    pub repeats: Option<Date>,
}

pub struct DayLevel {
    pub json: Bytes,
    pub size: Option<String>,
    pub grade: Option<String>,
    pub score: Option<f64>,
    /// Whether the score comes from a newer revision than the day's.
    pub is_regraded: bool,
    fingerprint: Fingerprint,
}

impl DayLevel {
    pub fn score_text(&self) -> Option<String> {
        self.score.map(|score| format!("{score}{}", if self.is_regraded { "*" } else { "" }))
    }
}

impl Preview {
    pub fn is_regraded(&self) -> bool {
        self.level.as_ref().is_ok_and(|level| level.is_regraded)
    }
}

pub fn make_all(dailies: Vec<Daily>, settings: &Settings, registry: &Registry) -> Vec<Preview> {
    let bar = progress::bar(dailies.len(), "days");
    let levels: Vec<_> = dailies.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(daily) = dailies.get(index) else { break };
            levels[index].get_or_init(|| make(daily, settings, registry));
            bar.inc(1);
        }
    };
    std::thread::scope(|scope| (0..settings.worker_count()).for_each(|_| drop(scope.spawn(work))));
    let mut first_days = HashMap::new();
    let mut previews = Vec::new();
    for (daily, level) in dailies.into_iter().zip(levels) {
        let level = level.into_inner().expect("every day has been made");
        let identity = level.as_ref().ok().map(|level| (daily.channel.clone(), level.fingerprint));
        let first_day = identity.map(|identity| *first_days.entry(identity).or_insert(daily.date));
        previews.push(Preview { repeats: first_day.filter(|&first| first != daily.date), daily, level });
    }
    previews
}

fn make(daily: &Daily, settings: &Settings, registry: &Registry) -> Result<DayLevel> {
    let budget = |max_backtracks| {
        Budget::new(max_backtracks).with_deadline(Instant::now() + Duration::from_millis(settings.max_timeout_ms))
    };
    let json = daily.make(registry, &mut budget(daily.max_backtracks())).map_err(|error| match error.code {
        Code::Timeout => Error::new(Code::Timeout, "the time ran out; loosen the job, or raise `max_timeout_ms`"),
        _ => error,
    })?;
    let level: Value = serde_json::from_slice(&json).map_err(Error::internal)?;
    let own_score = level["stats"]["score"].as_f64();
    let score = own_score.or_else(|| newest_score(daily, &level["board"], registry, &mut budget(u64::MAX)));
    Ok(DayLevel {
        size: level["job"]["size"].as_str().map(str::to_owned),
        grade: level["stats"]["difficulty"].as_str().map(str::to_owned),
        score,
        is_regraded: score != own_score,
        fingerprint: daily.ruleset.fingerprint(&json)?,
        json,
    })
}

/// A score belongs to the board, so a newer revision can give one to a level that has none.
fn newest_score(daily: &Daily, board: &Value, registry: &Registry, budget: &mut Budget) -> Option<f64> {
    let (newest, request) =
        registry.read_board_request(json!({"ruleset": daily.ruleset.name(), "board": board})).ok()?;
    if newest.revision() == daily.ruleset.revision() {
        return None;
    }
    newest.answer(Question::Solve, &request, budget).ok()?["score"].as_f64()
}
