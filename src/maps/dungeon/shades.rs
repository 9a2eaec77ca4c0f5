//! Finds the wall and the floor of a style that is a picture. Palettes seldom have pure black or pure white.

use crate::formats::raster::{Rgba, colour_name, named_colour};
use crate::level::{Error, Result, quoted};
use crate::maps::sample::colour_difference;

const BLACK: Rgba = [0, 0, 0, 255];
const WHITE: Rgba = [255; 4];
/// The most that a channel of the darkest colour differs from black, if it is wall; and of the lightest from white.
const NEAR: u8 = 64;
/// Colours this close to the darkest or the lightest are shades of it. Any other is inside a building.
const SHADE: u8 = 16;
const MAX_NAMED: usize = 6;

/// The legend with its near-black named as black, and its near-white as white.
pub fn purified(field: &str, legend: &[String]) -> Result<Vec<String>> {
    let Some(colours) = legend.iter().map(|name| named_colour(name)).collect::<Option<Vec<_>>>() else {
        return Ok(legend.to_vec());
    };
    // What is mostly transparent shows the paper under it.
    let seen = |[red, green, blue, alpha]: Rgba| if alpha < 128 { None } else { Some([red, green, blue, 255]) };
    let nearest = |pure: Rgba| {
        let nearest = colours.iter().filter_map(|&colour| seen(colour)).min_by_key(|&own| colour_difference(own, pure));
        nearest.filter(|&own| colour_difference(own, pure) <= NEAR).map(|own| (own, pure))
    };
    let ends = [nearest(BLACK), nearest(WHITE)];
    let pure = |&colour: &Rgba| {
        let Some(colour) = seen(colour) else { return WHITE };
        ends.iter()
            .flatten()
            .find(|(own, _)| colour_difference(*own, colour) <= SHADE)
            .map_or(colour, |&(_, pure)| pure)
    };
    let purified: Vec<_> = colours.iter().map(pure).collect();
    if !purified.contains(&BLACK) && !purified.contains(&WHITE) {
        let named: Vec<_> = legend.iter().take(MAX_NAMED).map(|name| quoted(name)).collect();
        let detail = format!(
            "`{field}` has no wall and no floor among its colours, {}; draw walls in black and floor in white",
            named.join(", ")
        );
        return Err(Error::invalid(field, detail).without_fallback());
    }
    Ok(purified.into_iter().map(colour_name).collect())
}
