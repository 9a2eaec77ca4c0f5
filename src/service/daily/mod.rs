//! Daily puzzles: one level for each channel and date.

mod calendar;
mod channels;

use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use serde_json::{Map, Value};

pub use self::calendar::Day;
use self::channels::DailyJob;
pub use self::channels::{Channels, Period};
use super::fetch::Errand;
use super::levels::derived_key;
use super::settings::Allowance;
use super::{Served, Service};
use crate::level::{Code, Error, Format, Result, View};
use crate::registry::{Order, Ruleset};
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
    fn daily_order(&self, channel: &str, date: Date, job: &DailyJob, place: u64) -> Result<Order> {
        let key = blake3::derive_key("puzzlewave daily seeds", self.settings.daily_secret.as_bytes());
        let seed = blake3::keyed_hash(&key, format!("{channel} {date} {place}").as_bytes()).to_hex();
        let mut job = job.job.clone();
        job["seed"] = seed[..32].into();
        self.registry.order(&job)
    }

    /// The day's level in `format`. JSON has the solution and the seed only if it `reveals` them.
    pub async fn daily_level(
        self: &Arc<Self>,
        daily: Daily,
        reveals: bool,
        format: Format,
        view: View,
    ) -> Result<Served> {
        let errand = self.daily_errand(&daily);
        let level = self.daily_json(daily.clone(), errand).await?;
        self.metrics.record_lookup(level.generated_in.is_none());
        if format != Format::Json {
            return self.rendered(level, errand, daily.ruleset, format, view).await;
        }
        let errand = Errand { key: derived_key(daily.key, if reveals { "revealed" } else { "concealed" }), ..errand };
        self.derive(level, errand, true, move |json| dated(json, &daily, reveals)).await
    }

    fn daily_errand(&self, daily: &Daily) -> Errand {
        let deadline = Instant::now() + Duration::from_millis(self.settings.max_timeout_ms);
        Errand::new(daily.key, Allowance { deadline, max_backtracks: daily.job.max_backtracks })
    }

    async fn daily_json(self: &Arc<Self>, daily: Daily, errand: Errand) -> Result<Served> {
        let service = Arc::clone(self);
        let first_that_works = move |budget: &mut Budget| {
            let mut place = 0;
            loop {
                match service.generate(&service.daily_order(&daily.channel, daily.date, &daily.job, place)?, budget) {
                    Err(error) if error.code == Code::BacktrackLimit => budget.renew()?,
                    outcome => return outcome,
                }
                place += 1;
            }
        };
        self.fetch(errand, first_that_works).await
    }

    /// Keeps today's and tomorrow's puzzles in the cache, for every time zone. It never ends.
    pub(super) async fn prepare_dailies(self: Arc<Self>) {
        loop {
            let [first, last] = calendar::todays(Timestamp::now());
            let mut ready = 0;
            for date in first.series(1.day()).take_while(|&date| date <= last.saturating_add(1.day())) {
                for channel in self.channels.names() {
                    let prepared = async {
                        let daily = self.daily(channel, date)?;
                        let errand = Errand { is_background: true, ..self.daily_errand(&daily) };
                        self.daily_json(daily, errand).await
                    };
                    match prepared.await {
                        Ok(_) => ready += 1,
                        Err(error) => {
                            tracing::error!(channel, %date, detail = error.detail, "cannot prepare a daily puzzle")
                        }
                    }
                }
            }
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
