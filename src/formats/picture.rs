//! Pictures: drawn once as SVG, in units of one cell, and rasterised for PNG.

use std::fmt::{Arguments, Write};
use std::sync::{Arc, LazyLock};

use resvg::usvg::fontdb::{Database, Source};
use resvg::{tiny_skia, usvg};

use crate::level::{Error, Point, Result, Size};

const CELL_PIXELS: f64 = 72.0;
const MAX_PIXELS: f64 = 2048.0;
const SECONDS_PER_STEP: f64 = 0.3;
/// How many steps an animation rests before it starts, and at its end.
const PAUSE: usize = 3;
const MARGIN: f64 = 0.3;
/// Below this many pixels to a cell no label can be read, and they are most of the cost of a PNG.
const LEGIBLE_CELL_PIXELS: f64 = 24.0;

/// Built in, so that a PNG is the same on every host, with or without fonts.
static FONTS: LazyLock<usvg::FontdbResolver> = LazyLock::new(|| {
    usvg::FontdbResolver::new(|| {
        let mut fonts = Database::new();
        fonts.load_font_source(Source::Binary(Arc::new(dejavu::sans::bold())));
        fonts
    })
});

/// A colour, and the one in which to write on it.
#[derive(Clone, Copy)]
pub struct Colour {
    pub fill: &'static str,
    pub ink: &'static str,
}

impl Colour {
    pub const BACKGROUND: &str = "#141a2b";
    pub const FLOOR: &str = "#232b45";
    pub const WALL: &str = "#6b7699";

    /// One of sixteen colours that differ in lightness as well as in hue.
    pub fn numbered(index: usize) -> Self {
        const DARK: &str = Colour::BACKGROUND;
        const LIGHT: &str = "#ffffff";
        const PALETTE: [(&str, &str); 16] = [
            ("#e8434f", LIGHT),
            ("#3b82f6", LIGHT),
            ("#fbd23c", DARK),
            ("#1fa971", LIGHT),
            ("#fb8f2e", DARK),
            ("#5fdcf0", DARK),
            ("#9d5cf0", LIGHT),
            ("#f9a3cd", DARK),
            ("#a9e24b", DARK),
            ("#a8683a", LIGHT),
            ("#e4e8f2", DARK),
            ("#d43aa8", LIGHT),
            ("#12899c", LIGHT),
            ("#b4b2fb", DARK),
            ("#858a22", LIGHT),
            ("#f3cfa3", DARK),
        ];
        let (fill, ink) = PALETTE[index % PALETTE.len()];
        Self { fill, ink }
    }
}

pub struct Picture {
    size: Size,
    title: String,
    shapes: String,
    labels: String,
}

