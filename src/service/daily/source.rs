//! Where a day's level comes from, and how it is made.
//!
//! A day has an endless series of seeds, made from the secret, the channel and the date. Its candidates are their
//! levels, less any that runs out of backtracks or is like an earlier one. It takes the first, or with `reroll` a later
//! one. No day's series depends on another's, so changing one day moves no other.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use jiff::civil::Date;

use super::job::DailyJob;
use crate::level::{Code, Error, Result};
use crate::registry::{GivenLevel, PlannedJob, Registry, Ruleset};
use crate::service::cache::Entry;
use crate::service::levels::derived_key;
use crate::wfc::Budget;

/// A job is taken to have no more candidates after this many repeats in a row.
const MAX_REPEATS: usize = 500;

#[derive(Clone)]
pub enum Source {
    /// The first candidate of the weekday's job.
    Schedule(Arc<DailyJob>),
    /// The candidate that comes so many after that.
    Reroll(Arc<DailyJob>, u32),
    /// The first candidate of the day's own job.
    Job(Arc<DailyJob>),
    Board(Arc<Ruleset>, Arc<GivenLevel>),
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Schedule(_) => formatter.write_str("schedule"),
            Self::Reroll(_, count) => write!(formatter, "reroll {count}"),
            Self::Job(_) => formatter.write_str("job"),
            Self::Board(..) => formatter.write_str("board"),
        }
    }
}

/// One channel's puzzle on one date.
#[derive(Clone)]
pub struct Daily {
    pub ruleset: Arc<Ruleset>,
    pub channel: String,
    pub date: Date,
    pub source: Source,
    /// Covers all that decides the level, so that replicas with different settings can share a cache.
    pub key: blake3::Hash,
    secret: Arc<str>,
}

impl Daily {
    pub(super) fn new(channel: &str, date: Date, source: Source, secret: &Arc<str>) -> Self {
        let (ruleset, key) = match &source {
            Source::Schedule(job) | Source::Job(job) => (&job.ruleset, job.key),
            Source::Reroll(job, count) => (&job.ruleset, derived_key(job.key, &format!("reroll {count}"))),
            Source::Board(ruleset, level) => (ruleset, level.key),
        };
        Self {
            ruleset: Arc::clone(ruleset),
            channel: channel.to_owned(),
            date,
            key: derived_key(key, &format!("{channel} {date} {secret}")),
            source,
            secret: Arc::clone(secret),
        }
    }

    /// Whether an entry of `days` changes it.
    pub fn is_overridden(&self) -> bool {
        !matches!(self.source, Source::Schedule(_))
    }

    /// The limit that a budget for [`Self::make`] must have.
    pub fn max_backtracks(&self) -> u64 {
        match &self.source {
            Source::Schedule(job) | Source::Reroll(job, _) | Source::Job(job) => job.max_backtracks,
            Source::Board(..) => 0,
        }
    }

    /// Makes the level's JSON, on this thread.
    pub fn make(&self, registry: &Registry, budget: &mut Budget) -> Result<Bytes> {
        let generate = |planned: &PlannedJob, budget: &mut Budget| {
            planned.generate(budget).map(|level| Entry::new(level.json, level.effort.backtracks))
        };
        self.make_with(registry, budget, generate).map(|entry| entry.body)
    }

    /// The same, with each job run by `generate`.
    pub(super) fn make_with(
        &self,
        registry: &Registry,
        budget: &mut Budget,
        generate: impl Fn(&PlannedJob, &mut Budget) -> Result<Entry>,
    ) -> Result<Entry> {
        let (job, reroll) = match &self.source {
            Source::Board(_, level) => return Ok(Entry::new(level.json.clone(), 0)),
            Source::Job(job) if job.has_seed => return generate(&registry.plan(&job.job, budget)?, budget),
            Source::Schedule(job) | Source::Job(job) => (job, 0),
            Source::Reroll(job, count) => (job, *count as usize),
        };
        let mut candidates = HashSet::new();
        let mut repeats = 0;
        let mut place = 0;
        while repeats < MAX_REPEATS {
            match generate(&self.plan(job, place, registry, budget)?, budget) {
                Err(error) if error.code == Code::BacktrackLimit => {}
                Ok(level) if reroll > 0 => {
                    let is_new = candidates.insert(self.ruleset.fingerprint(&level.body)?);
                    repeats = if is_new { 0 } else { repeats + 1 };
                    if candidates.len() > reroll {
                        return Ok(level);
                    }
                }
                outcome => return outcome,
            }
            budget.renew()?;
            place += 1;
        }
        let found = candidates.len();
        let detail =
            format!("the day's job has only {found} different levels; lower `reroll`, or set a `job` or `board`");
        Err(Error::new(Code::Exhausted, detail))
    }

    /// `job` with the seed that comes at `place` in the day's series.
    fn plan(&self, job: &DailyJob, place: u64, registry: &Registry, budget: &mut Budget) -> Result<PlannedJob> {
        let key = blake3::derive_key("puzzlewave daily seeds", self.secret.as_bytes());
        let seed = blake3::keyed_hash(&key, format!("{} {} {place}", self.channel, self.date).as_bytes()).to_hex();
        let mut job = job.job.clone();
        job["seed"] = seed[..32].into();
        registry.plan(&job, budget)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::level::input;
    use crate::service::{Channels, Settings};

    /// Replicas with the old and the new settings share Redis while a swap rolls out.
    #[test]
    fn every_swap_of_a_day_has_a_cache_key_of_its_own() {
        let registry = Registry::built_in();
        let keys_with = |day: Value| {
            let channels = json!({"mine": {"job": {"ruleset": "flow"}, "days": {"2026-01-31": day}}});
            let settings = Settings { channels: input::read(&channels).unwrap(), ..Settings::default() };
            let channels = Channels::new(&settings, &registry).unwrap();
            [30, 31].map(|day| channels.daily("mine", jiff::civil::date(2026, 1, day)).unwrap().key)
        };
        let swaps = [
            json!({"reroll": 0}),
            json!({"reroll": 1}),
            json!({"reroll": 2}),
            json!({"job": {"size": 6}}),
            json!({"job": {"seed": 0, "limits": {"max_backtracks": 1_000_000}}}),
            json!({"board": "A.A\nB.B"}),
            json!({"board": "A..A\nB..B"}),
        ];
        let (eves, days): (HashSet<_>, HashSet<_>) = swaps.iter().cloned().map(keys_with).map(<(_, _)>::from).unzip();
        assert_eq!((eves.len(), days.len()), (1, swaps.len()));
    }
}
