//! Roads and coasts: curves that cross a cell's sides in their middles and at right angles, so that they join smoothly.

use std::ops::Range;

use super::palette::{DARK_GRASS, EARTH, LIGHT_EARTH, SAND};
use super::sprites::speckled;
use crate::formats::raster::Rgba;
use crate::level::{Point, Size};

/// In pixels, from the middle of a cell.
pub type Place = [f64; 2];

pub fn place_of(Point(x, y): Point, cell: Size) -> Place {
    [x as f64 + 0.5 - cell.width as f64 / 2.0, y as f64 + 0.5 - cell.height as f64 / 2.0]
}

fn dot(one: Place, other: Place) -> f64 {
    one[0] * other[0] + one[1] * other[1]
}

fn distance(from: Place, to: Place) -> f64 {
    let step = [to[0] - from[0], to[1] - from[1]];
    dot(step, step).sqrt()
}

/// How far `place` is from the curve between the middles of two sides. It is positive on the side of the curve that
/// has the rim going clockwise from `from` to `to`.
pub fn offset_from_curve(place: Place, from: Place, to: Place) -> f64 {
    let cross = from[0] * to[1] - from[1] * to[0];
    if cross == 0.0 {
        return dot(place, [-from[1], from[0]]) / dot(from, from).sqrt();
    }
    // An arc, round the point where the lines of the two sides meet.
    let [first, second] = [dot(from, from), dot(to, to)];
    let centre = [(first * to[1] - second * from[1]) / cross, (second * from[0] - first * to[0]) / cross];
    (distance(from, centre) - distance(place, centre)) * cross.signum()
}

/// How far `place` is from a road that joins `ends`. Two are joined by a curve, and others in the middle of the cell.
pub fn distance_to_road(place: Place, ends: &[Place]) -> f64 {
    if let &[from, to] = ends {
        return offset_from_curve(place, from, to).abs();
    }
    let to_spoke = |&end: &Place| {
        let share = (dot(place, end) / dot(end, end)).max(0.0);
        distance(place, end.map(|part| part * share))
    };
    ends.iter().map(to_spoke).fold(f64::INFINITY, f64::min)
}

/// The colour of a dirt road at `distance` from its middle, if it reaches so far. `edge` is its darker border.
pub fn road(pixel: Point, distance: f64, edge: Range<f64>) -> Option<Rgba> {
    if distance < edge.start {
        Some(speckled(pixel, LIGHT_EARTH, &[SAND, EARTH], 20))
    } else if distance < edge.end {
        Some(EARTH)
    } else {
        (distance < edge.end + 1.0).then_some(DARK_GRASS)
    }
}
