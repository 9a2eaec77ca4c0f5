//! The service's settings. `config/default.toml` explains each one.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::time::{Duration, Instant};

use serde::Deserialize;

use super::AddressRange;
use super::daily::Period;
use crate::level::{Error, Limits, Result, quoted, within};
use crate::registry::DefaultRevision;
use crate::wfc::Budget;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub listen: String,
    pub workers: usize,
    pub queue: usize,
    pub vectors: bool,
    pub cache_mb: u64,
    pub redis_url: String,
    pub redis_ca_file: String,
    pub redis_ttl_seconds: u64,
    pub redis_timeout_ms: u64,
    pub api_keys: CommaList,
    pub player_keys: CommaList,
    pub player_hints: bool,
    pub rate_limit: f64,
    pub rate_burst: u64,
    pub trusted_proxies: CommaList,
    pub forwarded_header: String,
    pub cors_origins: CommaList,
    pub default_timeout_ms: u64,
    pub max_timeout_ms: u64,
    pub default_max_backtracks: u64,
    pub max_backtracks: u64,
    pub max_body_bytes: usize,
    pub max_connections: usize,
    pub header_timeout_ms: u64,
    pub body_timeout_ms: u64,
    pub send_timeout_ms: u64,
    pub idle_timeout_ms: u64,
    pub drain_delay_ms: u64,
    pub drain_timeout_ms: u64,
    pub log_level: LogLevel,
    pub log_format: LogFormat,
    pub default_revision: DefaultRevision,
    pub rulesets_dir: String,
    pub max_pack: usize,
    pub daily_secret: String,
    pub daily_future_days: u16,
    pub daily_max_age_seconds: u64,
    pub daily_prepare: bool,
    pub channels: BTreeMap<String, Vec<Period>>,
}

/// A list, which may also be written as one text with commas.
#[derive(Clone, Deserialize)]
#[serde(from = "Vec<String>")]
pub struct CommaList(pub Vec<String>);

