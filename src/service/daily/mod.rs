//! Daily puzzles: one level for each channel and date.

mod calendar;
mod channels;
mod job;
mod overrides;
mod period;
mod question;
mod source;

use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use serde_json::{Map, Value};

pub use self::calendar::{Day, last_date, read_date};
pub use self::channels::Channels;
pub use self::period::Period;
pub use self::question::NamedDay;
pub use self::source::Daily;
use self::source::Source;
use super::cache::Entry;
use super::fetch::FetchRequest;
use super::levels::derived_key;
use super::settings::ResolvedLimits;
use super::{Served, Service};
use crate::level::{Error, Format, Result, View};
use crate::wfc::Budget;

const PREPARE_EVERY: Duration = Duration::from_secs(600);

impl Service {
    pub fn daily(&self, channel: &str, date: Date) -> Result<Daily> {
        self.channels.daily(channel, date)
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
        FetchRequest::new(daily.key, ResolvedLimits { deadline, max_backtracks: daily.max_backtracks() })
    }

    async fn daily_json(self: &Arc<Self>, daily: Daily, fetch: FetchRequest) -> Result<Served> {
        if let Source::Board(_, level) = &daily.source {
            return Ok(Served { entry: Entry::new(level.json.clone(), 0), generated_in: None });
        }
        let service = Arc::clone(self);
        let make = move |budget: &mut Budget| {
            daily.make_with(&service.registry, budget, |planned, budget| service.generate(planned, budget))
        };
        self.fetch(fetch, make).await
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
