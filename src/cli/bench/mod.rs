//! `puzzlewave bench`: the papers' experiments. Tables are printed as Markdown, and plots go to a folder.

mod arena;
mod plots;
mod puzzle_paper;
mod spread;

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, value_parser};
use serde_json::Value;

use super::files::{self, Output};
use super::job::JobArguments;
use crate::level::{Error, Result};
use crate::rulesets::Registry;
use crate::service::Settings;
use crate::wfc::Budget;

#[derive(Subcommand)]
pub enum Experiment {
    /// WFC, depth-first and genetic search on Strimko: Tables II and III of Kim, Seo and Kang
    Strimko {
        #[command(flatten)]
        runs: Runs,
    },
    /// The same on Flow: their Tables V and VI, with plots
    Flow {
        #[command(flatten)]
        runs: Runs,
        #[command(flatten)]
        sample: Sample,
    },
    /// The spread of Flow's six statistics for any job, as CSV, a corner plot and a t-SNE map
    Spread {
        #[command(flatten)]
        job: Box<JobArguments>,
        #[command(flatten)]
        sample: Sample,
    },
    /// The five methods of making an arena: Table II of Bailly and Levieux, with the fitness curves
    Arena {
        #[command(flatten)]
        runs: Runs,
        #[command(flatten)]
        evolution: Evolution,
    },
    /// Arenas for each weight of safety and complexity: their Figure 10
    Sweep {
        #[command(flatten)]
        evolution: Evolution,
    },
}

#[derive(Args)]
pub struct Runs {
    /// How often to repeat each measurement
    #[arg(long, default_value_t = 10, value_parser = value_parser!(u16).range(1..=1000))]
    runs: u16,
}

#[derive(Args)]
pub struct Sample {
    /// How many levels to describe
    #[arg(long, default_value_t = 1000, value_parser = value_parser!(u32).range(1..=100_000))]
    count: u32,
    /// A folder for the CSV and the plots
    #[arg(long, short, default_value = ".")]
    output: PathBuf,
}

#[derive(Args)]
pub struct Evolution {
    /// Of each arena
    #[arg(long, default_value_t = 6000)]
    epochs: usize,
    /// A folder for the picture
    #[arg(long, short, default_value = ".")]
    output: PathBuf,
}

pub fn run(experiment: &Experiment, settings: &Settings, registry: &Registry) -> Result<()> {
    let tables = match experiment {
        Experiment::Strimko { runs } => puzzle_paper::strimko(runs.runs.into()),
        Experiment::Flow { runs, sample } => puzzle_paper::flow(runs.runs.into(), sample, registry),
        Experiment::Spread { job, sample } => spread::of_job(job.read()?, sample, settings, registry),
        Experiment::Arena { runs, evolution } => arena::methods(runs.runs.into(), evolution, registry),
        Experiment::Sweep { evolution } => arena::sweep(evolution, registry),
    };
    Output::new(None).write(tables?.as_bytes()).map(drop)
}

fn level(job: &Value, registry: &Registry, budget: &mut Budget) -> Result<Value> {
    serde_json::from_slice(&registry.order(job)?.generate(budget)?.json).map_err(Error::internal)
}

fn save(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
    Output::new(Some(&files::make_folder(folder)?.join(name))).write(content.as_ref()).map(drop)
}

fn table(heading: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: String = rows.into_iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("| {} |\n|{}\n{rows}\n", heading.join(" | "), "---|".repeat(heading.len()))
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}
