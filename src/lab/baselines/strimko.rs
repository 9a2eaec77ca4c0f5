//! The puzzle paper's Strimko experiment: three ways to fill the same grids of streams.

use super::{Algorithm, depth_first, genetic};
use crate::level::{Error, Result};
use crate::puzzles::strimko::fill::{backtracks_per_layout, fill, numbers_differ};
use crate::puzzles::strimko::plan::Plan;
use crate::puzzles::strimko::streams::StreamLayer;
use crate::puzzles::strimko::units::{Units, each};
use crate::wfc::{Budget, Random};

/// Grids whose streams step in all eight directions alike, as the paper's do.
pub struct Grids(Vec<Units>);

impl Grids {
    pub fn new(side: usize, count: usize, random: &mut Random) -> Result<Self> {
        let layer = StreamLayer::new(side, [1, 1]);
        let grid = |_| Ok(Units::new(side, &layer.lay(random, &mut Budget::unlimited())?));
        (0..count).map(grid).collect::<Result<_>>().map(Self)
    }

    /// Makes `levels` levels, and says how many grids that took.
    pub fn fill(&self, algorithm: Algorithm, levels: usize, random: &mut Random) -> Result<usize> {
        let side = self.0[0].side;
        let model = numbers_differ(side);
        let plan = Plan { side, cells: Default::default(), unique: false, difficulty: None };
        let mut made = 0;
        let budget = &mut Budget::unlimited();
        for (used, units) in (1..).zip(&self.0) {
            let digits = match algorithm {
                Algorithm::Wfc => fill(&model, units, &plan, backtracks_per_layout(side), random, budget)?
                    .map(|numbers| numbers.iter().map(|&number| number as u8 - 1).collect()),
                Algorithm::DepthFirst => depth_first(side, side as u8, random, |placed| {
                    let last = placed.len() - 1;
                    each(units.peers[last] & ((1 << last) - 1)).all(|peer| placed[peer] != placed[last])
                }),
                Algorithm::Genetic => by_swaps_within_rows(units, random),
            };
            made += usize::from(digits.is_some_and(|digits| repeats(&units.lists, &digits) == 0));
            if made == levels {
                return Ok(used);
            }
        }
        Err(Error::internal("the grids ran out"))
    }
}

fn repeats(units: &[Vec<usize>], digits: &[u8]) -> u32 {
    let distinct = |unit: &[usize]| unit.iter().fold(0_u16, |seen, &cell| seen | 1 << digits[cell]).count_ones();
    units.iter().map(|unit| unit.len() as u32 - distinct(unit)).sum()
}

fn by_swaps_within_rows(units: &Units, random: &mut Random) -> Option<Vec<u8>> {
    let side = units.side;
    let fresh = |random: &mut Random| {
        let mut digits: Vec<_> = (0..side * side).map(|cell| (cell % side) as u8).collect();
        digits.chunks_mut(side).for_each(|row| random.shuffle(row));
        digits
    };
    let swap = |digits: &mut [u8], random: &mut Random| {
        let row = random.index(side) * side;
        let first = random.index(side);
        digits.swap(row + first, row + (first + 1 + random.index(side - 1)) % side);
    };
    genetic(side, random, fresh, swap, |digits| repeats(&units.lists[side..], digits))
}
