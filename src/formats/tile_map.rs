//! A grid of named tiles, and its forms: text, and labelled squares. `map_drawing` draws it with its art.

use super::raster::{Rgba, colour_name, named_colour};
use super::{Art, Colour, Picture};
use crate::level::{Fingerprint, Grid, Layout, Mark, Size};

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

    #[must_use]
    pub fn with_art(mut self, art: Art) -> Self {
        self.colours.iter_mut().zip(&art.colours).for_each(|(colour, own)| *colour = own.unwrap_or(*colour));
        Self { art, ..self }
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

    /// The colour in which to write an entry's name on its cells, unless they have no labels.
    pub(super) fn label_ink(&self, entry: usize) -> Option<&'static str> {
        let is_light = self.colours[entry][..3].iter().map(|&channel| u32::from(channel)).sum::<u32>() > 420;
        let has_label = self.size.cells() <= MAX_LABELS && named_colour(&self.legend[entry]).is_none();
        has_label.then_some(if is_light { Colour::BACKGROUND } else { "#ffffff" })
    }

    /// Labelled squares in flat colours, whatever the grid and the art. Of cubes, it shows the ground.
    pub fn picture(&self, title: &str) -> Picture {
        let mut picture = Picture::new(self.size, title);
        for (layer, (_, cells)) in self.layers.iter().enumerate() {
            let mut points = vec![Vec::new(); self.legend.len()];
            for (cell, entry) in cells.iter().take(self.size.cells()).enumerate() {
                entry.iter().for_each(|&entry| points[entry].push(self.size.point(cell)));
            }
            for (entry, points) in points.into_iter().enumerate() {
                if let Some(ink) = self.label_ink(entry).filter(|_| layer == 0) {
                    points.iter().for_each(|&point| picture.label(point, &self.legend[entry], 0.5, ink));
                }
                let (side, corner) = if layer == 0 { (1.02, 0.0) } else { (0.6, 0.2) };
                picture.tiles(points, side, corner, &colour_name(self.colours[entry]));
            }
        }
        picture
    }
}
