//! Writes a picture as SVG, animated where its groups move.

use std::fmt::{self, Display, Formatter};

use super::{Animation, BACKGROUND_CORNER, Colour, MARGIN, POLYGON_EDGE, Picture, Position, Shape, hundredths};

const SECONDS_PER_STEP: f64 = 0.3;
/// How many steps an animation rests before it starts, and at its end.
const PAUSE: usize = 3;

/// Text that is safe as the content of an element.
pub fn escaped(text: &str) -> String {
    let printable: String =
        text.chars().filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')).collect();
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn listed(positions: &[Position]) -> String {
    positions.iter().map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
}

impl Picture {
    pub fn svg(&self) -> String {
        let [width, height] = self.pixel_size();
        let placement = format!(r#"xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#);
        fmt::from_fn(|out| self.write_element(&placement, out)).to_string()
    }

    fn write_element(&self, placement: &str, out: &mut Formatter<'_>) -> fmt::Result {
        let [width, height] = self.extent().map(hundredths);
        let edge = hundredths(-MARGIN);
        let background = Colour::BACKGROUND;
        writeln!(
            out,
            r#"<svg {placement} viewBox="{edge} {edge} {width} {height}" role="img" stroke-linejoin="round" font-family="DejaVu Sans, Verdana, sans-serif" font-weight="bold" text-anchor="middle">"#
        )?;
        writeln!(out, "<title>{}</title>", escaped(&self.title))?;
        writeln!(
            out,
            r#"<rect x="{edge}" y="{edge}" width="{width}" height="{height}" rx="{BACKGROUND_CORNER}" fill="{background}"/>"#
        )?;
        self.shapes.iter().chain(&self.labels).try_for_each(|shape| shape.fmt(out))?;
        writeln!(out, "</svg>")
    }
}

impl Display for Shape {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Squares { corners, inner, stroke, fill } => {
                write!(out, r#"<path d=""#)?;
                corners.iter().try_for_each(|(x, y)| write!(out, "M{x} {y}h{inner}v{inner}h-{inner}z"))?;
                writeln!(out, r#"" fill="{fill}" stroke="{fill}" stroke-width="{stroke}"/>"#)
            }
            Self::Disc { centre: (x, y), radius, fill } => {
                writeln!(out, r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}"/>"#)
            }
            Self::Polygon { corners, fill } => {
                writeln!(out, r#"<polygon points="{}" fill="{fill}" stroke="{POLYGON_EDGE}"/>"#, listed(corners))
            }
            Self::Line { points, width, stroke } => writeln!(
                out,
                r#"<polyline points="{}" fill="none" stroke="{stroke}" stroke-width="{width}" stroke-linecap="round"/>"#,
                listed(points)
            ),
            Self::Rectangle { corner: (x, y), width, height, fill } => {
                writeln!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}"/>"#)
            }
            Self::Text { anchor: (x, y), size, text, ink } => {
                writeln!(out, r#"<text x="{x}" y="{y}" font-size="{size}" fill="{ink}">{}</text>"#, escaped(text))
            }
            Self::Group { animation, shapes } => {
                animation.open_group(out)?;
                shapes.iter().try_for_each(|shape| shape.fmt(out))?;
                writeln!(out, "</g>")
            }
            Self::Panel { corner: (x, y), width, height, picture } => {
                picture.write_element(&format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#), out)
            }
        }
    }
}

impl Animation {
    fn open_group(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let values: Vec<_> = match self {
            Self::Offsets(offsets) => offsets.iter().map(|(x, y)| format!("{x} {y}")).collect(),
            Self::Visibility(shown) => shown.iter().map(|&is_shown| u8::from(is_shown).to_string()).collect(),
        };
        if values.iter().all(|value| *value == values[0]) {
            return writeln!(out, "<g>");
        }
        match self {
            Self::Offsets(_) => write!(out, r#"<g><animateTransform attributeName="transform" type="translate""#)?,
            Self::Visibility(_) => {
                write!(out, r#"<g opacity="{}"><animate attributeName="opacity" calcMode="discrete""#, values[0])?;
            }
        }
        let steps = (0..values.len() + 2 * PAUSE).map(|step| step.saturating_sub(PAUSE).min(values.len() - 1));
        let seconds = steps.len() as f64 * SECONDS_PER_STEP;
        let values = steps.map(|step| values[step].as_str()).collect::<Vec<_>>().join(";");
        writeln!(out, r#" values="{values}" dur="{seconds:.1}s" repeatCount="indefinite"/>"#)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::{Point, Size};

    #[test]
    fn text_stays_text() {
        let mut picture = Picture::new(Size::square(1), "</title><script>\0");
        picture.label(Point(0, 0), "<a>&", 0.5, "#000000");
        let svg = picture.svg();
        assert!(svg.contains("&lt;/title&gt;&lt;script&gt;</title>") && svg.contains(">&lt;a&gt;&amp;<"), "{svg}");
    }
}
