//! The papers' experiments: baselines, tables and plots. Only `puzzlewave bench` uses it.

pub mod arena;
mod baselines;
mod plots;
pub mod puzzle_paper;
pub mod spread;

use indicatif::ProgressBar;
use serde_json::Value;

use crate::level::{Error, Result};
use crate::registry::Registry;
use crate::wfc::Budget;

/// Makes a progress bar for a number of things, given their name.
pub type NewBar = fn(usize, &str) -> ProgressBar;

/// A file's name and content.
pub type File = (&'static str, Vec<u8>);

/// What an experiment found.
pub struct Report {
    /// In Markdown.
    pub tables: String,
    pub files: Vec<File>,
}

fn level(job: &Value, registry: &Registry, budget: &mut Budget) -> Result<Value> {
    serde_json::from_slice(&registry.plan(job, budget)?.generate(budget)?.json).map_err(Error::internal)
}

fn table(heading: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: String = rows.into_iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("| {} |\n|{}\n{rows}\n", heading.join(" | "), "---|".repeat(heading.len()))
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}
