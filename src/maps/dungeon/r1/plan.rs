//! Checks a dungeon job.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::{Error, Job, Result, Size, input, quoted};
use crate::maps::dungeon::job;
use crate::maps::shared::r1::{Sample, SampleSource};
use crate::wfc::Budget;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = DungeonOptions)]
pub struct Options {
    /// The samples that segments are filled from, with `#` wall, `.` floor and `,` floor inside a building.
    /// In a PNG, black is wall, white is floor, and any other colour is inside.
    styles: Vec<SampleSource>,
}

impl Default for Options {
    fn default() -> Self {
        Self { styles: SampleSource::built_in().collect() }
    }
}

/// A sample that segments are filled from, and the terrain that its symbols mean.
pub struct Style {
    pub sample: Sample,
    /// What each of the sample's symbols is on the map.
    pub terrain: Vec<u8>,
    /// The name of a built-in style, or nothing.
    pub name: String,
}

pub struct Plan {
    pub size: Size,
    pub styles: Vec<Style>,
}

impl Plan {
    pub fn new(job: &mut Job<Options>, budget: &mut Budget) -> Result<Self> {
        let size = job::check(job, job.options.styles.len())?;
        let styles = job
            .options
            .styles
            .iter_mut()
            .enumerate()
            .map(|(index, source)| style(&job::style_field(index), source, budget));
        Ok(Self { size, styles: styles.collect::<Result<_>>()? })
    }
}

fn style(field: &str, source: &mut SampleSource, budget: &mut Budget) -> Result<Style> {
    let sample = source.resolve(field, budget)?;
    let terrain = |symbol: &String| {
        job::terrain_of(symbol).ok_or_else(|| {
            let mend = "use `#` for wall, `.` for floor and `,` for floor inside";
            Error::invalid(field, format!("`{field}` has {}; {mend}", quoted(symbol)))
        })
    };
    let terrain: Vec<_> = sample.legend.iter().map(terrain).collect::<Result<_>>()?;
    job::require_floor(field, &terrain)?;
    Ok(Style {
        sample,
        terrain,
        name: if let SampleSource::Name(name) = source {
            name.trim_start_matches(input::BUILT_IN_PREFIX).to_owned()
        } else {
            String::new()
        },
    })
}
