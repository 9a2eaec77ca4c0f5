//! Where the tiles lie in a sprite sheet or a screenshot.

use super::picture::PictureSource;
use super::{MAX_SIDE, Reading};
use crate::level::{Error, Point, Result, Size, within};

const MAX_TILE_SIDE: usize = 256;
const MAX_GAP: usize = 4096;

pub struct Cut {
    pub tile: Size,
    /// The first tile's top left pixel.
    first: Point,
    spacing: usize,
    /// Whether part tiles may be left over. Otherwise they show that the size, margin or spacing is wrong.
    is_cropped: bool,
}

impl Cut {
    /// `None` if each pixel is a cell. Leaves the source's fields canonical.
    pub fn of(source: &mut PictureSource, reading: Reading<'_>) -> Result<Option<Self>> {
        let field = |name: &str| format!("{}.{name}", reading.field);
        source.margin.take_if(|&mut pixels| pixels == 0);
        source.spacing.take_if(|&mut pixels| pixels == 0);
        source.tile_size = source.tile_size.or(reading.tile_size());
        let Some(tile) = source.tile_size else {
            if source.margin.is_some() || source.spacing.is_some() || source.offset.is_some() {
                let detail = "`margin`, `spacing` and `offset` say where tiles lie; give `tile_size` too";
                return Err(Error::invalid(field("tile_size"), detail));
            }
            return Ok(None);
        };
        let margin = within(&field("margin"), source.margin.unwrap_or(0), 0..=MAX_GAP)?;
        let shifted = |offset: usize| Ok::<_, Error>(margin + within(&field("offset"), offset, 0..=MAX_GAP)?);
        let first = match source.offset.as_deref() {
            None => Point(margin, margin),
            Some(&[x, y]) => Point(shifted(x)?, shifted(y)?),
            Some(_) => return Err(Error::invalid(field("offset"), "`offset` is two numbers; write it as [x, y]")),
        };
        Ok(Some(Self {
            tile: tile.within(&field("tile_size"), 1..=MAX_TILE_SIDE)?,
            first,
            spacing: within(&field("spacing"), source.spacing.unwrap_or(0), 0..=MAX_GAP)?,
            is_cropped: source.offset.is_some(),
        }))
    }

    /// The number of columns and rows of tiles in a picture.
    pub fn tiles_in(&self, field: &str, picture: Size) -> Result<Size> {
        let Self { tile, first, spacing, is_cropped } = *self;
        let fit = |pixels: usize, start: usize, side: usize| {
            let count = (pixels + spacing).saturating_sub(start) / (side + spacing);
            let rest = (pixels + spacing).saturating_sub(start + count * (side + spacing));
            // A sheet may end at its last tile, or after the spacing or the margin.
            (count, is_cropped || [0, spacing, start, start + spacing].contains(&rest))
        };
        let (width, fills_width) = fit(picture.width, first.0, tile.width);
        let (height, fills_height) = fit(picture.height, first.1, tile.height);
        let size = Size { width, height };
        let detail = if size.cells() == 0 {
            format!("`{field}` is {picture}, and holds no whole tile of {tile}; lower `tile_size` or `offset`")
        } else if !fills_width || !fills_height {
            format!(
                "`{field}` is {picture}, which tiles of {tile} do not fill; check `tile_size`, `margin` and `spacing`, \
                 or give `offset`, such as [0, 0], to leave out the part tiles"
            )
        } else if width.max(height) > MAX_SIDE {
            format!("`{field}` has {size} tiles; use at most {MAX_SIDE} a side")
        } else {
            return Ok(size);
        };
        Err(Error::invalid(field, detail))
    }

    /// The top left pixel of the tile in a column and row.
    pub fn corner(&self, Point(column, row): Point) -> Point {
        let Point(left, top) = self.first;
        Point(left + column * (self.tile.width + self.spacing), top + row * (self.tile.height + self.spacing))
    }
}
