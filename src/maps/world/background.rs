//! Finds a world's background: a large map that wraps round, and looks like a lone map.
//!
//! Some rules wrap round only at certain sizes: a chessboard needs even sides. So a small torus comes first, as it is
//! quick to find or to rule out, and its sides tell which larger ones are sure to have a filling.

use super::filler::Filler;
use super::region::{Area, Region};
use crate::level::{Result, Size};
use crate::wfc::{Budget, Random};

/// How many lengths of each side of a small torus are tried, from the shortest.
const SMALL_SIDES: usize = 8;
/// Longer periods, up to this one, are read off a lone map.
const LONGEST_PERIOD: usize = 32;
/// What blocks cannot change repeats with the background, so it is as large as this product of cells and patterns allows.
const CELLS_TIMES_PATTERNS: usize = 1_500_000;
const SHORTEST_SIDE: usize = 37;
const LONGEST_SIDE: usize = 101;
/// A side is a prime number of periods, so that the chunks in a row do not meet the same few places of the background.
const PRIMES: [usize; 20] = [101, 89, 79, 71, 61, 53, 47, 43, 41, 37, 31, 29, 23, 19, 17, 13, 11, 7, 5, 3];
/// A chunk's side seldom has a factor from here on, so few chunk sizes need a background of their own.
const LEAST_AVOIDED_PRIME: usize = 11;
/// Rounds of blocks that turn a repeated small torus into a background.
const MIXING_ROUNDS: i64 = 3;
const MIXING_BLOCK: usize = 24;

/// The primes that a background for chunks of this size keeps out of its sides.
pub fn avoided_primes(chunk: Size) -> Vec<usize> {
    PRIMES.into_iter().filter(|&prime| prime >= LEAST_AVOIDED_PRIME && chunk.cells().is_multiple_of(prime)).collect()
}

/// The smallest torus found.
pub fn small_torus(filler: &Filler<'_>, random: &mut Random, budget: &mut Budget) -> Result<Option<Region>> {
    let [widths, heights] = filler.steps().map(|step| {
        let shortest = filler.least_period().next_multiple_of(step);
        (shortest..).step_by(step).take(SMALL_SIDES)
    });
    let mut sizes: Vec<_> =
        widths.flat_map(|width| heights.clone().map(move |height| Size { width, height })).collect();
    sizes.sort_by_key(|size| size.cells());
    for size in sizes {
        if let Ok(torus) = filler.fill_torus(size, random, budget)? {
            return Ok(Some(torus));
        }
    }
    Ok(None)
}

/// Along each axis, the shortest move after which a square map is most like itself.
pub fn likeliest_period(filler: &Filler<'_>, lone: &Region) -> Size {
    let compared = Area::at_origin(Size::square(lone.area.size.width - LONGEST_PERIOD));
    let unmoved = lone.copy(compared);
    let [width, height] = [0, 1].map(|axis| {
        let differences = |&length: &usize| {
            let offset = [0, 1].map(|along| if along == axis { length as i64 } else { 0 });
            unmoved.differences(&lone.copy(compared.moved(offset)))
        };
        let lengths = (filler.least_period()..=LONGEST_PERIOD).filter(|length| length % filler.steps()[axis] == 0);
        lengths.min_by_key(differences).unwrap_or(LONGEST_PERIOD)
    });
    Size { width, height }
}

/// One way to get a background of a given size.
pub enum Source<'a> {
    /// One search of the whole torus.
    Search(Size),
    /// A small torus, repeated and then refilled block by block.
    Mixing(&'a Region, Size),
}

impl Source<'_> {
    pub fn make(self, filler: &Filler<'_>, random: &mut Random, budget: &mut Budget) -> Result<Option<Region>> {
        match self {
            Self::Search(size) => Ok(filler.fill_torus(size, random, budget)?.ok()),
            Self::Mixing(small, size) => mixed(filler, small, size, random, budget).map(Some),
        }
    }
}

/// The ways to try, best first. A search may give up, or fall into a state that no block can change.
pub fn sources<'a>(filler: &Filler<'_>, small: Option<&'a Region>, avoided_primes: &[usize]) -> Vec<Source<'a>> {
    let [width, height] = filler.steps();
    let step = Size { width, height };
    // With no small torus a large one is unlikely, and slow to give up on.
    let Some(small) = small else { return vec![Source::Search(multiple_of(step, SHORTEST_SIDE, avoided_primes))] };
    let longest = (CELLS_TIMES_PATTERNS / filler.patterns_per_place()).isqrt().clamp(SHORTEST_SIDE, LONGEST_SIDE);
    let size = multiple_of(small.area.size, longest, avoided_primes);
    // A `separation` lengthens the small torus, but the rules may well wrap round at any size.
    let any_size = (filler.least_period() > 1).then(|| Source::Search(multiple_of(step, longest, avoided_primes)));
    any_size.into_iter().chain([Source::Search(size), Source::Mixing(small, size)]).collect()
}

/// A size with sides of about `longest`.
fn multiple_of(period: Size, longest: usize, avoided_primes: &[usize]) -> Size {
    let side = |period: usize| {
        let fits = |prime: &usize| prime * period <= longest && !avoided_primes.contains(prime);
        period * PRIMES.into_iter().find(fits).unwrap_or(longest.div_ceil(period))
    };
    Size { width: side(period.width), height: side(period.height) }
}

fn mixed(filler: &Filler<'_>, small: &Region, size: Size, random: &mut Random, budget: &mut Budget) -> Result<Region> {
    let mut torus = small.copy(Area::at_origin(size));
    let rim = filler.rim();
    let side = MIXING_BLOCK + 2 * (rim - 1);
    // A block that reached round the torus would meet itself.
    if side + rim > size.width.min(size.height) {
        return Ok(torus);
    }
    for round in 0..MIXING_ROUNDS {
        let shift = round * side as i64 / MIXING_ROUNDS;
        for top in (0..size.height as i64).step_by(side) {
            for left in (0..size.width as i64).step_by(side) {
                let block = Area { origin: [left + shift, top + shift], size: Size::square(side + rim) };
                let refilled = filler.refill(torus.copy(block), random, budget)?;
                torus.paste(&refilled);
            }
        }
    }
    Ok(torus)
}
