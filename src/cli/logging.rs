//! Log lines, on standard error.

use std::io::{self, IsTerminal};

use tracing::Level;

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
    match settings.log_format {
        LogFormat::Json => logs.json().flatten_event(true).init(),
        LogFormat::Text => logs.with_ansi(io::stderr().is_terminal()).init(),
    }
    std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "panic")));
}