impl From<Vec<String>> for CommaList {
    fn from(texts: Vec<String>) -> Self {
        Self(
            texts
                .iter()
                .flat_map(|text| text.split([',', '\n']))
                .map(str::trim)
                .filter(|word| !word.is_empty())
                .map(str::to_owned)
                .collect(),
        )
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LogLevel {
    Error,
    Warn,
    Info,
    Debug,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LogFormat {
    Json,
    Text,
}

/// One caller's limits, with the server's defaults filled in.
#[derive(Clone, Copy, Debug)]
pub struct ResolvedLimits {
    pub deadline: Instant,
    pub max_backtracks: u64,
}

impl ResolvedLimits {
    pub fn budget(self) -> Budget {
        Budget::new(self.max_backtracks).with_deadline(self.deadline)
    }
}

impl Default for Settings {
    fn default() -> Self {
        toml::from_str(Self::DEFAULTS).expect("config/default.toml is valid")
    }
}

impl Settings {
    pub const DEFAULTS: &str = include_str!("../../config/default.toml");

    /// Refuses a setting that is out of range, naming it.
    pub fn check(&self) -> Result<()> {
        const DAY_MS: u64 = 86_400_000;
        within("workers", self.workers, 0..=256)?;
        within("queue", self.queue, 0..=100_000)?;
        within("cache_mb", self.cache_mb, 0..=1 << 20)?;
        within("max_timeout_ms", self.max_timeout_ms, 1..=DAY_MS)?;
        within("default_timeout_ms", self.default_timeout_ms, 1..=DAY_MS)?;
        within("max_body_bytes", self.max_body_bytes, 64..=1 << 26)?;
        within("max_connections", self.max_connections, 1..=1_000_000)?;
        within("header_timeout_ms", self.header_timeout_ms, 1..=DAY_MS)?;
        within("body_timeout_ms", self.body_timeout_ms, 1..=DAY_MS)?;
        within("send_timeout_ms", self.send_timeout_ms, 1..=DAY_MS)?;
        within("idle_timeout_ms", self.idle_timeout_ms, 1..=DAY_MS)?;
        within("drain_delay_ms", self.drain_delay_ms, 0..=DAY_MS)?;
        within("drain_timeout_ms", self.drain_timeout_ms, 0..=DAY_MS)?;
        within("max_pack", self.max_pack, 1..=1_000_000)?;
        within("redis_ttl_seconds", self.redis_ttl_seconds, 1..=366 * 86_400)?;
        within("redis_timeout_ms", self.redis_timeout_ms, 1..=2000)?;
        self.check_keys()?;
        self.check_callers()?;
        let is_origin = |origin: &str| {
            origin.split_once("://").is_some_and(|(_, host)| !host.trim_end_matches('/').contains(['/', '*']))
        };
        if let Some(origin) =
            self.cors_origins.0.iter().find(|origin| *origin != "*" && !(origin.is_ascii() && is_origin(origin)))
        {
            return Err(Error::invalid(
                "cors_origins",
                format!(
                    "{} in `cors_origins` is no origin; write it like https://game.example, or as *",
                    quoted(origin)
                ),
            ));
        }
        Ok(())
    }

    /// No message shows a key.
    fn check_keys(&self) -> Result<()> {
        for (name, keys) in [("api_keys", &self.api_keys), ("player_keys", &self.player_keys)] {
            if !keys.0.iter().all(|key| key.bytes().all(|byte| byte.is_ascii_graphic())) {
                let detail = format!(
                    "a key in `{name}` cannot be sent in a header; use printable ASCII, with commas between keys"
                );
                return Err(Error::invalid(name, detail));
            }
        }
        if let Some(index) = self.player_keys.0.iter().position(|key| self.api_keys.0.contains(key)) {
            let detail = format!(
                "key {} of `player_keys` is in `api_keys` too, where it opens every solution; give each list its own keys",
                index + 1
            );
            return Err(Error::invalid("player_keys", detail));
        }
        Ok(())
    }

    fn check_callers(&self) -> Result<()> {
        if self.rate_limit != 0.0 && !(0.001..=1e6).contains(&self.rate_limit) {
            let detail = format!("`rate_limit` is {}; make it 0.001 to 1000000, or 0 for none", self.rate_limit);
            return Err(Error::invalid("rate_limit", detail));
        }
        within("rate_burst", self.rate_burst, 0..=1_000_000)?;
        let header = self.forwarded_header.trim();
        let is_name_byte = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
        if !(1..=64).contains(&header.len()) || !header.bytes().all(is_name_byte) {
            let detail = format!("`forwarded_header` is {}; name one header, such as X-Forwarded-For", quoted(header));
            return Err(Error::invalid("forwarded_header", detail));
        }
        self.trusted_ranges().map(drop)
    }

    pub fn trusted_ranges(&self) -> Result<Vec<AddressRange>> {
        let refuse = |text: &str| {
            let mend = "write it like 10.0.0.7, 10.0.0.0/8 or fd00::/8, with commas between them";
            Error::invalid(
                "trusted_proxies",
                format!("{} in `trusted_proxies` is no address or range; {mend}", quoted(text)),
            )
        };
        self.trusted_proxies.0.iter().map(|text| AddressRange::read(text).ok_or_else(|| refuse(text))).collect()
    }

    pub fn has_default_secret(&self) -> bool {
        self.daily_secret.is_empty() || self.daily_secret == Self::default().daily_secret
    }

    /// On Linux, the automatic count follows a container's CPU quota.
    pub fn worker_count(&self) -> usize {
        NonZero::new(self.workers).or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    }

    /// Starts the clock on a caller's limits. A default above its maximum is lowered to it.
    pub fn resolve_limits(&self, limits: Limits) -> Result<ResolvedLimits> {
        self.resolve_limits_since(limits, Instant::now())
    }

    /// The same, for a request that came at `start`.
    pub fn resolve_limits_since(&self, limits: Limits, start: Instant) -> Result<ResolvedLimits> {
        let timeout_ms = limits.timeout_ms.unwrap_or(self.default_timeout_ms.min(self.max_timeout_ms));
        let backtracks = limits.max_backtracks.unwrap_or(self.default_max_backtracks.min(self.max_backtracks));
        let timeout = Duration::from_millis(within("limits.timeout_ms", timeout_ms, 1..=self.max_timeout_ms)?);
        let max_backtracks = within("limits.max_backtracks", backtracks, 0..=self.max_backtracks)?;
        Ok(ResolvedLimits { deadline: start + timeout, max_backtracks })
    }
}
