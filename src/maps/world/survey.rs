//! Finds out whether rules make an endless world, and what its chunks need: a background, and the least block.
//!
//! A survey does not depend on the seed or on the chunk's place, so either all of a world's chunks are refused or none.

use std::sync::Arc;

use super::filler::Filler;
use super::region::{Area, Region};
use super::{FIELD, background};
use crate::family::Memoized;
use crate::level::{Code, Error, Result, Size};
use crate::wfc::{Budget, Outcome, Random};

const LONE_SIDE: usize = 48;
/// The sides of a block to try, for a rim of one cell. Small blocks keep small chunks quick.
const BLOCK_SIDES: [usize; 6] = [6, 8, 12, 16, 24, 32];
/// A side is tried on blocks with at least this many cells in all.
const TRIAL_CELLS: usize = 2_000;
/// A block is large enough if refilling it changes one in this many of the cells that another block would.
const LEAST_CHANGE: usize = 8;
/// Lone maps in which to look for a variety that blocks cannot reach.
const VARIETY_TRIES: usize = 8;
const VARIETY_SIDE: usize = 24;

pub enum Survey {
    World {
        background: Region,
        least_block: usize,
    },
    /// Proved: the rules do not fill even a lone map of [`LONE_SIDE`].
    Finite,
    /// No map that wraps round was found.
    NoBackground,
    /// Lone maps vary, but a block's rim decides all of its inside.
    Rigid,
}

impl Memoized for Survey {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.found().map_or(0, |(background, _)| size_of_val(&*background.patterns))
    }
}

impl Survey {
    pub fn of(filler: &Filler<'_>, chunk: Size, budget: &mut Budget) -> Result<Arc<Self>> {
        let avoided_primes = background::avoided_primes(chunk);
        let cache_key = [format!("{avoided_primes:?}").into_bytes(), filler.cache_key()].concat();
        Self::memoized(&cache_key, || budget.without_counting(|budget| Self::make(filler, &avoided_primes, budget)))
    }

    /// The background and the least side of a block, or else the refusal.
    pub fn found(&self) -> Result<(&Region, usize)> {
        let (code, cause) = match self {
            Self::World { background, least_block } => return Ok((background, *least_block)),
            Self::Finite => (
                Code::Unsatisfiable,
                format!(
                    "with these weights and options they fill no map of even {LONE_SIDE}x{LONE_SIDE}; \
                     allow more neighbours"
                ),
            ),
            Self::NoBackground => (
                Code::InvalidRequest,
                "a world needs some map that wraps round, and none was found; add a plain tile that may meet itself on \
                 every side, or learn from a sample that wraps round"
                    .to_owned(),
            ),
            Self::Rigid => (
                Code::InvalidRequest,
                "the edge of an area decides all of its inside, as with stripes or a horizon, so the world would only \
                 repeat; add tiles that let lines turn or end"
                    .to_owned(),
            ),
        };
        Err(Error::new(code, format!("these rules make no endless world: {cause}, or leave `chunk` out")).at(FIELD))
    }

    fn make(filler: &Filler<'_>, avoided_primes: &[usize], budget: &mut Budget) -> Result<Self> {
        let random = &mut Random::new(b"world");
        let small = match background::small_torus(filler, random, budget)? {
            Some(small) => Some(small),
            None => match filler.fill_around(Area::at_origin(Size::square(LONE_SIDE)), |_| None, random, budget)? {
                Ok(lone) => filler.fill_torus(background::likeliest_period(filler, &lone), random, budget)?.ok(),
                Err(Outcome::Impossible) => return Ok(Self::Finite),
                Err(_) => None,
            },
        };
        let mut unchanging = None;
        for source in background::sources(filler, small.as_ref(), avoided_primes) {
            let Some(background) = source.make(filler, random, budget)? else { continue };
            if let Some(least_block) = least_block(filler, &background, random, budget)? {
                return Ok(Self::World { background, least_block });
            }
            unchanging.get_or_insert(background);
        }
        let Some(background) = unchanging else { return Ok(Self::NoBackground) };
        // A chessboard is as much a world as it is a map, and so is a meadow in which all else is very unlikely.
        let equal = filler.with_equal_weights();
        if least_block(&equal, &background, random, budget)?.is_none()
            && lone_maps_vary(&equal, &background, random, budget)?
        {
            return Ok(Self::Rigid);
        }
        Ok(Self::World { background, least_block: block_side(filler, BLOCK_SIDES[0]) })
    }
}

/// A thicker rim leaves less of a block to refill.
fn block_side(filler: &Filler<'_>, side: usize) -> usize {
    side + 2 * (filler.rim() - 1)
}

/// The least side at which blocks change enough, or else the largest if they change at all.
fn least_block(
    filler: &Filler<'_>,
    background: &Region,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<usize>> {
    let mut largest = None;
    for side in BLOCK_SIDES.map(|side| block_side(filler, side)) {
        let size = Size::square(side + filler.rim());
        let mut changed = 0;
        let mut unlike_another = 0;
        for _ in 0..TRIAL_CELLS.div_ceil(side * side) {
            let area = anywhere(background, size, random);
            let block = background.copy(area);
            changed += block.differences(&filler.refill(background.copy(area), random, budget)?);
            unlike_another += block.differences(&background.copy(anywhere(background, size, random)));
        }
        if changed > 0 {
            largest = Some(side);
            if changed * LEAST_CHANGE >= unlike_another {
                break;
            }
        }
    }
    Ok(largest)
}

/// Whether a lone map that agrees with the background at its centre can differ from it nearby. The outer part is left
/// out, since open edges admit patterns that lead nowhere.
fn lone_maps_vary(filler: &Filler<'_>, background: &Region, random: &mut Random, budget: &mut Budget) -> Result<bool> {
    let size = Size::square(VARIETY_SIDE);
    let centre = VARIETY_SIDE / 2 * (VARIETY_SIDE + 1);
    for _ in 0..VARIETY_TRIES {
        let area = anywhere(background, size, random);
        let known = background.copy(area);
        let given = |cell| (cell % size.cells() == centre).then(|| known.patterns[cell]);
        let middle = Area { size: Size::square(VARIETY_SIDE / 2), ..area.moved([VARIETY_SIDE as i64 / 4; 2]) };
        let lone = filler.fill_around(area, given, random, budget)?;
        if lone.is_ok_and(|lone| lone.copy(middle).differences(&known.copy(middle)) > 0) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn anywhere(background: &Region, size: Size, random: &mut Random) -> Area {
    let Size { width, height } = background.area.size;
    Area { origin: [width, height].map(|side| random.index(side) as i64), size }
}
