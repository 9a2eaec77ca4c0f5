//! A PNG as a sample: each pixel is a cell, or it is cut into tiles and each different tile is a symbol.

use std::borrow::Cow;
use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::cut::Cut;
use super::legend::{Numbering, Rows, sample_of};
use super::{MAX_SIDE, Reading, Sample, SamplePart, colours};
use crate::formats::Art;
use crate::formats::raster::{self, DeepRaster, Raster, colour_name};
use crate::level::{Error, Point, Result, Size};
use crate::wfc::Budget;

const MAX_CUT_SIDE: usize = 4096;
/// Of a picture, and of all the different tiles together. A 2560x1600 screenshot fits.
const MAX_PIXELS: usize = 2048 * 2048;
/// A 16-bit picture whose values span less than this looks flat, so it was not drawn to be seen.
const FLAT_SPAN: u16 = 4096;

/// A picture. Each pixel is a cell, unless `tile_size` cuts it into tiles.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = SamplePicture)]
pub struct PictureSource {
    /// In base64, or as a `data:` address.
    pub png: String,
    /// The size of a tile in pixels: `16` or `"16x8"`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<TileSize>)]
    pub tile_size: Option<Size>,
    /// Pixels around the tiles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<usize>,
    /// Pixels between the tiles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spacing: Option<usize>,
    /// For a screenshot: `[x, y]` of the first whole tile. Part tiles at the edges are then left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<Vec<usize>>,
    /// Colours that differ by at most this in each channel are one. Left out, only noise is removed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<u8>,
}

/// `16`, or `"16x8"`.
#[derive(ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "it describes the written forms to OpenAPI")]
enum TileSize {
    Side(u16),
    Text(String),
}

pub fn tile_name(number: usize) -> String {
    format!("tile{number}")
}

pub fn check_art(field: &str, art: &Art) -> Result<()> {
    if art.pictures.iter().flatten().map(|picture| picture.size.cells()).sum::<usize>() <= MAX_PIXELS {
        return Ok(());
    }
    let detail = format!("the different tiles of `{field}` have over {MAX_PIXELS} pixels; use fewer or smaller ones");
    Err(Error::invalid(field, detail))
}

impl PictureSource {
    /// Reads the picture, and leaves this canonical. One that is cut keeps its file, which is smaller than ours would be.
    pub fn read(&mut self, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
        let field = reading.field;
        let cut = Cut::of(self, reading)?;
        let file = raster::decode_base64(field, &self.png)?;
        let size = raster::png_size(field, &file)?;
        check_size(field, size, cut.is_some())?;
        let deep = DeepRaster::from_png(field, &file)?;
        budget.poll()?;
        if let Some(numbers) = deep.map(|deep| tile_numbers(field, &deep)).transpose()?.flatten() {
            if cut.is_some() {
                return Err(Error::invalid(
                    field,
                    format!("`{field}` holds 16-bit tile numbers; leave `tile_size` out"),
                ));
            }
            self.png = STANDARD.encode(file);
            return sample_of(&[numbers], reading);
        }
        let mut raster = Raster::from_png(field, &file, MAX_CUT_SIDE)?;
        colours::clear_hidden(&mut raster);
        budget.poll()?;
        self.png = if cut.is_some() { STANDARD.encode(file) } else { raster.to_base64()? };
        // The colours of a part-drawn map are matched to those of the sample.
        if !reading.is_fixing() || self.tolerance.is_some() {
            colours::merge_near(&mut raster, self.tolerance, budget)?;
        }
        match cut {
            Some(cut) => tiles_of(&raster, &cut, reading, budget),
            None => pixels_of(&raster, reading, budget),
        }
    }
}

fn check_size(field: &str, size: Size, is_cut: bool) -> Result<()> {
    let longest = size.width.max(size.height);
    let mend = if longest > MAX_CUT_SIDE || size.cells() > MAX_PIXELS {
        format!("use at most {MAX_CUT_SIDE} pixels a side and {MAX_PIXELS} in all")
    } else if longest > MAX_SIDE && !is_cut {
        format!("make each side 1 to {MAX_SIDE}, or give `tile_size` to cut it into tiles")
    } else {
        return Ok(());
    };
    Err(Error::invalid(field, format!("`{field}` is {size}; {mend}")))
}

