//! `options.fixed`: a part-drawn map, whose drawn cells stay.
//!
//! It lies on the map's top left corner. Each of its symbols is matched to the map's by name, by colour or by picture.

use serde_json::Value;

use super::colours::{UNSEEN, difference};
use super::form::Form;
use super::legend::without_variation_selectors;
use super::{Purpose, Reading, Sample, SampleSource, tiled_fixed};
use crate::formats::raster::{Raster, Rgba, colour_name, named_colour};
use crate::level::{CellSets, Error, Grid, Job, Layout, Point, Result, TileIndex, quoted};
use crate::maps::shared::{MapOptions, Symbols};
use crate::wfc::{Budget, bits};

const FIELD: &str = "options.fixed";
/// A narrower drawing is a corner of the map, and does not give its size. The largest pattern is this wide.
const MIN_MAP_SIDE: usize = 5;
/// What people write in a cell that is left open. Each is that only if the map has no such symbol.
const PLACEHOLDERS: [&str; 9] = [" ", "?", "_", ".", "-", "*", "0", "-1", "\u{3000}"];

fn read(fixed: &mut SampleSource, symbols: &Symbols, grid: Grid, budget: &mut Budget) -> Result<Sample> {
    fixed.resolve(Reading { field: FIELD, grid, purpose: Purpose::Fix(symbols) }, budget)
}

/// The Tiled map, if the part-drawn map is one. Its tiles are matched by their tile sets, which `tiled_fixed` does.
fn tiled_map(fixed: &mut SampleSource) -> Result<Option<&mut Value>> {
    let Form::Tiled(map) = Form::of(FIELD, &fixed.0)? else { return Ok(None) };
    fixed.0 = map;
    Ok(Some(&mut fixed.0))
}

/// Gives a job that has no `size` that of its part-drawn map.
pub fn fill_in_size(job: &mut Job<impl MapOptions>, symbols: &Symbols, grid: Grid, budget: &mut Budget) -> Result<()> {
    let Some(fixed) = job.options.fixed().filter(|_| job.size.is_none()) else { return Ok(()) };
    let layout = match tiled_map(fixed)? {
        Some(map) => tiled_fixed::layout(map, FIELD, grid, budget)?,
        None => read(fixed, symbols, grid, budget)?.parts[0].layout(grid),
    };
    if layout.size.width.min(layout.size.height) >= MIN_MAP_SIDE {
        job.size = Some(layout.size);
        job.depth = (grid == Grid::Cube).then_some(layout.depth);
    }
    Ok(())
}

/// The symbols allowed in each drawn cell. Leaves `fixed` canonical.
pub fn pins(fixed: &mut SampleSource, symbols: &Symbols, layout: Layout, budget: &mut Budget) -> Result<CellSets> {
    if let Some(map) = tiled_map(fixed)? {
        return tiled_fixed::pins(map, FIELD, symbols, layout, budget);
    }
    let drawing = read(fixed, symbols, layout.grid, budget)?;
    let part = &drawing.parts[0];
    let drawn = part.layout(layout.grid);
    let bounds = Layout { periodic: false, ..layout };
    let matcher = Matcher { symbols, names: symbols.tiles.index(), drawing: &drawing };
    let mut matches = vec![None; drawing.legend.len()];
    let mut pins = CellSets::new();
    for (place, symbol) in part.cells.iter().enumerate() {
        let Some(symbol) = symbol.map(usize::from) else { continue };
        budget.work(50)?;
        if matches[symbol].is_none() {
            let about = |error: Error| error.about(format!("cell {} of `{FIELD}`", drawn.cell_name(place))).at(FIELD);
            matches[symbol] = Some(matcher.allowed(symbol).map_err(about)?);
            budget.poll()?;
        }
        let Some(Some(allowed)) = &matches[symbol] else { continue };
        let cell = bounds.cell_at(drawn.position(place)).ok_or_else(|| {
            let detail = format!("`{FIELD}` has cell {} drawn, outside the map; raise `size`", drawn.cell_name(place));
            Error::invalid(FIELD, detail)
        })?;
        pins.insert(cell, allowed.clone());
    }
    Ok(pins)
}

