//! Which job each channel runs on each day.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use serde::Deserialize;
use serde_json::{Value, json};

use super::calendar::read_date;
use crate::level::{Code, Error, Result, input};
use crate::registry::{PlannedJob, Registry, Ruleset};
use crate::service::Settings;
use crate::service::levels::derived_key;
use crate::wfc::Budget;

/// Part of what defines a day's level, so it is no setting and must never change.
const BACKTRACKS_PER_SEED: u64 = 1_000_000;

/// A channel's jobs from some date on, as an operator writes them.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Period {
    from: Option<String>,
    job: Option<Value>,
    /// Each weekday's changes to `job`.
    #[serde(default)]
    weekdays: Weekdays,
}

#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Weekdays {
    #[serde(alias = "mon")]
    monday: Option<Value>,
    #[serde(alias = "tue")]
    tuesday: Option<Value>,
    #[serde(alias = "wed")]
    wednesday: Option<Value>,
    #[serde(alias = "thu")]
    thursday: Option<Value>,
    #[serde(alias = "fri")]
    friday: Option<Value>,
    #[serde(alias = "sat")]
    saturday: Option<Value>,
    #[serde(alias = "sun")]
    sunday: Option<Value>,
}

/// A job that lacks only its seed.
pub struct DailyJob {
    pub job: Value,
    pub ruleset: Arc<Ruleset>,
    /// Identifies the job and its limit, so that a cached day needs no planning.
    pub key: blake3::Hash,
    /// After this many, the day's next seed is tried.
    pub max_backtracks: u64,
}

/// Each period's first day, and its jobs from Monday to Sunday.
type Schedule = BTreeMap<Date, Vec<Arc<DailyJob>>>;

pub struct Channels(BTreeMap<String, Schedule>);

impl Channels {
    pub fn new(settings: &Settings, registry: &Registry) -> Result<Self> {
        let mut channels = BTreeMap::<_, Schedule>::new();
        for ruleset in registry.newest().filter(|ruleset| ruleset.solver().is_ok()) {
            let name = &ruleset.description.name;
            let job = pinned(json!({"ruleset": name, "difficulty": "medium"}), registry)?;
            channels.entry(name.clone()).or_default().insert(Date::MIN, vec![job; 7]);
        }
        for (name, periods) in &settings.channels {
            let refuse = |problem: &str| Error::new(Code::InvalidRequest, problem).about(format!("channels.{name}"));
            if !input::is_plain_name(name) || periods.is_empty() {
                return Err(refuse(
                    "a channel has a name of 1 to 64 lower-case letters, digits and hyphens, and at least one job",
                ));
            }
            let mut schedule = Schedule::new();
            for period in periods {
                let (from, jobs) = period.read(registry).map_err(|error| refuse(&error.detail))?;
                if schedule.insert(from, jobs).is_some() {
                    return Err(refuse("two periods begin on the same day; give each its own `from`"));
                }
            }
            // A channel that was named before the game came keeps all its days. It cannot have begun with that game.
            let begins_with_game = schedule.values().take(1).flatten().any(|daily| daily.ruleset.name() == name);
            if registry.is_later_game(name) && !begins_with_game {
                channels.remove(name);
            }
            // Over a ruleset's own channel, so that the days before the first `from` stay as they were.
            channels.entry(name.clone()).or_default().extend(schedule);
        }
        Ok(Self(channels))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The channel's own name, and its job on `date`. The first period also covers the days before it.
    pub fn job(&self, channel: &str, date: Date) -> Result<(&str, &Arc<DailyJob>)> {
        let unknown = || Error::new(Code::NotFound, Error::unknown("channel", channel, self.names()).detail);
        let (name, schedule) = self.0.iter().find(|(name, _)| input::same_name(channel, name)).ok_or_else(unknown)?;
        let (_, jobs) = schedule.range(..=date).next_back().or(schedule.first_key_value()).ok_or_else(unknown)?;
        Ok((name, &jobs[date.weekday().to_monday_zero_offset() as usize]))
    }
}

impl Period {
    fn read(&self, registry: &Registry) -> Result<(Date, Vec<Arc<DailyJob>>)> {
        let from = self.from.as_deref().map_or(Ok(Date::MIN), |from| read_date("from", from))?;
        let Weekdays { monday, tuesday, wednesday, thursday, friday, saturday, sunday } = &self.weekdays;
        let names = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
        let job_on = |(changes, name): (&Option<Value>, &str)| {
            let mut job = self.job.clone().unwrap_or(json!({}));
            input::overlay(&mut job, changes.clone().unwrap_or(json!({})));
            pinned(job, registry).map_err(|error| error.about(format!("{name}'s job")))
        };
        let jobs = [monday, tuesday, wednesday, thursday, friday, saturday, sunday].into_iter().zip(names).map(job_on);
        Ok((from, jobs.collect::<Result<_>>()?))
    }
}

/// Checks a job. If it names no revision it gets the oldest, which no release can change.
fn pinned(mut job: Value, registry: &Registry) -> Result<Arc<DailyJob>> {
    if input::take_field(&mut job, "seed").is_some() {
        return Err(Error::invalid("seed", "each day has its own seed; leave `seed` out"));
    }
    let oldest = json!(registry.named_in(&job)?[0].revision());
    job["revision"] = input::take_field(&mut job, "revision").unwrap_or(oldest);
    let mut seeded = job.clone();
    seeded["seed"] = 0.into();
    let PlannedJob { ruleset, key, limits, .. } = registry.plan(&seeded, &mut Budget::unlimited())?;
    if limits.timeout_ms.is_some() {
        return Err(Error::invalid(
            "limits.timeout_ms",
            "a day may take as long as `max_timeout_ms`; leave `timeout_ms` out",
        ));
    }
    let max_backtracks = limits.max_backtracks.unwrap_or(BACKTRACKS_PER_SEED);
    Ok(Arc::new(DailyJob { job, ruleset, key: derived_key(key, &format!("daily {max_backtracks}")), max_backtracks }))
}
