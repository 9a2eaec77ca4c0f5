//! A sample as read: what `sample`, a tile set's `example` and `fixed` all become, whatever form they came in.
//!
//! `source` is the job's field, and `form` tells its forms apart. `text`, `rows`, `picture` and `tiled` each read one,
//! `several` joins samples, and `fixed` turns a part-drawn map into pins.

pub mod built_in;
mod colours;
mod cut;
pub mod fixed;
mod form;
mod legend;
mod picture;
mod rows;
mod several;
mod source;
mod text;
pub mod tiled;
mod tiled_fixed;

pub use self::colours::difference as colour_difference;
pub use self::form::is_picture;
pub use self::picture::{mirror_images, tile_name};
pub use self::source::SampleSource;
use super::shared::Symbols;
use super::tiled::tileset;
use crate::formats::Art;
use crate::formats::raster::named_colour;
use crate::level::{Error, Grid, Layout, Result, Size, Tile, Tiles};

pub const MAX_SYMBOLS: usize = 1024;
pub const MAX_SIDE: usize = 512;
/// Of all the layers or samples of one field.
const MAX_CELLS: usize = 1 << 20;

/// One or more grids of symbols that share a legend.
#[derive(Clone, Default)]
pub struct Sample {
    pub grid: Grid,
    pub parts: Vec<SamplePart>,
    pub legend: Vec<String>,
    pub art: Art,
    /// Whether the symbols are whole tiles, which would not meet if a window of them were rotated or mirrored.
    pub has_fixed_orientation: bool,
    /// See [`Symbols::mirror_images`].
    pub mirror_images: Vec<[Option<u16>; 2]>,
}

/// One drawing of a sample.
#[derive(Clone, PartialEq, Eq)]
pub struct SamplePart {
    /// Of one layer.
    pub size: Size,
    /// Row by row, then layer by layer: an index into the legend, or `None` where nothing is drawn.
    pub cells: Vec<Option<u16>>,
}

/// What a sample is read for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// To learn rules from. An empty cell of a Tiled map is then a symbol.
    Learn,
    /// To pin the cells of a map that has these symbols.
    Fix(&'a Symbols),
}

/// How to read a sample.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    /// The path of the job's field, for errors.
    pub field: &'a str,
    /// The grid of a form that does not state its own, such as text.
    pub grid: Grid,
    pub purpose: Purpose<'a>,
}

impl Reading<'_> {
    fn is_fixing(self) -> bool {
        matches!(self.purpose, Purpose::Fix(_))
    }

    /// A tile set may have more tiles than the overlapping model has symbols.
    pub fn max_symbols(self) -> usize {
        if self.is_fixing() || self.field.starts_with(tileset::FIELD) { tileset::MAX_VARIANTS } else { MAX_SYMBOLS }
    }

    /// The size of the tiles in a picture that does not give one: that of the map's own, if its symbols are no colours.
    fn tile_size(self) -> Option<Size> {
        let Purpose::Fix(symbols) = self.purpose else { return None };
        let has_colours = symbols.tiles.0.iter().any(|tile| named_colour(&tile.group).is_some());
        symbols.art.first_picture().map(|picture| picture.size).filter(|_| !has_colours)
    }
}

fn check_cells(field: &str, cells: usize) -> Result<()> {
    if cells <= MAX_CELLS {
        return Ok(());
    }
    Err(Error::invalid(field, format!("`{field}` has over {MAX_CELLS} cells in all; draw fewer")))
}

impl SamplePart {
    pub fn layout(&self, grid: Grid) -> Layout {
        Layout { depth: self.cells.len() / self.size.cells(), ..Layout::flat(grid, self.size) }
    }
}

impl Sample {
    /// An opaque colour may also be named without its alpha, and an emoji without its variation selector.
    pub fn tiles(&self) -> Tiles {
        let group = |name: &String| {
            let is_colour = name.len() == 9 && name.starts_with('#');
            let short = name.strip_suffix("ff").filter(|_| is_colour).unwrap_or(name);
            legend::without_variation_selectors(short).into_owned()
        };
        Tiles(self.legend.iter().map(|name| Tile { name: name.clone(), group: group(name), weight: 1.0 }).collect())
    }

    /// How often each entry of the legend is drawn.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.legend.len()];
        let drawn = self.parts.iter().flat_map(|part| part.cells.iter().flatten());
        drawn.for_each(|&symbol| counts[usize::from(symbol)] += 1);
        counts
    }

    /// Roughly the memory that it holds.
    fn bytes(&self) -> usize {
        let cells: usize = self.parts.iter().map(|part| size_of_val(&*part.cells)).sum();
        cells + self.legend.iter().map(|name| name.len() + 32).sum::<usize>() + self.art.bytes()
    }
}

impl From<&super::shared::r1::Sample> for Sample {
    fn from(sample: &super::shared::r1::Sample) -> Self {
        let part = SamplePart { size: sample.size, cells: sample.cells.iter().copied().map(Some).collect() };
        Self { parts: vec![part], legend: sample.legend.clone(), ..Self::default() }
    }
}