/// Finds what the symbols of a part-drawn map stand for.
struct Matcher<'a> {
    symbols: &'a Symbols,
    names: TileIndex<'a>,
    drawing: &'a Sample,
}

impl Matcher<'_> {
    /// The set of the map's symbols that may stand for one of the drawing's. `None` if it is not drawn.
    fn allowed(&self, symbol: usize) -> Result<Option<Vec<u64>>> {
        let name = &self.drawing.legend[symbol];
        let picture = self.drawing.art.picture(symbol);
        let found = match (picture, named_colour(name)) {
            (Some(picture), _) => self.by_picture(picture)?,
            (None, Some(colour)) => self.by_colour(colour)?,
            (None, None) => self.by_name(name)?,
        };
        Ok(found.map(|found| bits::set_of(self.symbols.count(), found)))
    }

    fn by_name(&self, name: &str) -> Result<Option<Vec<usize>>> {
        let plain = without_variation_selectors(name);
        let spellings = [name, &plain, &format!("{plain}\u{fe0f}")];
        match spellings.into_iter().find_map(|spelling| self.names.find(spelling)) {
            Some(found) => Ok(Some(found.to_vec())),
            None if PLACEHOLDERS.contains(&name) => Ok(None),
            None => self.names.named(name).map(|found| Some(found.to_vec())),
        }
    }

    /// The symbols that differ least, if that is too little to see.
    fn nearest(&self, difference_from: impl Fn(usize) -> Option<u8>) -> Option<Vec<usize>> {
        let differences: Vec<_> = (0..self.symbols.count()).map(difference_from).collect();
        let least = differences.iter().flatten().copied().min().filter(|&least| least <= UNSEEN)?;
        Some((0..differences.len()).filter(|&symbol| differences[symbol] == Some(least)).collect())
    }

    fn by_colour(&self, colour: Rgba) -> Result<Option<Vec<usize>>> {
        if colour[3] == 0 {
            return Ok(None);
        }
        let found = self.nearest(|symbol| Some(difference(named_colour(&self.symbols.tiles.0[symbol].group)?, colour)));
        found.map(Some).ok_or_else(|| {
            let name = quoted(&colour_name(colour));
            Error::invalid(FIELD, format!("the map has no colour {name}; use the sample's, and erase the open cells"))
        })
    }

    /// The tile may be enlarged by whole pixels, as those of `format=png` are.
    fn by_picture(&self, tile: &Raster) -> Result<Option<Vec<usize>>> {
        if tile.pixels.iter().all(|pixel| pixel[3] == 0) {
            return Ok(None);
        }
        let pictures = &self.symbols.art.pictures;
        match self.nearest(|symbol| picture_difference(pictures.get(symbol)?.as_ref()?, tile)) {
            None if pictures.is_empty() && tile.pixels.iter().all(|&pixel| pixel == tile.pixels[0]) => {
                self.by_colour(tile.pixels[0])
            }
            None => {
                let detail = "the map has no tile with that picture; check `tile_size`, and erase open cells whole";
                Err(Error::invalid(FIELD, detail))
            }
            found => Ok(found),
        }
    }
}

/// `None` if the difference can be seen, or `tile` is no whole multiple of `own` in size.
fn picture_difference(own: &Raster, tile: &Raster) -> Option<u8> {
    let scale = tile.size.width / own.size.width;
    if (own.size.width * scale, own.size.height * scale) != (tile.size.width, tile.size.height) {
        return None;
    }
    own.pixels.iter().enumerate().try_fold(0, |largest: u8, (cell, &pixel)| {
        let Point(x, y) = own.size.point(cell);
        let other = tile.at(Point(x * scale, y * scale));
        let step = if pixel[3] == 0 && other[3] == 0 { 0 } else { difference(pixel, other) };
        (step <= UNSEEN).then_some(largest.max(step))
    })
}
