//! A channel's period, as an operator writes it.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use serde::Deserialize;
use serde_json::{Value, json};

use super::calendar::read_date;
use super::job::DailyJob;
use crate::level::{Result, input};
use crate::registry::Registry;

/// The jobs from Monday to Sunday.
pub type Week = Vec<Arc<DailyJob>>;

/// A channel's jobs from some date on.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Period {
    from: Option<String>,
    job: Option<Value>,
    /// Each weekday's changes to `job`.
    weekdays: Option<Weekdays>,
    /// Single days that are rerolled or set. They are read later, so that an error can name its day.
    #[serde(default)]
    pub(super) days: BTreeMap<String, Value>,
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

impl Period {
    pub(super) fn first_day(&self) -> Result<Date> {
        self.from.as_deref().map_or(Ok(Date::MIN), |from| read_date("from", from))
    }

    /// `earlier` is the channel's week before this period, which a period of nothing but `days` keeps.
    pub(super) fn week(&self, earlier: Option<&Week>, registry: &Registry) -> Result<Week> {
        let has_only_days = self.job.is_none() && self.weekdays.is_none() && !self.days.is_empty();
        if let Some(week) = earlier.filter(|_| has_only_days) {
            return Ok(week.clone());
        }
        let Weekdays { monday, tuesday, wednesday, thursday, friday, saturday, sunday } =
            self.weekdays.clone().unwrap_or_default();
        let names = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
        let job_on = |(changes, name): (Option<Value>, &str)| {
            let mut job = self.job.clone().unwrap_or(json!({}));
            input::overlay(&mut job, changes.unwrap_or(json!({})));
            DailyJob::for_weekday(job, registry).map_err(|error| error.about(format!("{name}'s job")))
        };
        [monday, tuesday, wednesday, thursday, friday, saturday, sunday].into_iter().zip(names).map(job_on).collect()
    }
}
