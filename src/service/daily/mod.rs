//! Daily puzzles: one level for each channel and date.

mod calendar;
mod channels;
mod question;

use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use serde_json::{Map, Value};

pub use self::calendar::{Day, last_date};
use self::channels::DailyJob;
pub use self::channels::{Channels, Period};
pub use self::question::NamedDay;
use super::fetch::FetchRequest;
use super::levels::derived_key;
use super::settings::ResolvedLimits;
use super::{Served, Service};
use crate::level::{Code, Error, Format, Result, View};
use crate::registry::{PlannedJob, Ruleset};
use crate::wfc::Budget;

const PREPARE_EVERY: Duration = Duration::from_secs(600);

/// One channel's puzzle on one date.
#[derive(Clone)]
pub struct Daily {
    pub ruleset: Arc<Ruleset>,
    channel: String,
    date: Date,
    job: Arc<DailyJob>,
    pub key: blake3::Hash,
}

impl Service {
    pub fn daily(&self, channel: &str, date: Date) -> Result<Daily> {
        let (channel, job) = self.channels.job(channel, date)?;
        let key = derived_key(job.key, &format!("{channel} {date} {}", self.settings.daily_secret));
        Ok(Daily { ruleset: Arc::clone(&job.ruleset), channel: channel.to_owned(), date, job: Arc::clone(job), key })
    }

    /// The day's job with the seed that comes at `place` in its fixed order.
    fn plan_daily(
        &self,
        channel: &str,
        date: Date,
        job: &DailyJob,
        place: u64,
        budget: &mut Budget,
    ) -> Result<PlannedJob> {
        let key = blake3::derive_key("puzzlewave daily seeds", self.settings.daily_secret.as_bytes());
        let seed = blake3::keyed_hash(&key, format!("{channel} {date} {place}").as_bytes()).to_hex();
        let mut job = job.job.clone();
        job["seed"] = seed[..32].into();
        self.registry.plan(&job, budget)
    }

    /// The day's level in `format`. JSON has the solution and the seed only if it `reveals` them.
    pub async fn daily_level(
        self: &Arc<Self>,
        daily: Daily,
        reveals: bool,
        format: Format,
        view: View,
    ) -> Result<Served> {
        let fetch = self.daily_fetch(&daily);
        let level = self.daily_json(daily.clone(), fetch).await?;
        self.metrics.record_lookup(level.generated_in.is_none());
        if format != Format::Json {
            return self.rendered(level, fetch, daily.ruleset, format, view).await;
        }
        let fetch =
            FetchRequest { key: derived_key(daily.key, if reveals { "revealed" } else { "concealed" }), ..fetch };
        self.derive(level, fetch, true, move |json, _| dated(json, &daily, reveals)).await
    }

    fn daily_fetch(&self, daily: &Daily) -> FetchRequest {
        let deadline = Instant::now() + Duration::from_millis(self.settings.max_timeout_ms);
        FetchRequest::new(daily.key, ResolvedLimits { deadline, max_backtracks: daily.job.max_backtracks })
    }

    async fn daily_json(self: &Arc<Self>, daily: Daily, fetch: FetchRequest) -> Result<Served> {
        let service = Arc::clone(self);
        let first_that_works = move |budget: &mut Budget| {
            let mut place = 0;
            loop {
                match service
                    .generate(&service.plan_daily(&daily.channel, daily.date, &daily.job, place, budget)?, budget)
                {
                    Err(error) if error.code == Code::BacktrackLimit => budget.renew()?,
                    outcome => return outcome,
                }
                place += 1;
            }
        };
        self.fetch(fetch, first_that_works).await
    }

    /// Keeps today's and tomorrow's puzzles in the cache, for every time zone. It never ends.
    pub(super) async fn prepare_dailies(self: Arc<Self>) {
        loop {
            let [first, last] = calendar::todays(Timestamp::now());
            let mut ready = 0;
            let mut failed = 0;
            for date in first.series(1.day()).take_while(|&date| date <= last.saturating_add(1.day())) {
                for channel in self.channels.names() {
                    let prepared = async {
                        let daily = self.daily(channel, date)?;
                        let fetch = FetchRequest { is_background: true, ..self.daily_fetch(&daily) };
                        self.daily_json(daily, fetch).await
                    };
                    match prepared.await {
                        Ok(_) => ready += 1,
                        Err(error) => {
                            failed += 1;
                            tracing::error!(channel, %date, detail = error.detail, "cannot prepare a daily puzzle")
                        }
                    }
                }
            }
            self.metrics.dailies_failing.set(failed);
            tracing::info!(ready, "daily puzzles prepared");
            tokio::time::sleep(PREPARE_EVERY).await;
        }
    }
}

fn dated(json: &[u8], daily: &Daily, reveals: bool) -> Result<Bytes> {
    let mut level = Map::from_iter([
        ("channel".to_owned(), daily.channel.as_str().into()),
        ("date".to_owned(), daily.date.to_string().into()),
    ]);
    level.extend(serde_json::from_slice::<Map<_, _>>(json).map_err(Error::internal)?);
    if !reveals {
        level.shift_remove("solution");
        level.get_mut("job").and_then(Value::as_object_mut).and_then(|job| job.shift_remove("seed"));
    }
    Ok(format!("{}\n", Value::Object(level)).into_boxed_str().into_boxed_bytes().into())
}
