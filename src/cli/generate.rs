//! `puzzlewave generate`: a level or a pack from flags or a file, with no server.

use std::path::PathBuf;

use serde_json::json;

use super::files::Output;
use super::job::JobArguments;
use super::pack_request::{PackArguments, Request};
use super::{pack, progress, tiled_files};
use crate::level::{Format, Result, input};
use crate::registry::Registry;
use crate::service::{PlannedPack, Settings};
use crate::wfc::{Budget, IdleWorkers};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    job: JobArguments,
    #[command(flatten)]
    pack: PackArguments,
    /// json, text, svg, png, tiled, tmx, vox, puzzlink or xsb
    #[arg(long, default_value = "json")]
    format: String,
    /// board or solution
    #[arg(long, default_value = "board")]
    view: String,
    /// Write here instead of to standard output. For a pack in svg, png, tmx or vox, a folder
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, settings: &Settings, registry: &Registry) -> Result<()> {
    let output = arguments.output.as_deref();
    let view = input::read_field("view", &json!(arguments.view))?;
    let format: Format = input::read_field("format", &json!(arguments.format))?;
    let mut request = arguments.pack.read(&arguments.job)?;
    let destination = match request {
        Request::Pack(_) if format.needs_own_file() => output.map(tiled_files::absolute),
        _ => tiled_files::output_folder(output),
    };
    let (Request::Level(body) | Request::Pack(body)) = &mut request;
    tiled_files::aim_paths(body, format, destination.as_deref());
    let job = match request {
        Request::Level(job) => job,
        Request::Pack(request) => {
            let planned = PlannedPack::new(&request, registry, settings, &mut Budget::unlimited())?;
            return pack::write(planned.start(format, view)?, format, output, settings, registry);
        }
    };
    let planned = registry.plan(&job, &mut Budget::unlimited())?;
    planned.ruleset.offers(format, view)?;
    let idle_workers = IdleWorkers::new(settings.worker_count() - 1);
    let mut budget = settings.resolve_limits(planned.limits)?.budget().with_idle_workers(idle_workers);
    progress::show(&mut budget);
    let level = planned.generate(&mut budget)?;
    drop(budget);
    let rendered = planned.ruleset.render(&level.json, format, view, &mut Budget::unlimited())?;
    Output::new(output).write(&rendered)?;
    tiled_files::write_images(&rendered, format, destination.as_deref())
}
