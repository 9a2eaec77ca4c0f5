//! Paints a picture's first frame with tiny-skia.

use std::sync::LazyLock;

use tiny_skia::{FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform};
use ttf_parser::{Face, OutlineBuilder};

use super::{Animation, BACKGROUND_CORNER, Colour, MARGIN, POLYGON_EDGE, Picture, Position, Shape, hundredths};
use crate::formats::raster::{named_colour, write_png};
use crate::level::{Error, Result, Size};
use crate::wfc::Budget;

/// Below this many pixels to a cell no label can be read, so none is painted.
const LEGIBLE_CELL_PIXELS: f64 = 24.0;

/// Built in, so that a PNG is the same on every host, with or without fonts.
static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::bold(), 0).expect("the built-in font is valid"));

const MAX_POINTS_PER_STROKE: usize = 512;
/// The budget's units of work for painting one shape.
const WORK_PER_SHAPE: usize = 2000;

impl Picture {
    pub fn png(&self, budget: &mut Budget) -> Result<Vec<u8>> {
        let [width, height] = self.pixel_size();
        let mut pixels = Pixmap::new(width, height).ok_or_else(|| Error::internal("the picture is empty"))?;
        Painter { pixels: &mut pixels, budget }.picture(self, [width as f32, height as f32], Transform::identity())?;
        let size = Size { width: width as usize, height: height as usize };
        let painted = pixels.pixels();
        write_png(size, budget, |point| {
            let colour = painted[size.cell(point)].demultiply();
            [colour.red(), colour.green(), colour.blue(), colour.alpha()]
        })
    }
}

struct Painter<'a> {
    pixels: &'a mut Pixmap,
    budget: &'a mut Budget,
}

fn paint(colour: &str) -> Paint<'static> {
    let [red, green, blue, alpha] = named_colour(colour).unwrap_or_default();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn rectangle((x, y): Position, width: i64, height: i64) -> Option<Path> {
    Rect::from_xywh(x as f32, y as f32, width as f32, height as f32).map(PathBuilder::from_rect)
}

fn polyline(points: &[Position]) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (index, &(x, y)) in points.iter().enumerate() {
        if index == 0 { path.move_to(x as f32, y as f32) } else { path.line_to(x as f32, y as f32) }
    }
    path
}

