//! Makes one colour of those that look the same.
//!
//! An eraser leaves the old colour under transparent pixels. Colour profiles, dithering and lossy formats move a
//! channel by a few steps. Either would be learnt as many symbols where the artist drew one.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::formats::raster::{Raster, Rgba};
use crate::level::Result;
use crate::wfc::Budget;

/// Colours that differ by no more than this in any channel cannot be told apart by eye.
pub const UNSEEN: u8 = 4;
/// Unless a tolerance is given, only a palette this small is cleaned. A larger one may have close shades on purpose.
const MAX_PALETTE: usize = 64;
/// Noise makes many shades of a colour. One or two are marks that tell cells apart unseen, as in Gumin's knots.
const MIN_NOISE_SHADES: usize = 3;
/// With a tolerance, colours are merged into at most this many.
const MAX_MERGED: usize = 4096;
/// A picture with more colours is a photograph, and is left as it is.
const MAX_COLOURS: usize = 1 << 17;
/// In a picture of greys alone, those under this are taken for tile numbers.
const DARK: u8 = 32;

pub fn difference(one: Rgba, other: Rgba) -> u8 {
    one.iter().zip(other).map(|(one, other)| one.abs_diff(other)).max().unwrap_or(0)
}

pub fn clear_hidden(raster: &mut Raster) {
    raster.pixels.iter_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = [0; 4]);
}

/// Gives each pixel the commonest colour within `tolerance` of its own. With no tolerance, it merges only
/// the noise in a small palette: tight groups that stand well apart from the rest, so a gradient keeps its steps.
pub fn merge_near(raster: &mut Raster, tolerance: Option<u8>, budget: &mut Budget) -> Result<()> {
    let Some(colours) = by_frequency(raster, budget)?.filter(|_| tolerance != Some(0)) else { return Ok(()) };
    let limit = if tolerance.is_some() { MAX_MERGED } else { MAX_PALETTE };
    let mut kept: Vec<Rgba> = Vec::new();
    let mut merged = HashMap::new();
    for &colour in &colours {
        budget.work(kept.len())?;
        match kept.iter().find(|&&common| difference(common, colour) <= tolerance.unwrap_or(UNSEEN)) {
            Some(&common) => drop(merged.insert(colour, common)),
            None if kept.len() == limit => return Ok(()),
            None => kept.push(colour),
        }
    }
    if tolerance.is_none() {
        let is_grey = colours.iter().all(|&[red, green, blue, _]| red == green && green == blue);
        let stands_apart =
            |common: Rgba| kept.iter().filter(|&&other| difference(common, other) <= 3 * UNSEEN).count() == 1;
        let is_noisy = |common: Rgba| merged.values().filter(|&&other| other == common).count() >= MIN_NOISE_SHADES;
        let is_cleaned = |&common: &Rgba| stands_apart(common) && is_noisy(common) && !(is_grey && common[0] < DARK);
        let cleaned: Vec<_> = kept.iter().copied().filter(is_cleaned).collect();
        merged.retain(|_, common| kept.len() > 1 && cleaned.contains(common));
    }
    if !merged.is_empty() {
        raster.pixels.iter_mut().for_each(|pixel| *pixel = merged.get(pixel).copied().unwrap_or(*pixel));
    }
    Ok(())
}

/// A picture's colours, from the commonest. `None` if there are too many.
fn by_frequency(raster: &Raster, budget: &mut Budget) -> Result<Option<Vec<Rgba>>> {
    let mut counts = HashMap::<Rgba, usize>::new();
    for run in raster.pixels.chunk_by(|one, other| one == other) {
        budget.work(20)?;
        *counts.entry(run[0]).or_default() += run.len();
        if counts.len() > MAX_COLOURS {
            return Ok(None);
        }
    }
    let mut counted: Vec<_> = counts.into_iter().collect();
    counted.sort_unstable_by_key(|&(colour, count)| (Reverse(count), colour));
    Ok(Some(counted.into_iter().map(|(colour, _)| colour).collect()))
}
