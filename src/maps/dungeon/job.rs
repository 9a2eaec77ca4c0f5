//! The checks of a dungeon job that every revision makes.

use super::board::{FLOOR, INSIDE, WALL};
use crate::family::Sizes;
use crate::formats::raster::named_colour;
use crate::level::{Error, Job, Result, Size};

pub const SIZES: Sizes = Sizes { min: 12, max: 256, default: 80, square: false };
const DEFAULT_SIZE: Size = Size { width: 80, height: 25 };
const MAX_STYLES: usize = 16;

/// Checks all but the content of the job's `styles`, and returns its size.
pub fn check<Options: Default>(job: &mut Job<Options>, styles: usize) -> Result<Size> {
    job.refuse_grading()?;
    let unsupported = [("weights", !job.weights.is_empty()), ("cells", !job.cells.is_empty())];
    if let Some((field, _)) = unsupported.into_iter().find(|&(_, is_given)| is_given) {
        return Err(Error::invalid(
            field,
            format!(
                "a dungeon takes no `{field}`; shape it with `options.styles`, repeating those that you want more of"
            ),
        ));
    }
    let size = job.size.get_or_insert(DEFAULT_SIZE).within("size", SIZES.min..=SIZES.max)?;
    if !(1..=MAX_STYLES).contains(&styles) {
        return Err(Error::invalid("options.styles", format!("list 1 to {MAX_STYLES} styles, or leave `styles` out")));
    }
    Ok(size)
}

pub fn style_field(index: usize) -> String {
    format!("options.styles[{index}]")
}

/// What a character or a colour of a style is on the map.
pub fn terrain_of(symbol: &str) -> Option<u8> {
    match (symbol.as_bytes(), named_colour(symbol)) {
        (&[known @ (WALL | FLOOR | INSIDE)], _) => Some(known),
        (_, Some([0, 0, 0, 1..=255])) => Some(WALL),
        (_, Some([255, 255, 255, _] | [.., 0])) => Some(FLOOR),
        (_, colour) => colour.map(|_| INSIDE),
    }
}

pub fn require_floor(field: &str, terrain: &[u8]) -> Result<()> {
    if terrain.iter().all(|&kind| kind == WALL) {
        return Err(Error::invalid(field, format!("`{field}` is all wall; give it some floor")));
    }
    Ok(())
}