impl Painter<'_> {
    /// Paints `picture` in the middle of a box of this width and height, as large as fits.
    fn picture(&mut self, picture: &Picture, [box_width, box_height]: [f32; 2], transform: Transform) -> Result<()> {
        let [width, height] = picture.extent().map(hundredths);
        let scale = (box_width / width as f32).min(box_height / height as f32);
        let margin = hundredths(MARGIN);
        let transform = transform
            .pre_translate((box_width - scale * width as f32) / 2.0, (box_height - scale * height as f32) / 2.0)
            .pre_scale(scale, scale)
            .pre_translate(margin as f32, margin as f32);
        let inset = BACKGROUND_CORNER - margin;
        let background = rectangle((inset, inset), width - 2 * BACKGROUND_CORNER, height - 2 * BACKGROUND_CORNER);
        self.rounded(background, 2 * BACKGROUND_CORNER, Colour::BACKGROUND, transform);
        let labels = picture.labels.iter().filter(|_| picture.cell_pixels() >= LEGIBLE_CELL_PIXELS);
        picture.shapes.iter().chain(labels).try_for_each(|shape| self.shape(shape, transform))
    }

    fn shape(&mut self, shape: &Shape, transform: Transform) -> Result<()> {
        self.budget.work(WORK_PER_SHAPE)?;
        match shape {
            Shape::Squares { corners, inner, stroke, fill } => {
                for &corner in corners {
                    self.budget.work(WORK_PER_SHAPE)?;
                    self.rounded(rectangle(corner, *inner, *inner), *stroke, fill, transform);
                }
            }
            Shape::Disc { centre: (x, y), radius, fill } => {
                self.fill(PathBuilder::from_circle(*x as f32, *y as f32, *radius as f32).as_ref(), fill, transform);
            }
            Shape::Polygon { corners, fill } => {
                let mut path = polyline(corners);
                path.close();
                let path = path.finish();
                self.fill(path.as_ref(), fill, transform);
                self.stroke(path.as_ref(), 1, POLYGON_EDGE, transform);
            }
            Shape::Line { points, width, stroke } => {
                // A long line is painted in pieces, so that the budget is polled. Each begins where the last ended.
                for first in (0..points.len()).step_by(MAX_POINTS_PER_STROKE) {
                    let piece = &points[first..points.len().min(first + MAX_POINTS_PER_STROKE + 1)];
                    self.stroke(polyline(piece).finish().as_ref(), *width, stroke, transform);
                    self.budget.work(WORK_PER_SHAPE * piece.len())?;
                }
            }
            Shape::Rectangle { corner, width, height, fill } => {
                self.fill(rectangle(*corner, *width, *height).as_ref(), fill, transform);
            }
            Shape::Text { anchor: (x, y), size, text, ink } => {
                let (outline, width) = outline(text);
                let scale = *size as f32 / f32::from(FONT.units_per_em());
                // A font's y axis points up.
                let placed =
                    transform.pre_translate(*x as f32 - scale * width / 2.0, *y as f32).pre_scale(scale, -scale);
                self.fill(outline.as_ref(), ink, placed);
            }
            Shape::Group { animation: Animation::Visibility(shown), .. } if !shown[0] => {}
            Shape::Group { shapes, .. } => shapes.iter().try_for_each(|shape| self.shape(shape, transform))?,
            Shape::Panel { corner: (x, y), width, height, picture } => {
                self.picture(picture, [*width as f32, *height as f32], transform.pre_translate(*x as f32, *y as f32))?;
            }
        }
        Ok(())
    }

    fn fill(&mut self, path: Option<&Path>, colour: &str, transform: Transform) {
        if let Some(path) = path {
            self.pixels.fill_path(path, &paint(colour), FillRule::Winding, transform, None);
        }
    }

    fn stroke(&mut self, path: Option<&Path>, width: i64, colour: &str, transform: Transform) {
        let stroke =
            Stroke { width: width as f32, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
        // To tiny-skia a width of 0 is a hairline, and to SVG it is no line.
        if let Some(path) = path.filter(|_| width > 0) {
            self.pixels.stroke_path(path, &paint(colour), &stroke, transform, None);
        }
    }

    /// Fills a shape, and widens it by a stroke that rounds its corners.
    fn rounded(&mut self, path: Option<Path>, stroke: i64, colour: &str, transform: Transform) {
        self.fill(path.as_ref(), colour, transform);
        self.stroke(path.as_ref(), stroke, colour, transform);
    }
}

/// A line of text and its width, in the font's units. Labels are short and need no shaping.
fn outline(text: &str) -> (Option<Path>, f32) {
    let mut line = TextOutline { path: PathBuilder::new(), x: 0.0 };
    for character in text.chars().filter(|character| !character.is_control()) {
        let glyph = FONT.glyph_index(character).unwrap_or_default();
        FONT.outline_glyph(glyph, &mut line);
        line.x += f32::from(FONT.glyph_hor_advance(glyph).unwrap_or(0));
    }
    (line.path.finish(), line.x)
}

struct TextOutline {
    path: PathBuilder,
    /// Where the current glyph begins.
    x: f32,
}

impl OutlineBuilder for TextOutline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x1, y1, self.x + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.x + x1, y1, self.x + x2, y2, self.x + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::Point;

    #[test]
    fn shapes_labels_and_only_the_first_frame_are_painted() {
        let mut picture = Picture::new(Size { width: 3, height: 1 }, "");
        picture.disc(Point(0, 0), 0.8, "#ff0000");
        picture.label(Point(1, 0), "I", 0.8, "#00ff00");
        picture.shown_from(1, 2, |picture| picture.disc(Point(2, 0), 0.8, "#0000ff"));
        let pixels = Pixmap::decode_png(&picture.png(&mut Budget::unlimited()).unwrap()).unwrap();
        let middle_of = |cell: u32| {
            let pixel = pixels.pixel(58 + 72 * cell, 58).unwrap();
            [pixel.red(), pixel.green(), pixel.blue()]
        };
        assert_eq!([0, 1, 2].map(middle_of), [[255, 0, 0], [0, 255, 0], [0x14, 0x1a, 0x2b]]);
    }

    #[test]
    fn painting_stops_with_its_budget() {
        let budget = &mut Budget::unlimited().with_deadline(std::time::Instant::now());
        assert_eq!(Picture::new(Size::square(9), "").png(budget).unwrap_err().code, crate::level::Code::Timeout);
    }
}
