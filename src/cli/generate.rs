//! `puzzlewave generate`: a job from flags or a file, with no server.

use std::path::PathBuf;

use serde_json::json;

use super::files::Output;
use super::job::JobArguments;
use super::{pack, progress};
use crate::level::{Result, input};
use crate::registry::Registry;
use crate::service::{Pack, Settings};
use crate::wfc::Budget;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    job: JobArguments,
    /// Make a pack of this many levels, no two alike
    #[arg(long)]
    count: Option<usize>,
    /// json, text, svg, png, tiled, puzzlink or xsb
    #[arg(long, default_value = "json")]
    format: String,
    /// board or solution
    #[arg(long, default_value = "board")]
    view: String,
    /// Write here instead of to standard output. For a pack of pictures, a folder
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, settings: &Settings, registry: &Registry) -> Result<()> {
    let job = arguments.job.read()?;
    let output = arguments.output.as_deref();
    let planned = registry.plan(&job, &mut Budget::unlimited())?;
    let view = input::read_field("view", &json!(arguments.view))?;
    let format = planned.ruleset.offers(input::read_field("format", &json!(arguments.format))?, view)?;
    if let Some(count) = arguments.count {
        return pack::write(
            Pack::new(registry, settings, job, count, &mut Budget::unlimited())?,
            (format, view),
            output,
            settings,
            registry,
        );
    }
    let mut budget = settings.resolve_limits(planned.limits)?.budget();
    progress::show(&mut budget);
    let level = planned.generate(&mut budget)?;
    drop(budget);
    Output::new(output).write(&planned.ruleset.render(&level.json, format, view, &mut Budget::unlimited())?).map(drop)
}
