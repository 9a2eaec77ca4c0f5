//! Pictures of maps, on every grid.
//!
//! A map is first laid out as a [`Drawing`]: a sprite for each entry of the legend, and the places where each stands,
//! from the back to the front. `cubes` lays out the isometric view, and this file the rest. A map that was learnt from
//! Tiled is one large sprite. `png` and `svg` write the drawing out, so the two always agree.

mod cell_shape;
mod cubes;
mod png;
mod polygon;
mod svg;

use std::borrow::Cow;

pub use self::cell_shape::CellShape;
use self::polygon::Polygon;
use super::TileMap;
use super::pixels::TRANSPARENT;
use super::raster::{Raster, Rgba};
use super::tiled::Origin;
use crate::level::{Grid, Result, Size};
use crate::wfc::Budget;

/// A picture is enlarged by whole pixels, up to about this many a side.
const ENLARGED_SIDE: usize = 768;
const MAX_PNG_PIXELS: usize = 4096 * 4096;
/// The side of a square that has no picture, in an editor's tile set.
const EDITOR_SQUARE: usize = 16;

struct Drawing<'a> {
    /// In pixels, before it is enlarged.
    size: Size,
    /// The size of every sprite.
    cell: Size,
    /// What a plain sprite is made of.
    faces: Vec<Face>,
    /// Whether plain sprites have faint edges, without which hexes or cubes of one colour would run together.
    has_edges: bool,
    /// Follows the legend. `None` for an entry that shows nothing.
    sprites: Vec<Option<Sprite<'a>>>,
    placements: Vec<Placement>,
}

enum Sprite<'a> {
    Picture(Cow<'a, Raster>),
    Plain(Rgba),
}

struct Face {
    outline: Polygon,
    /// In percent.
    brightness: u32,
}

/// An entry of the legend, and the top left corner of its sprite.
#[derive(Clone, Copy)]
struct Placement {
    entry: u32,
    left: u32,
    top: u32,
}

impl TileMap {
    /// `format=png`.
    pub fn png(&self, budget: &mut Budget) -> Result<Vec<u8>> {
        let may_shrink = self.art.may_shrink || self.grid == Grid::Cube || self.art.first_picture().is_none();
        self.drawing(budget)?.png(MAX_PNG_PIXELS, may_shrink, budget)
    }

    /// `format=svg`.
    pub fn svg(&self, title: &str, budget: &mut Budget) -> Result<String> {
        if self.grid == Grid::Square && self.art.first_picture().is_none() && self.drawable_origin().is_none() {
            return Ok(self.picture(title).svg());
        }
        self.drawing(budget)?.svg(self, title, budget)
    }

    /// Each entry of the legend as a PNG shows it, for an editor. All are of one size.
    pub fn tile_pictures(&self, budget: &mut Budget) -> Result<Vec<Raster>> {
        let drawing = self.drawing_by_cells(EDITOR_SQUARE, budget)?;
        let blank = || Raster::filled(drawing.cell, TRANSPARENT);
        Ok(drawing.pictures(budget)?.into_iter().map(|picture| picture.map_or_else(blank, Cow::into_owned)).collect())
    }

    /// The Tiled map that this was learnt from, if it has images and the job has no pictures in their place.
    fn drawable_origin(&self) -> Option<&Origin> {
        self.art.origin.as_deref().filter(|origin| origin.has_images() && self.art.first_picture().is_none())
    }

    fn drawing(&self, budget: &mut Budget) -> Result<Drawing<'_>> {
        let Some(origin) = self.drawable_origin() else { return self.drawing_by_cells(1, budget) };
        let whole = origin.draw(self, budget)?;
        Ok(Drawing {
            size: whole.size,
            cell: whole.size,
            faces: Vec::new(),
            has_edges: false,
            placements: vec![Placement::new(0, 0, 0)],
            sprites: vec![Some(Sprite::Picture(Cow::Owned(whole)))],
        })
    }

    /// On a map with no pictures, a square is `square_side` pixels wide.
    fn drawing_by_cells(&self, square_side: usize, budget: &mut Budget) -> Result<Drawing<'_>> {
        budget.poll()?;
        if self.grid == Grid::Cube {
            return cubes::drawing(self, budget);
        }
        let filling_picture = self.art.first_picture().map(|picture| CellShape::filling(picture.size, self.grid));
        Ok(self.flat_drawing(filling_picture.unwrap_or(CellShape::plain(self.grid, square_side))))
    }

    fn flat_drawing(&self, shape: CellShape) -> Drawing<'_> {
        let mut size = shape.size;
        let mut placements = Vec::new();
        for (cell, entry) in self.layers.iter().flat_map(|(_, cells)| cells.iter().enumerate()) {
            let [left, top] = shape.corner(self.size.point(cell), self.grid);
            let bottom = top + shape.size.height;
            size = Size { width: size.width.max(left + shape.size.width), height: size.height.max(bottom) };
            placements.extend(entry.map(|entry| Placement::new(entry, left, top)));
        }
        let sprite = |(entry, &colour)| {
            self.art.picture(entry).map_or(Sprite::Plain(colour), |picture| Sprite::Picture(Cow::Borrowed(picture)))
        };
        Drawing {
            size,
            cell: shape.size,
            faces: vec![Face { outline: shape.outline(self.grid), brightness: 100 }],
            has_edges: self.grid != Grid::Square,
            sprites: self.colours.iter().enumerate().map(sprite).map(Some).collect(),
            placements,
        }
    }
}

impl Placement {
    fn new(entry: usize, left: usize, top: usize) -> Self {
        Self { entry: entry as u32, left: left as u32, top: top as u32 }
    }
}

impl Drawing<'_> {
    fn enlargement(&self) -> usize {
        (ENLARGED_SIDE / self.size.width.max(self.size.height)).max(1)
    }
}
