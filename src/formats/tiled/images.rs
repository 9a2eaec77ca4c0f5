//! The images of a map's tile sets. A job is checked by their headers; they are decoded only to draw a picture.

use std::collections::HashSet;

use tiny_skia::{ColorU8, Pixmap};

use super::element::Element;
use super::layer_data::base64_bytes;
use super::refuse;
use super::tile_set::TileSet;
use crate::formats::raster::{Raster, named_colour};
use crate::level::{Error, Result, quoted};
use crate::wfc::Budget;

/// Of all of a map's images together.
pub const MAX_IMAGE_PIXELS: usize = 4096 * 4096;
const MAX_SIDE: usize = 16_384;
/// The base64 digits that hold a PNG's signature and size.
const HEADER_DIGITS: usize = 32;

/// How many pixels a PNG has, by its header. `None` if the bytes are not those of a PNG that can be drawn.
pub fn png_pixels(bytes: &[u8]) -> Option<usize> {
    let header = bytes.strip_prefix(b"\x89PNG\r\n\x1a\n")?.get(8..16)?;
    let sides = header.as_chunks().0.iter().map(|&side| u32::from_be_bytes(side) as usize);
    sides.map(|side| (1..=MAX_SIDE).contains(&side).then_some(side)).product()
}

/// What tells decoded images apart: where the base64 is kept, and the colour that stands for transparency.
pub type ImageKey<'a> = (*const u8, Option<&'a str>);

pub fn key<'a>(image: &'a Element, png: &str) -> ImageKey<'a> {
    (png.as_ptr(), image.get("trans"))
}

pub fn check(tile_sets: &[TileSet], budget: &mut Budget) -> Result<()> {
    let mut seen = HashSet::new();
    let mut pixels = 0;
    for (image, png) in tile_sets.iter().flat_map(TileSet::pngs) {
        budget.work(50)?;
        if !seen.insert(key(image, png)) {
            continue;
        }
        budget.work(png.len())?;
        let name = quoted(image.get("source").unwrap_or("an embedded image"));
        let digits = png.rsplit(',').next().unwrap_or(png).chars().filter(|digit| !digit.is_whitespace());
        let header = digits.take(HEADER_DIGITS).collect::<String>().replace('-', "+").replace('_', "/");
        pixels += base64_bytes(&header).as_deref().and_then(png_pixels).ok_or_else(|| {
            refuse(format!(
                "{name} is not a PNG in base64, of up to {MAX_SIDE} pixels a side; convert it, or leave it out"
            ))
        })?;
        if pixels > MAX_IMAGE_PIXELS {
            return Err(refuse(format!(
                "with {name}, the images have over {MAX_IMAGE_PIXELS} pixels; leave it out, since only `png` and `svg` need it"
            )));
        }
    }
    Ok(())
}

pub fn decode(image: &Element, png: &str) -> Result<Pixmap> {
    let raster = Raster::from_base64(image.get("source").unwrap_or("image"), png, MAX_SIDE);
    let Raster { size, mut pixels } = raster.map_err(|error| error.at("options"))?;
    let transparent =
        image.get("trans").and_then(|colour| named_colour(&format!("#{}", colour.trim_start_matches('#'))));
    for pixel in &mut pixels {
        let [red, green, blue, alpha] = if Some(*pixel) == transparent { [0; 4] } else { *pixel };
        let colour = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
        *pixel = [colour.red(), colour.green(), colour.blue(), colour.alpha()];
    }
    let size = tiny_skia::IntSize::from_wh(size.width as u32, size.height as u32);
    size.and_then(|size| Pixmap::from_vec(pixels.into_flattened(), size))
        .ok_or_else(|| Error::internal("an image is empty"))
}
