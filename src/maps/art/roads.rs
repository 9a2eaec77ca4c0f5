//! The art of the `roads` tile set.

use super::curves::{self, Place};
use super::sprites::{self, TILE};
use super::variant::Variant;
use crate::formats::raster::Raster;

/// The middle of each side, in the order of a tile's sockets.
const SIDES: [Place; 4] = [[0.0, -8.0], [8.0, 0.0], [0.0, 8.0], [-8.0, 0.0]];

pub fn picture(variant: &Variant<'_>) -> Raster {
    let ends: Vec<_> = variant.sides_with("road").map(|side| SIDES[side]).collect();
    let ground = Raster::from_fn(TILE, |pixel| {
        let distance = curves::distance_to_road(curves::place_of(pixel, TILE), &ends);
        curves::road(pixel, distance, 2.0..3.0).unwrap_or_else(|| sprites::grass(pixel))
    });
    // A house stays upright, whichever way its road goes.
    if variant.tile == "house" { sprites::on(ground, "house") } else { ground }
}