fn escaped(text: &str) -> String {
    let printable: String =
        text.chars().filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')).collect();
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Shapes are written in hundredths of a cell, which keeps their numbers whole.
fn hundredths(cells: f64) -> i64 {
    (cells * 100.0).round() as i64
}

fn centre(Point(x, y): Point) -> (i64, i64) {
    (x as i64 * 100 + 50, y as i64 * 100 + 50)
}

fn listed(places: &[[f64; 2]]) -> String {
    places.iter().map(|&[x, y]| format!("{},{}", hundredths(x), hundredths(y))).collect::<Vec<_>>().join(" ")
}

impl Picture {
    pub fn new(size: Size, title: &str) -> Self {
        Self { size, title: escaped(title), shapes: String::new(), labels: String::new() }
    }

    /// Pictures side by side, `across` to a row. Each is a caption, and an SVG document of ours.
    pub fn sheet(pictures: &[(String, String)], across: usize) -> Self {
        const PANEL: Size = Size { width: 6, height: 4 };
        let size = Size { width: across * PANEL.width, height: pictures.len().div_ceil(across) * PANEL.height };
        let mut sheet = Self::new(size, "Sheet");
        for (index, (caption, svg)) in pictures.iter().enumerate() {
            let [x, y] = [index % across * PANEL.width, index / across * PANEL.height].map(|cells| cells * 100);
            let (rest, caption) = (svg.split_once(" viewBox").map_or("", |(_, rest)| rest), escaped(caption));
            sheet.shape(format_args!(r#"<svg x="{x}" y="{y}" width="600" height="390" viewBox{rest}"#));
            sheet.shape(format_args!(
                r##"<text x="{}" y="{}" font-size="22" fill="#e4e8f2">{caption}</text>"##,
                x + 300,
                y + 392
            ));
        }
        sheet
    }

    fn shape(&mut self, element: Arguments<'_>) {
        writeln!(self.shapes, "{element}").expect("a string takes any write");
    }

    /// A rounded square in each of these cells, `side` cells wide.
    pub fn tiles(&mut self, points: impl IntoIterator<Item = Point>, side: f64, corner: f64, fill: &str) {
        // The corners come from a round-jointed stroke, so that any number of tiles is one path.
        let (inner, stroke) = (hundredths(side - 2.0 * corner), hundredths(2.0 * corner));
        let square = |(x, y): (i64, i64)| format!("M{} {}h{inner}v{inner}h-{inner}z", x - inner / 2, y - inner / 2);
        let path: String = points.into_iter().map(centre).map(square).collect();
        if !path.is_empty() {
            self.shape(format_args!(r#"<path d="{path}" fill="{fill}" stroke="{fill}" stroke-width="{stroke}"/>"#));
        }
    }

    pub fn disc(&mut self, point: Point, diameter: f64, fill: &str) {
        let ((x, y), radius) = (centre(point), hundredths(diameter / 2.0));
        self.shape(format_args!(r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}"/>"#));
    }

    /// A line through the centres of cells.
    pub fn line(&mut self, points: &[Point], width: f64, stroke: &str) {
        let centres: Vec<_> = points.iter().map(|&Point(x, y)| [x, y].map(|at| at as f64 + 0.5)).collect();
        self.stroke(&centres, width, stroke);
    }

    /// A filled shape with faint edges. Its corners are in cells, from the top left.
    pub fn polygon(&mut self, corners: &[[f64; 2]], fill: &str) {
        self.shape(format_args!(r##"<polygon points="{}" fill="{fill}" stroke="#00000030"/>"##, listed(corners)));
    }

    /// A line through places given in cells, from the top left.
    pub fn stroke(&mut self, places: &[[f64; 2]], width: f64, stroke: &str) {
        let (points, width) = (listed(places), hundredths(width));
        self.shape(format_args!(r#"<polyline points="{points}" fill="none" stroke="{stroke}" stroke-width="{width}" stroke-linecap="round"/>"#));
    }

    /// A level bar across a cell, `rise` above its centre.
    pub fn bar(&mut self, point: Point, rise: f64, length: f64, height: f64, fill: &str) {
        let ((x, y), length, height) = (centre(point), hundredths(length), hundredths(height));
        let (x, y) = (x - length / 2, y - hundredths(rise) - height / 2);
        self.shape(format_args!(r#"<rect x="{x}" y="{y}" width="{length}" height="{height}" fill="{fill}"/>"#));
    }

    /// Text in the middle of a cell, above every shape. Longer text is set smaller.
    pub fn label(&mut self, point: Point, text: &str, height: f64, ink: &str) {
        let ((x, y), size) = (centre(point), hundredths(height * 4.0 / (3 + text.chars().count()) as f64));
        let (baseline, text) = (y + size * 36 / 100, escaped(text));
        writeln!(self.labels, r#"<text x="{x}" y="{baseline}" font-size="{size}" fill="{ink}">{text}</text>"#)
            .expect("a string takes any write");
    }

    /// What `draw` draws at the start of `path` moves along it, a point a step. A PNG shows the start.
    pub fn moving(&mut self, path: &[Point], draw: impl FnOnce(&mut Self)) {
        let (left, top) = centre(path[0]);
        let shift = |&point: &Point| format!("{} {}", centre(point).0 - left, centre(point).1 - top);
        let opening = r#"<g><animateTransform attributeName="transform" type="translate""#;
        self.animated(opening, &path.iter().map(shift).collect::<Vec<_>>(), draw);
    }

    /// What `draw` draws covers all before it, from one of `steps` steps on. A PNG shows step 0.
    pub fn shown_from(&mut self, first: usize, steps: usize, draw: impl FnOnce(&mut Self)) {
        let opacity = |step| u8::from(step >= first).to_string();
        let opening = format!(r#"<g opacity="{}"><animate attributeName="opacity" calcMode="discrete""#, opacity(0));
        self.animated(&opening, &(0..steps).map(opacity).collect::<Vec<_>>(), draw);
    }

    fn animated(&mut self, opening: &str, values: &[String], draw: impl FnOnce(&mut Self)) {
        let steps = (0..values.len() + 2 * PAUSE).map(|step| step.saturating_sub(PAUSE).min(values.len() - 1));
        let seconds = steps.len() as f64 * SECONDS_PER_STEP;
        if values.iter().all(|value| *value == values[0]) {
            self.shape(format_args!("<g>"));
        } else {
            let values = steps.map(|step| values[step].as_str()).collect::<Vec<_>>().join(";");
            self.shape(format_args!(r#"{opening} values="{values}" dur="{seconds:.1}s" repeatCount="indefinite"/>"#));
        }
        let outside = std::mem::take(&mut self.labels);
        draw(self);
        let inside = std::mem::replace(&mut self.labels, outside);
        self.shape(format_args!("{inside}</g>"));
    }

    fn cell_pixels(&self) -> f64 {
        CELL_PIXELS.min(MAX_PIXELS / (self.size.width.max(self.size.height) as f64 + 2.0 * MARGIN))
    }

    fn document(&self, labels: &str) -> String {
        let (Self { title, shapes, .. }, background) = (self, Colour::BACKGROUND);
        let sides = [self.size.width, self.size.height].map(|side| side as f64 + 2.0 * MARGIN);
        let [pixels_across, pixels_down] = sides.map(|side| (side * self.cell_pixels()).round());
        let ([width, height], edge) = (sides.map(hundredths), hundredths(-MARGIN));
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{pixels_across}" height="{pixels_down}" viewBox="{edge} {edge} {width} {height}" role="img" stroke-linejoin="round" font-family="DejaVu Sans, Verdana, sans-serif" font-weight="bold" text-anchor="middle">
<title>{title}</title>
<rect x="{edge}" y="{edge}" width="{width}" height="{height}" rx="30" fill="{background}"/>
{shapes}{labels}</svg>
"#
        )
    }

    pub fn svg(&self) -> String {
        self.document(&self.labels)
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let svg = self.document(if self.cell_pixels() < LEGIBLE_CELL_PIXELS { "" } else { &self.labels });
        let resolvers = usvg::Resolvers { font: &*FONTS, ..usvg::Resolvers::default() };
        let tree = usvg::Tree::from_str(&svg, &usvg::Options::default(), &resolvers).map_err(Error::internal)?;
        let size = tree.size().to_int_size();
        let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())
            .ok_or_else(|| Error::internal("the picture is empty"))?;
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
        pixels.encode_png().map_err(Error::internal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let mut picture = Picture::new(Size::square(1), "</title><script>\0");
        picture.label(Point(0, 0), "<a>&", 0.5, "#000");
        assert!(
            picture.svg().contains("&lt;/title&gt;&lt;script&gt;</title>")
                && picture.svg().contains(">&lt;a&gt;&amp;<")
        );
        assert!(picture.png().unwrap().starts_with(b"\x89PNG"));
    }
}
