//! Pictures of boards. A game draws a list of shapes, in units of one cell; `svg` writes the list as SVG, and
//! `png` paints it.

mod cards;
mod colour;
mod png;
mod svg;

pub use self::cards::Card;
pub use self::colour::Colour;
pub use self::svg::escaped;
use crate::level::{Point, Size};

const CELL_PIXELS: f64 = 72.0;
const MAX_PIXELS: f64 = 2048.0;
/// The border round a picture, in cells.
const MARGIN: f64 = 0.3;
const BACKGROUND_CORNER: i64 = 30;
const POLYGON_EDGE: &str = "#00000030";

/// A position in hundredths of a cell, which keeps its numbers whole.
type Position = (i64, i64);

/// Lengths are in hundredths of a cell, and colours are `#rrggbb` or `#rrggbbaa`.
enum Shape {
    /// Squares of side `inner`, widened by a round-jointed stroke. So any number of rounded tiles is one path.
    Squares {
        corners: Vec<Position>,
        inner: i64,
        stroke: i64,
        fill: String,
    },
    Disc {
        centre: Position,
        radius: i64,
        fill: String,
    },
    Polygon {
        corners: Vec<Position>,
        fill: String,
    },
    Line {
        points: Vec<Position>,
        width: i64,
        stroke: String,
    },
    Rectangle {
        corner: Position,
        width: i64,
        height: i64,
        fill: String,
    },
    /// `anchor` is the middle of the baseline.
    Text {
        anchor: Position,
        size: i64,
        text: String,
        ink: String,
    },
    Group {
        animation: Animation,
        shapes: Vec<Shape>,
    },
    /// Another picture, scaled to fit a box.
    Panel {
        corner: Position,
        width: i64,
        height: i64,
        picture: Picture,
    },
}

/// One value for each step. A PNG shows the first.
enum Animation {
    Offsets(Vec<Position>),
    Visibility(Vec<bool>),
}

/// A list of shapes, from the back to the front.
pub struct Picture {
    size: Size,
    title: String,
    /// The most pixels on its longer side.
    max_pixels: f64,
    shapes: Vec<Shape>,
    /// Drawn above every shape.
    labels: Vec<Shape>,
}

fn hundredths(cells: f64) -> i64 {
    (cells * 100.0).round() as i64
}

/// The height at which to set `text`, where one character would have `height`.
pub fn label_height(text: &str, height: f64) -> f64 {
    height * 4.0 / (3 + text.chars().count()) as f64
}

fn centre(Point(x, y): Point) -> Position {
    (x as i64 * 100 + 50, y as i64 * 100 + 50)
}

fn middle(Point(x, y): Point) -> [f64; 2] {
    [x as f64 + 0.5, y as f64 + 0.5]
}

fn positions(places: &[[f64; 2]]) -> Vec<Position> {
    places.iter().map(|&[x, y]| (hundredths(x), hundredths(y))).collect()
}

impl Picture {
    pub fn new(size: Size, title: &str) -> Self {
        Self { size, title: title.to_owned(), max_pixels: MAX_PIXELS, shapes: Vec::new(), labels: Vec::new() }
    }

    /// Captioned pictures side by side, `across` to a row.
    pub fn sheet(pictures: Vec<(String, Self)>, across: usize) -> Self {
        const PANEL: Size = Size { width: 6, height: 4 };
        let size = Size { width: across * PANEL.width, height: pictures.len().div_ceil(across) * PANEL.height };
        let mut sheet = Self::new(size, "Sheet");
        for (index, (caption, picture)) in pictures.into_iter().enumerate() {
            let x = (index % across * PANEL.width * 100) as i64;
            let y = (index / across * PANEL.height * 100) as i64;
            sheet.shapes.push(Shape::Panel { corner: (x, y), width: 600, height: 390, picture });
            sheet.labels.push(Shape::Text {
                anchor: (x + 300, y + 392),
                size: 22,
                text: caption,
                ink: "#e4e8f2".into(),
            });
        }
        sheet
    }

