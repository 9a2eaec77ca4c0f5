//! `puzzlewave bench`: the papers' experiments. Tables are printed as Markdown, and plots go to a folder.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, value_parser};

use super::files::{self, Output};
use super::job::JobArguments;
use super::progress;
use crate::lab::{arena, puzzle_paper, spread};
use crate::level::Result;
use crate::registry::Registry;
use crate::service::Settings;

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
    let (report, folder) = match experiment {
        Experiment::Strimko { runs } => (puzzle_paper::strimko(runs.runs.into())?, Path::new(".")),
        Experiment::Flow { runs, sample } => {
            (puzzle_paper::flow(runs.runs.into(), sample.count as usize, registry)?, sample.output.as_path())
        }
        Experiment::Spread { job, sample } => {
            let report = spread::of_job(job.read()?, sample.count as usize, settings, registry, progress::bar)?;
            (report, sample.output.as_path())
        }
        Experiment::Arena { runs, evolution } => {
            (arena::methods(runs.runs.into(), evolution.epochs, registry, progress::bar)?, evolution.output.as_path())
        }
        Experiment::Sweep { evolution } => {
            let mut report = arena::sweep(evolution.epochs, registry, progress::bar)?;
            report.tables = format!("The sweep is in {}\n", evolution.output.join(arena::SWEEP_FILE).display());
            (report, evolution.output.as_path())
        }
    };
    for (name, content) in &report.files {
        Output::new(Some(&files::make_folder(folder)?.join(name))).write(content)?;
    }
    Output::new(None).write(report.tables.as_bytes()).map(drop)
}
