//! `puzzlewave daily`: an editor's view of the days that a server with the same settings would serve.
//!
//! `preview` makes the days, and `table` or `sheet` shows them.

mod preview;
mod sheet;
mod table;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use serde::Deserialize;
use serde_json::json;

use self::preview::Preview;
use super::files::Output;
use crate::level::{Code, Error, Result, input, within};
use crate::registry::Registry;
use crate::service::{Channels, Daily, Day, Service, Settings, read_date};
use crate::wfc::Budget;

const DEFAULT_DAYS: usize = 14;
const MAX_DAYS: usize = 3660;

#[derive(clap::Args)]
pub struct Arguments {
    /// The channels to show [default: those that the settings name, or else all]
    #[arg(value_name = "CHANNEL")]
    names: Vec<String>,
    /// The same, as a flag
    #[arg(long, value_name = "CHANNEL")]
    channel: Vec<String>,
    /// The first date, like 2027-01-31 [default: today in UTC]
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// The last date
    #[arg(long, value_name = "DATE", conflicts_with = "days")]
    to: Option<String>,
    /// How many days [default: 14]
    #[arg(long)]
    days: Option<usize>,
    /// Check the settings as a server would, and make each weekday of each period and every day in `days`
    #[arg(long)]
    check: bool,
    /// text, json, svg or png [default: by the ending of --output, or else text]
    #[arg(long)]
    format: Option<String>,
    /// What pictures show: board or solution
    #[arg(long, default_value = "board")]
    view: String,
    /// Write here instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form {
    #[serde(alias = "txt", alias = "table")]
    Text,
    #[serde(alias = "jsonl")]
    Json,
    Svg,
    Png,
}

pub fn run(arguments: &Arguments, settings: Settings, registry: Registry) -> Result<()> {
    if !arguments.check {
        return show(arguments, &Channels::new(&settings, &registry)?, &settings, &registry);
    }
    // A service that is never started reads every setting, and connects to nothing.
    let service = Service::new(settings, registry)?;
    show(arguments, &service.channels, &service.settings, &service.registry)?;
    let verdict = if service.settings.channels.is_empty() { "name no channels" } else { "each day above has a level" };
    eprintln!("puzzlewave: the settings are valid, and {verdict}");
    Ok(())
}

fn show(arguments: &Arguments, channels: &Channels, settings: &Settings, registry: &Registry) -> Result<()> {
    let form = arguments.form()?;
    let view = input::read_field("view", &json!(arguments.view))?;
    let dailies = arguments.dailies(channels, settings)?;
    if matches!(form, Form::Svg | Form::Png) {
        sheet::check_size(&dailies)?;
    }
    if settings.has_default_secret() {
        eprintln!("puzzlewave: daily_secret is the default; set PUZZLEWAVE_DAILY_SECRET to see your own server's days");
    }
    let previews = preview::make_all(dailies, settings, registry);
    let bytes = match form {
        Form::Text => table::text(&previews).into_bytes(),
        Form::Json => table::json_lines(&previews).into_bytes(),
        Form::Svg => sheet::draw(&previews, view)?.svg().into_bytes(),
        Form::Png => sheet::draw(&previews, view)?.png(&mut Budget::unlimited())?,
    };
    Output::new(arguments.output.as_deref()).write(&bytes)?;
    report_failures(&previews)
}

fn report_failures(previews: &[Preview]) -> Result<()> {
    let mut failures = 0;
    for Preview { daily, level, .. } in previews {
        let Err(error) = level else { continue };
        eprintln!("puzzlewave: channels.{}: day {}: {error}", daily.channel, daily.date);
        failures += 1;
    }
    if failures == 0 {
        return Ok(());
    }
    Err(Error::new(Code::Unsatisfiable, format!("no level for {failures} of {} days", previews.len())))
}

impl Arguments {
    fn form(&self) -> Result<Form> {
        let ending = self.output.as_deref().and_then(Path::extension).map(|ending| ending.to_string_lossy());
        match (&self.format, ending) {
            (Some(format), _) => input::read_field("format", &json!(format)).map_err(|error| error.about("--format")),
            (None, Some(ending)) => input::read_field("format", &json!(ending)).map_err(|_| {
                Error::invalid("output", "end --output in .txt, .json, .svg or .png, or choose with --format")
            }),
            (None, None) => Ok(Form::Text),
        }
    }

    /// The days to make, channel by channel.
    fn dailies(&self, channels: &Channels, settings: &Settings) -> Result<Vec<Daily>> {
        let today = Day::asked(None, None, 0, Timestamp::now())?.date;
        let range = self.range(today)?;
        let mut dailies = Vec::new();
        for name in self.channel_names(channels, settings, today)? {
            let mut dates = if self.check { channels.dates_to_check(&name, today)? } else { BTreeSet::new() };
            dates.extend(&range);
            for date in dates {
                dailies.push(channels.daily(&name, date)?);
            }
        }
        Ok(dailies)
    }

    fn channel_names(&self, channels: &Channels, settings: &Settings, today: Date) -> Result<BTreeSet<String>> {
        let own_name = |typed: &String| match channels.daily(typed, today) {
            Ok(daily) => Ok(daily.channel),
            Err(_) if Path::new(typed).is_file() => {
                Err(Error::invalid("channel", "this is a file, and no channel; put --config before it").about(typed))
            }
            Err(error) => Err(Error::invalid("channel", error.detail)),
        };
        let named = self.names.iter().chain(&self.channel).map(own_name).collect::<Result<BTreeSet<_>>>()?;
        Ok(if !named.is_empty() {
            named
        } else if settings.channels.is_empty() && !self.check {
            channels.names().map(str::to_owned).collect()
        } else {
            settings.channels.keys().cloned().collect()
        })
    }

    /// A check has no range unless one is asked for.
    fn range(&self, today: Date) -> Result<Vec<Date>> {
        if self.check && self.from.is_none() && self.to.is_none() && self.days.is_none() {
            return Ok(Vec::new());
        }
        let read = |flag: &str, text: &str| {
            if input::same_name(text, "today") {
                Ok(today)
            } else {
                read_date(flag, text).map_err(|error| error.about(flag))
            }
        };
        let first = self.from.as_deref().map_or(Ok(today), |from| read("--from", from))?;
        let Some(to) = &self.to else {
            let days = within("--days", self.days.unwrap_or(DEFAULT_DAYS), 1..=MAX_DAYS)?;
            return Ok(first.series(1.day()).take(days).collect());
        };
        let last = read("--to", to)?;
        let dates: Vec<_> = first.series(1.day()).take_while(|&date| date <= last).take(MAX_DAYS + 1).collect();
        if !(1..=MAX_DAYS).contains(&dates.len()) {
            return Err(Error::invalid(
                "to",
                format!("--to is {last}; make it one of the {MAX_DAYS} days from {first}"),
            ));
        }
        Ok(dates)
    }
}
