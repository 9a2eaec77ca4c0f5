//! Which day it is. The zone database is built in, so every replica agrees, even in a bare container.

use jiff::civil::Date;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ToSpan};

use crate::level::{Error, Result, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Day {
    pub date: Date,
    /// How long the same request will mean the same puzzle.
    pub good_for_seconds: u64,
}

/// The dates that are today somewhere: the first in the last zone, and the last in the first.
pub fn todays(now: Timestamp) -> [Date; 2] {
    [-12, 14].map(|hours| Offset::constant(hours).to_datetime(now).date())
}

/// The last date that may be asked for: `future_days` past today in the earliest zone.
pub fn last_date(future_days: u16, now: Timestamp) -> Date {
    let [_, latest_today] = todays(now);
    latest_today.saturating_add(i32::from(future_days).days())
}

pub fn read_date(field: &str, text: &str) -> Result<Date> {
    let parts: Vec<_> = text.trim().split(['-', '/']).collect();
    let date = match parts[..] {
        [year, month, day] if year.len() == 4 => {
            (|| Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok())()
        }
        _ => None,
    };
    date.ok_or_else(|| {
        Error::invalid(field, format!("{} is not a date; write it year first, like 2027-01-31", quoted(text)))
    })
}

fn read_zone(name: &str) -> Result<TimeZone> {
    // A `+` that was not percent-encoded arrives as a space.
    let found = ["_", "+"].iter().find_map(|joint| TimeZone::get(&name.trim().replace(' ', joint)).ok());
    found.filter(|zone| !zone.is_unknown()).ok_or_else(|| {
        Error::invalid("tz", format!("{} is not an IANA time zone; use a name like Asia/Seoul", quoted(name)))
    })
}

impl Day {
    /// The day that a request means: its `date`, or else today in `zone` or in UTC.
    pub fn asked(date: Option<&str>, zone: Option<&str>, future_days: u16, now: Timestamp) -> Result<Self> {
        let zone = zone.map_or(Ok(TimeZone::UTC), read_zone)?;
        let Some(date) = date.filter(|date| !date.trim().eq_ignore_ascii_case("today")) else {
            let date = zone.to_datetime(now).date();
            let midnight =
                date.tomorrow().and_then(|tomorrow| tomorrow.to_zoned_datetime(zone)).map_err(Error::internal)?;
            return Ok(Self {
                date,
                good_for_seconds: now.duration_until(midnight.timestamp()).as_secs().max(0) as u64,
            });
        };
        let date = read_date("date", date)?;
        let [_, latest_today] = todays(now);
        let last = last_date(future_days, now);
        if date > last {
            return Err(Error::invalid("date", format!("{date} is too far ahead; ask for {last} or earlier")));
        }
        // An operator may still change a day that has not begun.
        Ok(Self { date, good_for_seconds: if date > latest_today { 300 } else { 86_400 } })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn today(zone: &str, now: Timestamp) -> Day {
        Day::asked(None, Some(zone), 0, now).unwrap()
    }

    #[test]
    fn following_cache_control_visits_each_day_of_a_year_once() {
        // Santiago skips and repeats the hour at midnight, Havana repeats the one after it, and Lord Howe moves by half of one.
        for zone in ["America/New_York", "America/Santiago", "America/Havana", "Australia/Lord_Howe", "Asia/Seoul"] {
            let mut now: Timestamp = "2023-01-01T12:34:56Z".parse().unwrap();
            let mut odd_days = 0;
            for index in 0..365 {
                let day = today(zone, now);
                odd_days += usize::from(index > 0 && day.good_for_seconds != 86_400);
                now += (day.good_for_seconds as i64).seconds();
                assert_eq!(today(zone, now - 1.second()).date, day.date);
                assert_eq!(today(zone, now).date, day.date.tomorrow().unwrap());
            }
            assert_eq!(odd_days, if zone == "Asia/Seoul" { 0 } else { 2 });
        }
    }

    #[test]
    fn today_anywhere_is_never_too_far_ahead() {
        let now = "2027-01-31T10:00:00Z".parse().unwrap();
        assert_eq!(today("Pacific/Kiritimati", now).date.to_string(), "2027-02-01");
        assert!(Day::asked(Some("2027-02-01"), None, 0, now).is_ok());
        assert!(Day::asked(Some("2027-02-02"), None, 0, now).is_err());
    }
}
