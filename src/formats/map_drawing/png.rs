//! Paints a map's drawing a row at a time, so that the whole picture is never in memory.

use std::borrow::Cow;

use super::{Drawing, Placement, Sprite};
use crate::formats::pixels::{TRANSPARENT, over, shaded};
use crate::formats::raster::{Raster, Rgba, write_png_rows};
use crate::level::{Error, Result, Size};
use crate::wfc::Budget;

/// Placements are indexed by bands of this many rows.
const BAND_ROWS: usize = 16;
/// In percent.
const EDGE_BRIGHTNESS: u32 = 88;

/// The placements that reach into one band, from the back to the front.
type Band<'a> = Vec<(Placement, &'a Raster)>;

impl Drawing<'_> {
    /// A drawing of over `max_pixels` is refused, or painted at a half, a third and so on of its size.
    pub(super) fn png(&self, max_pixels: usize, may_shrink: bool, budget: &mut Budget) -> Result<Vec<u8>> {
        if self.size.cells() > max_pixels && !may_shrink {
            let detail =
                format!("the PNG would have over {max_pixels} pixels; use a smaller map, smaller pictures, or `svg`");
            return Err(Error::invalid("format", detail));
        }
        let shrunk = |by: usize| Size { width: self.size.width.div_ceil(by), height: self.size.height.div_ceil(by) };
        let reduction = (1..).find(|&by| shrunk(by).cells() <= max_pixels).unwrap_or(1);
        let Size { width, height } = shrunk(reduction);
        let pictures = self.pictures(budget)?;
        let bands = self.bands(&pictures, budget)?;
        let enlargement = if reduction == 1 { self.enlargement() } else { 1 };
        let mut row = Vec::new();
        write_png_rows(Size { width: width * enlargement, height: height * enlargement }, budget, |y, budget| {
            if y.is_multiple_of(enlargement) {
                let y = y / enlargement * reduction;
                row = vec![TRANSPARENT; width];
                paint_row(&mut row, y, &bands[y / BAND_ROWS], reduction, budget)?;
                if enlargement > 1 {
                    row = row.iter().flat_map(|&pixel| std::iter::repeat_n(pixel, enlargement)).collect();
                }
            }
            Ok(row.clone())
        })
    }

    /// Each sprite as pixels.
    pub(super) fn pictures(&self, budget: &mut Budget) -> Result<Vec<Option<Cow<'_, Raster>>>> {
        let picture = |sprite| {
            budget.work(self.cell.cells())?;
            Ok(Option::as_ref(sprite).map(|sprite| self.picture_of(sprite)))
        };
        self.sprites.iter().map(picture).collect()
    }

    fn picture_of<'a>(&self, sprite: &'a Sprite<'_>) -> Cow<'a, Raster> {
        let colour = match sprite {
            Sprite::Picture(picture) => return Cow::Borrowed(picture),
            Sprite::Plain(colour) => *colour,
        };
        Cow::Owned(Raster::from_fn(self.cell, |pixel| {
            let Some(face) = self.faces.iter().find(|face| face.outline.covers(pixel)) else { return TRANSPARENT };
            let is_edge = self.has_edges && face.outline.depth(pixel) < 0.6;
            shaded(shaded(colour, face.brightness), if is_edge { EDGE_BRIGHTNESS } else { 100 })
        }))
    }

    fn bands<'a>(&self, pictures: &'a [Option<Cow<'_, Raster>>], budget: &mut Budget) -> Result<Vec<Band<'a>>> {
        let mut bands = vec![Vec::new(); self.size.height.div_ceil(BAND_ROWS)];
        for &placement in &self.placements {
            let Some(picture) = pictures[placement.entry as usize].as_deref() else { continue };
            let top = placement.top as usize;
            let reached = top / BAND_ROWS..(top + self.cell.height).div_ceil(BAND_ROWS);
            budget.work(4 * reached.len())?;
            bands[reached].iter_mut().for_each(|band| band.push((placement, picture)));
        }
        Ok(bands)
    }
}

/// Paints every `reduction`th pixel of the drawing's row `y`.
fn paint_row(row: &mut [Rgba], y: usize, band: &Band<'_>, reduction: usize, budget: &mut Budget) -> Result<()> {
    for &(Placement { left, top, .. }, picture) in band {
        let Size { width, height } = picture.size;
        let own_row = y.checked_sub(top as usize).filter(|&own_row| own_row < height);
        let Some(own_row) = own_row else { continue };
        budget.work(width)?;
        let first = (left as usize).div_ceil(reduction);
        let colours = picture.pixels[own_row * width..][..width].iter().skip(first * reduction - left as usize);
        for (pixel, &colour) in row.iter_mut().skip(first).zip(colours.step_by(reduction)) {
            *pixel = over(colour, *pixel);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::TileMap;
    use crate::level::{Grid, Layout, Point};

    #[test]
    fn a_drawing_that_is_too_large_is_refused_or_sampled() {
        let legend = ["a", "b", "c"].map(String::from).into();
        let size = Size { width: 13, height: 3 };
        let map = TileMap::on(Layout::flat(Grid::HEX, size), legend, (0..size.cells()).map(|cell| cell % 3));
        let drawing = map.drawing(&mut Budget::unlimited()).unwrap();
        let painted = |max_pixels, may_shrink| {
            Raster::from_png("", &drawing.png(max_pixels, may_shrink, &mut Budget::unlimited())?, 1000)
        };
        let whole = painted(432 * 90, false).unwrap();
        let third = Raster::from_fn(Size { width: 144, height: 30 }, |Point(x, y)| whole.at(Point(3 * x, 3 * y)));
        assert_eq!(painted(144 * 30, true).unwrap(), third);
        assert!(painted(432 * 90 - 1, false).is_err());
    }
}
