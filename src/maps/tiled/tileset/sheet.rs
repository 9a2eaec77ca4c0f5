//! A tile set from a sprite sheet, a screenshot, or any other form that a sample takes.
//!
//! A screenshot shows which tiles meet, and `example` learns that. A sprite sheet shows each tile once, in no such
//! order, so its tiles meet where their edges look alike, as `edges` finds.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{FIELD, TileSetBuilder, edges, example};
use crate::formats::raster::Raster;
use crate::level::{Error, Grid, Result, input};
use crate::maps::sample::{self, Purpose, Reading, Sample, SampleSource};
use crate::wfc::Budget;

/// What settles which tiles may meet.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Neighbors {
    Drawn,
    Edges,
}

/// The fields that a picture has only as a tile set.
#[derive(Deserialize)]
struct SheetOptions {
    neighbors: Option<Neighbors>,
    #[serde(default)]
    turns: bool,
    edge_tolerance: Option<u8>,
}

/// Whether a job's `tileset` is a sample, and not a definition, XML or a name.
pub fn is_sample(written: &Value) -> bool {
    match written.as_str().map(str::trim) {
        Some(text) if text.starts_with('{') => input::parse_json(text).is_ok_and(|inner| is_sample(&inner)),
        Some(text) => text.contains(['\n', '[']) || sample::is_picture(text),
        None => {
            written.is_array()
                || ["png", "samples", "rows", "layers"].iter().any(|name| input::field(written, name).is_some())
        }
    }
}

/// Leaves `written` canonical.
pub fn read(written: &mut Value, grid: Grid, budget: &mut Budget) -> Result<TileSetBuilder> {
    if let Some(text) = written.as_str().filter(|text| text.trim_start().starts_with('{')) {
        *written = input::parse_json(text)?;
    }
    let given = |name: &str| Some((name.to_owned(), input::take_field(written, name)?));
    let fields: Map<_, _> = ["neighbors", "turns", "edge_tolerance"].into_iter().filter_map(given).collect();
    let options: SheetOptions = input::read_field(FIELD, &fields.into())?;
    let mut source = SampleSource(written.take());
    let sample = source.resolve(Reading { field: FIELD, grid, purpose: Purpose::Learn }, budget)?;
    *written = source.0;
    let is_cut = sample.art.origin.is_none() && !sample.art.pictures.is_empty();
    let has_edge_options = options.turns || options.edge_tolerance.is_some();
    let looks_like_sheet = is_cut && grid == Grid::Square && has_few_repeats(&sample);
    let guess = if has_edge_options || looks_like_sheet { Neighbors::Edges } else { Neighbors::Drawn };
    let neighbors = options.neighbors.unwrap_or(guess);
    if is_cut {
        written["neighbors"] = serde_json::json!(neighbors);
    }
    let refuse = |detail: &str| Err(Error::invalid(format!("{FIELD}.neighbors"), detail));
    match neighbors {
        Neighbors::Drawn if has_edge_options => refuse("`turns` and `edge_tolerance` need `neighbors` to be \"edges\""),
        Neighbors::Drawn => example::learn(sample, budget),
        Neighbors::Edges if !is_cut => refuse("only a PNG that is cut into tiles has edges; give `tile_size`"),
        Neighbors::Edges if grid != Grid::Square => refuse("only squares are matched by their edges; use \"drawn\""),
        Neighbors::Edges => {
            let (set, tolerance) = edges::learn(&tiles_of(&sample), options.turns, options.edge_tolerance, budget)?;
            written["turns"] = options.turns.into();
            written["edge_tolerance"] = tolerance.into();
            Ok(set)
        }
    }
}

/// Each different tile that is not blank, named for its first place in the sheet, as Tiled numbers them.
fn tiles_of(sheet: &Sample) -> Vec<(String, &Raster)> {
    let mut unseen: Vec<_> =
        sheet.art.pictures.iter().map(|picture| picture.as_ref().filter(|tile| !is_blank(tile))).collect();
    let cells = sheet.parts.iter().flat_map(|part| part.cells.iter().flatten());
    let first_seen =
        |(place, &symbol): (usize, &u16)| Some((sample::tile_name(place), unseen[usize::from(symbol)].take()?));
    cells.enumerate().filter_map(first_seen).collect()
}

fn is_blank(tile: &Raster) -> bool {
    tile.pixels.iter().all(|pixel| pixel[3] == 0)
}

/// A sheet shows most tiles once, but for the one that fills its gaps. A map repeats many.
fn has_few_repeats(sample: &Sample) -> bool {
    let counts = sample.counts();
    let total: usize = counts.iter().sum();
    let commonest = counts.iter().copied().max().unwrap_or(0);
    let filler =
        counts.iter().position(|&count| count == commonest).and_then(|symbol| sample.art.pictures[symbol].as_ref());
    let gaps = if filler.is_some_and(is_blank) { commonest - 1 } else { (commonest - 1).min(total / 4) };
    4 * counts.len() >= 3 * (total - gaps)
}
