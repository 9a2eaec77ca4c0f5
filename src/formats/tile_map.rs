//! A grid of named tiles, and its forms: text and pictures.

use super::raster::{Rgba, colour_name, named_colour, write_png};
use super::{Art, Colour, Picture};
use crate::level::{Error, Fingerprint, Grid, Layout, Mark, Point, Result, Size};
use crate::wfc::Budget;

/// A PNG is enlarged by whole pixels, up to about this many a side.
const PNG_PIXELS: usize = 768;
const MAX_PNG_PIXELS: usize = 4096 * 4096;
/// Larger pictures have no labels.
const MAX_LABELS: usize = 1024;

#[derive(Default)]
pub struct TileMap {
    pub grid: Grid,
    /// For cubes, that of one storey.
    pub size: Size,
    pub art: Art,
    pub legend: Vec<String>,
    pub colours: Vec<Rgba>,
    /// From the bottom up: each layer's name, and each cell's index into the legend. For cubes, a layer holds every
    /// storey, from the ground up.
    pub layers: Vec<(&'static str, Vec<Option<usize>>)>,
}

impl TileMap {
    /// One layer. A tile that is named for a colour has it, and the rest get one by their place.
    pub fn new(size: Size, legend: Vec<String>, cells: impl IntoIterator<Item = usize>) -> Self {
        Self::on(Layout::flat(Grid::Square, size), legend, cells)
    }

    /// The same, on any grid.
    pub fn on(layout: Layout, legend: Vec<String>, cells: impl IntoIterator<Item = usize>) -> Self {
        let colour = |(index, name): (usize, &String)| {
            named_colour(name).or_else(|| named_colour(Colour::numbered(index).fill)).unwrap_or_default()
        };
        let mut cells: Vec<_> = cells.into_iter().map(Some).collect();
        cells.resize(layout.cells(), None);
        let colours = legend.iter().enumerate().map(colour).collect();
        Self {
            grid: layout.grid,
            size: layout.size,
            art: Art::default(),
            colours,
            legend,
            layers: vec![("tiles", cells)],
        }
    }

    /// The number of storeys, which is 1 unless the cells are cubes.
    pub fn depth(&self) -> usize {
        self.layers[0].1.len() / self.size.cells()
    }

    fn top(&self, cell: usize) -> Option<usize> {
        self.layers.iter().rev().find_map(|(_, cells)| cells[cell])
    }

    pub fn fingerprint(&self) -> Fingerprint {
        let marks =
            |cells: &[Option<usize>]| cells.iter().map(|tile| Mark::Fixed(tile.map_or(0, |tile| tile + 1))).collect();
        let storeys = self.layers.iter().flat_map(|(_, cells)| cells.chunks(self.size.cells()));
        Fingerprint::of(self.size, &storeys.map(marks).collect::<Vec<_>>())
    }

    /// Names of one character stand side by side. Longer ones are parted by commas. Staggered rows of single characters
    /// are spaced and indented, and a blank line parts the storeys of cubes.
    pub fn text(&self) -> String {
        let names: Vec<_> = self.legend.iter().map(|name| name.replace(char::is_control, "\u{fffd}")).collect();
        let is_short = names.iter().all(|name| name.chars().count() == 1);
        let stagger = self.grid.stagger().filter(|stagger| is_short && !stagger.columns);
        let joint = match stagger {
            Some(_) => " ",
            None if is_short => "",
            None => ",",
        };
        let Size { width, height } = self.size;
        let row = |y: usize| {
            let gap = if y > 0 && y.is_multiple_of(height) { "\n" } else { "" };
            let indent = if stagger.is_some_and(|stagger| stagger.shifts(y as i64)) { " " } else { "" };
            let cells: Vec<_> =
                (y * width..(y + 1) * width).filter_map(|cell| Some(names[self.top(cell)?].as_str())).collect();
            format!("{gap}{indent}{}\n", cells.join(joint))
        };
        (0..height * self.depth()).map(row).collect()
    }

    /// `format=svg`, with the tiles' art.
    pub fn svg(&self, title: &str, _: &mut Budget) -> Result<String> {
        Ok(self.picture(title).svg())
    }

    pub fn picture(&self, title: &str) -> Picture {
        let mut picture = Picture::new(self.size, title);
        for (layer, (_, cells)) in self.layers.iter().enumerate() {
            let mut points = vec![Vec::new(); self.legend.len()];
            cells
                .iter()
                .enumerate()
                .for_each(|(cell, tile)| tile.iter().for_each(|&tile| points[tile].push(self.size.point(cell))));
            for ((points, name), &colour) in points.into_iter().zip(&self.legend).zip(&self.colours) {
                if self.size.cells() <= MAX_LABELS && layer == 0 && named_colour(name).is_none() {
                    let ink = if colour[..3].iter().map(|&channel| u32::from(channel)).sum::<u32>() > 420 {
                        Colour::BACKGROUND
                    } else {
                        "#ffffff"
                    };
                    points.iter().for_each(|&point| picture.label(point, name, 0.5, ink));
                }
                let (side, corner) = if layer == 0 { (1.02, 0.0) } else { (0.6, 0.2) };
                picture.tiles(points, side, corner, &colour_name(colour));
            }
        }
        picture
    }

    /// Flat colours, or each tile's own picture where the art, all one size, has it.
    pub fn png(&self, budget: &mut Budget) -> Result<Vec<u8>> {
        let pictures = &self.art.pictures;
        let tile = pictures.iter().flatten().next().map_or(Size::square(1), |picture| picture.size);
        let whole = Size { width: self.size.width * tile.width, height: self.size.height * tile.height };
        if whole.cells() > MAX_PNG_PIXELS {
            let detail =
                format!("the PNG would have over {MAX_PNG_PIXELS} pixels; use a smaller map or smaller pictures");
            return Err(Error::invalid("format", detail));
        }
        let scale = (PNG_PIXELS / whole.width.max(whole.height)).max(1);
        write_png(Size { width: whole.width * scale, height: whole.height * scale }, budget, |Point(x, y)| {
            let x = x / scale;
            let y = y / scale;
            let Some(index) = self.top(self.size.cell(Point(x / tile.width, y / tile.height))) else { return [0; 4] };
            pictures
                .get(index)
                .and_then(Option::as_ref)
                .map_or(self.colours[index], |picture| picture.at(Point(x % tile.width, y % tile.height)))
        })
    }
}
