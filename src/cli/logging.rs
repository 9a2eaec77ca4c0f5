//! Log lines, on standard error.

use std::io::{self, IsTerminal};

use tracing::Level;
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

use crate::service::{LogFormat, LogLevel, Settings};

pub fn start(settings: &Settings) {
    let level = match settings.log_level {
        LogLevel::Error => Level::ERROR,
        LogLevel::Warn => Level::WARN,
        LogLevel::Info => Level::INFO,
        LogLevel::Debug => Level::DEBUG,
    };
    let logs = tracing_subscriber::fmt().with_max_level(level).with_target(false).with_writer(io::stderr);
    // A closed log pipe must not fail requests.
    let logs = logs.log_internal_errors(false);
    // At `debug`, h2 would log every frame.
    let targets = Targets::new().with_default(level).with_target("h2", LevelFilter::OFF);
    match settings.log_format {
        LogFormat::Json => logs.json().flatten_event(true).finish().with(targets).init(),
        LogFormat::Text => logs.with_ansi(io::stderr().is_terminal()).finish().with(targets).init(),
    }
    std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "panic")));
}