    /// A rounded square in each of these cells, `side` cells wide.
    pub fn tiles(&mut self, points: impl IntoIterator<Item = Point>, side: f64, corner: f64, fill: &str) {
        let inner = hundredths(side - 2.0 * corner);
        let corners: Vec<_> = points.into_iter().map(centre).map(|(x, y)| (x - inner / 2, y - inner / 2)).collect();
        if !corners.is_empty() {
            self.shapes.push(Shape::Squares { corners, inner, stroke: hundredths(2.0 * corner), fill: fill.into() });
        }
    }

    pub fn disc(&mut self, point: Point, diameter: f64, fill: &str) {
        self.disc_at(middle(point), diameter, fill);
    }

    /// A disc round a place given in cells, from the top left.
    pub fn disc_at(&mut self, [x, y]: [f64; 2], diameter: f64, fill: &str) {
        let centre = (hundredths(x), hundredths(y));
        self.shapes.push(Shape::Disc { centre, radius: hundredths(diameter / 2.0), fill: fill.into() });
    }

    /// A line through the centres of cells.
    pub fn line(&mut self, points: &[Point], width: f64, stroke: &str) {
        let points = points.iter().copied().map(centre).collect();
        self.shapes.push(Shape::Line { points, width: hundredths(width), stroke: stroke.into() });
    }

    /// A filled shape with faint edges. Its corners are in cells, from the top left.
    pub fn polygon(&mut self, corners: &[[f64; 2]], fill: &str) {
        self.shapes.push(Shape::Polygon { corners: positions(corners), fill: fill.into() });
    }

    /// A line through places given in cells, from the top left.
    pub fn stroke(&mut self, places: &[[f64; 2]], width: f64, stroke: &str) {
        self.shapes.push(Shape::Line { points: positions(places), width: hundredths(width), stroke: stroke.into() });
    }

    /// A horizontal bar across a cell, `rise` above its centre.
    pub fn bar(&mut self, point: Point, rise: f64, length: f64, height: f64, fill: &str) {
        let (x, y) = centre(point);
        let width = hundredths(length);
        let height = hundredths(height);
        let corner = (x - width / 2, y - hundredths(rise) - height / 2);
        self.shapes.push(Shape::Rectangle { corner, width, height, fill: fill.into() });
    }

    /// Text in the middle of a cell, above every shape. Longer text is set smaller.
    pub fn label(&mut self, point: Point, text: &str, height: f64, ink: &str) {
        self.label_at(middle(point), text, height, ink);
    }

    /// The same, round a place given in cells, from the top left.
    pub fn label_at(&mut self, place: [f64; 2], text: &str, height: f64, ink: &str) {
        let [x, y] = place.map(hundredths);
        let size = hundredths(label_height(text, height));
        self.labels.push(Shape::Text { anchor: (x, y + size * 36 / 100), size, text: text.into(), ink: ink.into() });
    }

    /// What `draw` draws at the start of `path` moves along it, a point a step.
    pub fn moving(&mut self, path: &[Point], draw: impl FnOnce(&mut Self)) {
        let (left, top) = centre(path[0]);
        let offsets = path.iter().copied().map(centre).map(|(x, y)| (x - left, y - top));
        self.group(Animation::Offsets(offsets.collect()), draw);
    }

    /// What `draw` draws covers all before it, from one of `steps` steps on.
    pub fn shown_from(&mut self, first: usize, steps: usize, draw: impl FnOnce(&mut Self)) {
        self.group(Animation::Visibility((0..steps).map(|step| step >= first).collect()), draw);
    }

    fn group(&mut self, animation: Animation, draw: impl FnOnce(&mut Self)) {
        let mut inner = Self::new(self.size, "");
        draw(&mut inner);
        inner.shapes.append(&mut inner.labels);
        self.shapes.push(Shape::Group { animation, shapes: inner.shapes });
    }

    /// The width and height in cells, margins included.
    fn extent(&self) -> [f64; 2] {
        [self.size.width, self.size.height].map(|side| side as f64 + 2.0 * MARGIN)
    }

    fn cell_pixels(&self) -> f64 {
        let [width, height] = self.extent();
        CELL_PIXELS.min(self.max_pixels / width.max(height))
    }

    fn pixel_size(&self) -> [u32; 2] {
        self.extent().map(|side| (side * self.cell_pixels()).round() as u32)
    }
}
