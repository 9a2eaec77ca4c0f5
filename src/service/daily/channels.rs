//! Which puzzle each channel has on each day.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;
use serde_json::json;

use super::calendar::read_date;
use super::job::DailyJob;
use super::overrides;
use super::period::{Period, Week};
use super::source::{Daily, Source};
use crate::level::{Code, Error, Result, input, quoted};
use crate::registry::Registry;
use crate::service::Settings;

#[derive(Default)]
struct Channel {
    /// By each period's first day. There is at least one.
    weeks: BTreeMap<Date, Week>,
    overrides: BTreeMap<Date, Source>,
}

pub struct Channels {
    by_name: BTreeMap<String, Channel>,
    secret: Arc<str>,
}

impl Channels {
    /// Checks every job, and proves every board that is set by hand.
    pub fn new(settings: &Settings, registry: &Registry) -> Result<Self> {
        let mut by_name = BTreeMap::new();
        for ruleset in registry.newest().filter(|ruleset| ruleset.solver().is_ok()) {
            let job = DailyJob::for_weekday(json!({"ruleset": ruleset.name(), "difficulty": "medium"}), registry)?;
            let weeks = BTreeMap::from([(Date::MIN, vec![job; 7])]);
            by_name.insert(ruleset.name().to_owned(), Channel { weeks, ..Channel::default() });
        }
        for (name, periods) in &settings.channels {
            let channel = Channel::read(name, periods, by_name.remove(name).unwrap_or_default(), settings, registry)
                .map_err(|error| refusal(error.detail).about(format!("channels.{name}")))?;
            by_name.insert(name.clone(), channel);
        }
        Ok(Self { by_name, secret: settings.daily_secret.as_str().into() })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    pub fn daily(&self, channel: &str, date: Date) -> Result<Daily> {
        let (name, channel) = self.find(channel)?;
        let usual = || Source::Schedule(Arc::clone(channel.usual_job(date)));
        Ok(Daily::new(name, date, channel.overrides.get(&date).cloned().unwrap_or_else(usual), &self.secret))
    }

    /// Dates that try all of a channel: each of its `days`, and each weekday of each period, as near `today` as may be.
    pub fn dates_to_check(&self, channel: &str, today: Date) -> Result<BTreeSet<Date>> {
        let (_, Channel { weeks, overrides }) = self.find(channel)?;
        let mut dates: BTreeSet<_> = overrides.keys().copied().collect();
        let ends = weeks.keys().copied().skip(1).chain([Date::MAX]);
        for (&first, end) in weeks.keys().zip(ends) {
            let start = today.min(end.saturating_sub(7.days())).max(first);
            for date in start.series(1.day()).take(7) {
                let mut same_weekday = date.series(7.days()).take_while(|&date| date < end);
                dates.extend(same_weekday.find(|date| !overrides.contains_key(date)));
            }
        }
        Ok(dates)
    }

    /// A channel and its own name.
    fn find(&self, typed: &str) -> Result<(&String, &Channel)> {
        let unknown = || Error::new(Code::NotFound, Error::unknown("channel", typed, self.names()).detail);
        self.by_name.iter().find(|(name, _)| input::same_name(typed, name)).ok_or_else(unknown)
    }
}

impl Channel {
    /// `built_in` is the channel of the ruleset of this name, or else empty.
    fn read(name: &str, periods: &[Period], built_in: Self, settings: &Settings, registry: &Registry) -> Result<Self> {
        if !input::is_plain_name(name) || periods.is_empty() {
            return Err(refusal(
                "a channel has a name of 1 to 64 lower-case letters, digits and hyphens, and at least one job",
            ));
        }
        let mut by_first_day = BTreeMap::new();
        for period in periods {
            if by_first_day.insert(period.first_day()?, period).is_some() {
                return Err(refusal("two periods begin on the same day; give each its own `from`"));
            }
        }
        let mut weeks = BTreeMap::new();
        for (&first, period) in &by_first_day {
            let week = period.week(built_in.weeks.values().chain(weeks.values()).next_back(), registry)?;
            weeks.insert(first, week);
        }
        // A channel that was named before the game came keeps all its days. It cannot have begun with that game.
        let begins_with_game = weeks.values().take(1).flatten().any(|job| job.ruleset.name() == name);
        let mut channel = if registry.is_later_game(name) && !begins_with_game { Self::default() } else { built_in };
        // Over a ruleset's own channel, so that the days before the first `from` stay as they were.
        channel.weeks.extend(weeks);
        let ends = by_first_day.keys().copied().skip(1).map(Some).chain([None]);
        for ((&first, period), end) in by_first_day.iter().zip(ends) {
            for (written, entry) in &period.days {
                let date = channel.free_date(written, first, end)?;
                let source = overrides::read(entry, channel.usual_job(date), settings, registry);
                channel.overrides.insert(date, source.map_err(|error| error.about(format!("day {date}")))?);
            }
        }
        Ok(channel)
    }

    /// Reads a key of `days`, in the period that runs from `first` until `end`.
    fn free_date(&self, written: &str, first: Date, end: Option<Date>) -> Result<Date> {
        let date = read_date("days", written).map_err(|error| error.about("days"))?;
        let problem = match end {
            _ if self.overrides.contains_key(&date) => format!("it is given again as {}; keep one", quoted(written)),
            _ if date < first => format!("its period begins later, on {first}; move it to the period that covers it"),
            Some(end) if date >= end => format!("another period begins on {end}; move it to the period that covers it"),
            _ => return Ok(date),
        };
        Err(refusal(problem).about(format!("day {date}")))
    }

    /// The weekday's job. The first period also covers the days before it.
    fn usual_job(&self, date: Date) -> &Arc<DailyJob> {
        let period = self.weeks.range(..=date).next_back().or(self.weeks.first_key_value());
        let (_, week) = period.expect("a channel has a period");
        &week[date.weekday().to_monday_zero_offset() as usize]
    }
}

fn refusal(problem: impl Into<String>) -> Error {
    Error::new(Code::InvalidRequest, problem)
}
