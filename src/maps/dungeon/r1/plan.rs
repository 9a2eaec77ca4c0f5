//! Checks a dungeon job.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::family::Sizes;
use crate::formats::raster::named_colour;
use crate::level::{Error, Job, Result, Size, input, quoted};
use crate::maps::dungeon::board::{FLOOR, INSIDE, WALL};
use crate::maps::shared::r1::{Sample, SampleSource};
use crate::wfc::Budget;

pub const SIZES: Sizes = Sizes { min: 12, max: 256, default: 80, square: false };
const DEFAULT_SIZE: Size = Size { width: 80, height: 25 };
const MAX_STYLES: usize = 16;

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
        job.refuse_grading()?;
        let unsupported = [("weights", !job.weights.is_empty()), ("cells", !job.cells.is_empty())];
        if let Some((field, _)) = unsupported.into_iter().find(|&(_, is_given)| is_given) {
            return Err(Error::invalid(
                field,
                format!(
                    "a dungeon takes no `{field}`; shape it with `options.styles`, repeating those that you want more of"
                ),
            ));
        }
        let size = job.size.get_or_insert(DEFAULT_SIZE).within("size", SIZES.min..=SIZES.max)?;
        if !(1..=MAX_STYLES).contains(&job.options.styles.len()) {
            return Err(Error::invalid(
                "options.styles",
                format!("list 1 to {MAX_STYLES} styles, or leave `styles` out"),
            ));
        }
        let styles = job
            .options
            .styles
            .iter_mut()
            .enumerate()
            .map(|(index, source)| style(&format!("options.styles[{index}]"), source, budget));
        Ok(Self { size, styles: styles.collect::<Result<_>>()? })
    }
}

fn style(field: &str, source: &mut SampleSource, budget: &mut Budget) -> Result<Style> {
    let sample = source.resolve(field, budget)?;
    let terrain = |symbol: &String| match (symbol.as_bytes(), named_colour(symbol)) {
        (&[known @ (WALL | FLOOR | INSIDE)], _) => Ok(known),
        (_, Some([0, 0, 0, 1..=255])) => Ok(WALL),
        (_, Some([255, 255, 255, _] | [.., 0])) => Ok(FLOOR),
        (_, Some(_)) => Ok(INSIDE),
        _ => Err(Error::invalid(
            field,
            format!("`{field}` has {}; use `#` for wall, `.` for floor and `,` for floor inside", quoted(symbol)),
        )),
    };
    let terrain: Vec<_> = sample.legend.iter().map(terrain).collect::<Result<_>>()?;
    if terrain.iter().all(|&kind| kind == WALL) {
        return Err(Error::invalid(field, format!("`{field}` is all wall; give it some floor")));
    }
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
