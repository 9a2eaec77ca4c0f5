//! A sample as read: what `sample`, a tile set's `example` and `fixed` all become, whatever form they came in.
//!
//! `source` tells the forms apart and reads them, `tiled` reads a Tiled map, and `fixed` turns a part-drawn map into pins.

pub mod fixed;
mod source;
pub mod tiled;

pub use self::source::SampleSource;
use crate::formats::Art;
use crate::level::{Grid, Layout, Size, Tile, Tiles};

pub const MAX_SYMBOLS: usize = 1024;

/// One or more grids of symbols that share a legend.
#[derive(Clone, Default)]
pub struct Sample {
    pub grid: Grid,
    pub parts: Vec<SamplePart>,
    pub legend: Vec<String>,
    pub art: Art,
    /// Whether the symbols are whole tiles, which would not meet if a window of them were rotated or mirrored.
    pub has_fixed_orientation: bool,
}

/// One drawing of a sample.
#[derive(Clone)]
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
    Fix(&'a super::shared::Symbols),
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

impl SamplePart {
    pub fn layout(&self, grid: Grid) -> Layout {
        Layout { depth: self.cells.len() / self.size.cells(), ..Layout::flat(grid, self.size) }
    }
}

impl Sample {
    /// An opaque colour may also be named without its alpha.
    pub fn tiles(&self) -> Tiles {
        let group = |name: &String| {
            let is_colour = name.len() == 9 && name.starts_with('#');
            name.strip_suffix("ff").filter(|_| is_colour).unwrap_or(name).to_owned()
        };
        Tiles(self.legend.iter().map(|name| Tile { name: name.clone(), group: group(name), weight: 1.0 }).collect())
    }
}

impl From<&super::shared::r1::Sample> for Sample {
    fn from(sample: &super::shared::r1::Sample) -> Self {
        let part = SamplePart { size: sample.size, cells: sample.cells.iter().copied().map(Some).collect() };
        Self { parts: vec![part], legend: sample.legend.clone(), ..Self::default() }
    }
}