/// The values of a 16-bit picture that looks flat, if 8 bits would merge some. The highest value often marks an empty cell.
fn tile_numbers(field: &str, picture: &DeepRaster) -> Result<Option<Rows<'static>>> {
    let is_drawn = |pixel: &&[u16; 4]| pixel[3] > 0 && pixel[..3] != [u16::MAX; 3];
    let drawn = || picture.pixels.iter().filter(is_drawn);
    let span = |channel: usize| {
        let values = || drawn().map(move |pixel| pixel[channel]);
        values().max().zip(values().min()).map_or(0, |(highest, lowest)| highest - lowest)
    };
    if (0..3).any(|channel| span(channel) >= FLAT_SPAN) {
        return Ok(None);
    }
    let mut first_of_each = HashMap::new();
    let shares_8_bits =
        |pixel: &[u16; 4]| first_of_each.entry(pixel.map(|value| value >> 8)).or_insert(*pixel)[..3] != pixel[..3];
    if !drawn().any(shares_8_bits) {
        return Ok(None);
    }
    if drawn().any(|&[red, green, blue, _]| red != green || green != blue) {
        let detail =
            format!("the colours of `{field}` differ only in their 16 bits; save tile numbers as grey, or as CSV");
        return Err(Error::invalid(field, detail).without_fallback());
    }
    picture.size.within(field, 1..=MAX_SIDE)?;
    let name = |pixel: &[u16; 4]| Cow::Owned(if pixel[3] == 0 { String::new() } else { pixel[0].to_string() });
    Ok(Some(picture.pixels.chunks(picture.size.width).map(|row| row.iter().map(name).collect()).collect()))
}

fn pixels_of(raster: &Raster, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
    let mend = "give `tile_size` to cut it into tiles, or `tolerance` to merge near colours";
    let mut numbering = Numbering::new(reading, "colours", mend);
    let mut legend = Vec::new();
    let mut cells = Vec::with_capacity(raster.pixels.len());
    for run in raster.pixels.chunk_by(|one, other| one == other) {
        budget.work(20)?;
        let (number, is_new) = numbering.number(run[0])?;
        legend.extend(is_new.then(|| colour_name(run[0])));
        cells.resize(cells.len() + run.len(), Some(number));
    }
    Ok(Sample { grid: reading.grid, parts: vec![SamplePart { size: raster.size, cells }], legend, ..Sample::default() })
}

fn tiles_of(raster: &Raster, cut: &Cut, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
    let size = cut.tiles_in(reading.field, raster.size)?;
    let mend = "check `tile_size` and `offset`, or give `tolerance` if it was saved with loss";
    let mut numbering = Numbering::new(reading, "different tiles", mend);
    let mut art = Art::default();
    let mut cells = Vec::new();
    for cell in 0..size.cells() {
        let Point(left, top) = cut.corner(size.point(cell));
        let rows =
            (top..top + cut.tile.height).map(|y| &raster.pixels[raster.size.cell(Point(left, y))..][..cut.tile.width]);
        let rows: Vec<_> = rows.map(<[_]>::as_flattened).collect();
        budget.work(4 * cut.tile.cells() + 50)?;
        let (number, is_new) = numbering.number(rows)?;
        if is_new {
            art.pictures.push(Some(Raster::from_fn(cut.tile, |Point(x, y)| raster.at(Point(left + x, top + y)))));
        }
        cells.push(Some(number));
    }
    let legend = (0..art.pictures.len()).map(tile_name).collect();
    let mirror_images = mirror_images(&art, budget)?;
    let parts = vec![SamplePart { size, cells }];
    Ok(Sample { grid: reading.grid, parts, legend, art, has_fixed_orientation: true, mirror_images })
}

/// For each tile that was cut from a picture, those that are its mirror images, as `Symbols` lists
/// them. Art is seldom drawn both ways round, so a tile that has none stands for its own.
pub fn mirror_images(art: &Art, budget: &mut Budget) -> Result<Vec<[Option<u16>; 2]>> {
    let pictures: Vec<_> = art.pictures.iter().flatten().collect();
    let mut numbers = HashMap::new();
    for (number, &picture) in pictures.iter().enumerate() {
        numbers.entry(picture).or_insert(number);
    }
    let mut images = Vec::new();
    for (number, &picture) in pictures.iter().enumerate() {
        budget.work(20 * picture.size.cells())?;
        let across = picture.mirrored();
        let down = Raster { size: across.size, pixels: across.pixels.iter().rev().copied().collect() };
        // Of tiles that look alike only the first is paired, so that the image of an image is the tile itself.
        let is_first = numbers[picture] == number;
        let image = |mirrored| numbers.get(&mirrored).copied().filter(|_| is_first).unwrap_or(number);
        images.push([across, down].map(|mirrored| Some(image(mirrored) as u16)));
    }
    Ok(images)
}
