//! The art of the `isles` tile set.
//!
//! A tree or a mountain stands in the middle of each `forest` or `ridge` side. Both hexes paint it, each its own part,
//! so woods and ranges show no joins.

use super::curves::{self, Place};
use super::palette::{DARK_GRASS, DARK_WOOD, FOAM, SAND, SEA, WATER, WOOD};
use super::sprites::{self, speckled};
use super::variant::Variant;
use crate::formats::CellShape;
use crate::formats::pixels::{TRANSPARENT, shaded};
use crate::formats::raster::{Raster, Rgba};
use crate::level::{Grid, Point, Size};

const HEX: Size = Size { width: 32, height: 36 };
/// The middle of each side, in the order of a tile's sockets.
const SIDES: [Place; 6] = [[16.0, 0.0], [8.0, 13.5], [-8.0, 13.5], [-16.0, 0.0], [-8.0, -13.5], [8.0, -13.5]];

pub fn picture(variant: &Variant<'_>) -> Raster {
    let ground = Ground::of(variant);
    let mut picture = Raster::from_fn(HEX, |pixel| ground.colour(pixel));
    let mut scenery = scenery(variant);
    scenery.sort_by(|(_, one), (_, other)| one[1].total_cmp(&other[1]));
    for (sprite, [x, y]) in scenery {
        let place = [x + HEX.width as f64 / 2.0, y + HEX.height as f64 / 2.0];
        sprites::paint(&mut picture, sprite, place.map(|part| part.floor() as isize));
    }
    let outline = CellShape::filling(HEX, Grid::HEX).outline(Grid::HEX);
    Raster::from_fn(HEX, |pixel| if outline.covers(pixel) { picture.at(pixel) } else { TRANSPARENT })
}

struct Ground {
    /// The land is clockwise from the first end to the second.
    coast: Option<[Place; 2]>,
    is_sea: bool,
    road_ends: Vec<Place>,
    /// Where a pier points.
    pier: Option<Place>,
}

impl Ground {
    fn of(variant: &Variant<'_>) -> Self {
        let sockets = &variant.sockets;
        let is_land = |side: usize| !["sea", "coast"].contains(&sockets[side % 6]);
        let starts_land = |side: usize| is_land(side + 1) || sockets[(side + 5) % 6] == "sea";
        let coast = match variant.sides_with("coast").collect::<Vec<_>>()[..] {
            [one, other] if starts_land(one) => Some([SIDES[one], SIDES[other]]),
            [one, other] => Some([SIDES[other], SIDES[one]]),
            _ => None,
        };
        let road_ends = variant.sides_with("road").map(|side| SIDES[side]).collect();
        let pier = variant.sides_with("sea").next().filter(|_| variant.tile == "harbour").map(|side| SIDES[side]);
        Self { coast, is_sea: sockets.contains(&"sea"), road_ends, pier }
    }

    fn colour(&self, pixel: Point) -> Rgba {
        let place = curves::place_of(pixel, HEX);
        let far = if self.is_sea { f64::NEG_INFINITY } else { f64::INFINITY };
        let inland =
            self.coast.map_or(far, |[from, to]| curves::offset_from_curve(place, from, to) + ripple(place, from));
        if self.pier.is_some_and(|end| curves::distance_to_road(place, &[end]) < 1.6) && inland > -7.0 {
            return if (pixel.0 + pixel.1).is_multiple_of(3) { DARK_WOOD } else { WOOD };
        }
        let road = curves::road(pixel, curves::distance_to_road(place, &self.road_ends), 1.4..2.3);
        road.unwrap_or_else(|| match inland {
            4.0.. => sprites::grass(pixel),
            3.0.. => DARK_GRASS,
            -1.0.. => SAND,
            -2.2.. => FOAM,
            -6.5.. => WATER,
            _ => speckled(Point(pixel.0 / 3, pixel.1), SEA, &[shaded(SEA, 112)], 30),
        })
    }
}

/// Roughens a coast that begins at `from`. It fades to nothing at the hex's sides, where coasts must join.
fn ripple([x, y]: Place, from: Place) -> f64 {
    let phase = ((x * from[0] + y * from[1]) / 150.0 + from[0] / 9.0).rem_euclid(2.0) - 1.0;
    let fade = (1.0 - (x * x + y * y) / 240.0).max(0.0);
    9.0 * phase * (1.0 - phase.abs()) * fade
}

/// The sprites that stand on a tile.
fn scenery(variant: &Variant<'_>) -> Vec<(&'static str, Place)> {
    let mut scenery = match variant.tile {
        "ship" => vec![("ship", [0.0, 0.0])],
        "trees" => vec![("oak", [-6.0, -4.0]), ("oak", [6.0, -1.0]), ("oak", [-1.0, 7.0])],
        "hill" => vec![("hill", [-4.0, -3.0]), ("hill", [4.0, 4.0])],
        "field" => vec![("field", [0.0, 0.0])],
        "village" => vec![("cottage", [0.0, -7.0]), ("cottage", [-7.0, 3.0]), ("cottage", [7.0, 4.0])],
        "harbour" => variant.sides_with("road").map(|side| ("cottage", SIDES[side].map(|part| part / 4.0))).collect(),
        "mountain" | "range" | "range_bend" => {
            vec![("mountain", [0.0, -1.0]), ("crag", [-6.0, 6.0]), ("crag", [7.0, 5.0])]
        }
        "forest" | "glade" | "forest_edge" => vec![("pine", [0.0, 0.0])],
        _ => Vec::new(),
    };
    scenery.extend(variant.sides_with("ridge").map(|side| ("mountain", SIDES[side])));
    for side in variant.sides_with("forest") {
        let [x, y] = SIDES[side];
        scenery.extend([("pine", [x, y]), (if side % 3 == 1 { "oak" } else { "pine" }, [x / 2.0, y / 2.0])]);
        let next = (side + 1) % 6;
        if variant.sockets[next] == "forest" {
            scenery.push(("pine", [0.45 * (x + SIDES[next][0]), 0.45 * (y + SIDES[next][1])]));
        }
    }
    scenery
}
