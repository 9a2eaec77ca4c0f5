//! The `puzzlewave` program.

mod bench;
mod configuration;
mod daily;
mod files;
mod generate;
mod healthcheck;
mod job;
mod logging;
mod pack;
mod pack_request;
mod progress;
mod recognise;
mod record;
mod sample_files;
mod serve;
mod solve;
mod tiled_files;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::configuration::Configuration;
use crate::level::Code;
use crate::service::Settings;
use crate::wfc::vectors;

/// Makes game levels with Wave Function Collapse. With no command, it serves them over HTTP.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    configuration: Configuration,
}

#[derive(Subcommand)]
enum Command {
    /// Serve levels over HTTP
    Serve,
    /// Make a level or a pack, with no server
    Generate(Box<generate::Arguments>),
    /// Solve and grade a board, or each of a collection
    Solve(solve::Arguments),
    /// Look over coming daily puzzles as a table or a sheet of pictures, or check a config file
    Daily(daily::Arguments),
    /// Write a playthrough of a board, for a ruleset file
    Record(record::Arguments),
    /// Repeat the papers' experiments, or plot what a job's weights do
    #[command(subcommand)]
    Bench(bench::Experiment),
    /// Exit with 0 if the server at `listen` is alive
    Healthcheck,
}

/// Runs the program. It exits with 2 for bad input, and 1 for any other failure.
pub fn run() -> ExitCode {
    let Arguments { command, configuration } = Arguments::parse();
    let registry = |settings: &Settings| {
        let mut registry = files::read_registry(&settings.rulesets_dir)?;
        registry.default_revision = settings.default_revision;
        Ok(registry)
    };
    let outcome = configuration.load().inspect(|settings| vectors::allow(settings.vectors)).and_then(|settings| {
        match command.unwrap_or(Command::Serve) {
            Command::Serve => registry(&settings).and_then(|registry| serve::run(settings, registry)),
            Command::Generate(arguments) => generate::run(&arguments, &settings, &registry(&settings)?),
            Command::Solve(arguments) => solve::run(&arguments, &settings, &registry(&settings)?),
            Command::Daily(arguments) => {
                registry(&settings).and_then(|registry| daily::run(&arguments, settings, registry))
            }
            Command::Record(arguments) => record::run(&arguments, &settings, &registry(&settings)?),
            Command::Bench(experiment) => bench::run(&experiment, &settings, &registry(&settings)?),
            Command::Healthcheck => healthcheck::run(&settings),
        }
    });
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("puzzlewave: {error}");
    ExitCode::from(if error.code == Code::InvalidRequest { 2 } else { 1 })
}
