//! Cuts the plane into blocks, in two passes, and refills those that a chunk depends on.

use super::filler::Filler;
use super::region::{Area, Region};
use crate::level::Result;
use crate::wfc::{Budget, Random};

/// A longer chunk is cut into several blocks, which brings its cost down from five lone maps towards two.
const LONGEST_BLOCK: usize = 48;

#[derive(Clone, Copy)]
enum Pass {
    /// Shifted back by half a block, and so one block longer.
    First,
    /// In line with the chunks.
    Second,
}

/// Along one axis, the least stretch that holds both whole chunks and whole blocks.
#[derive(Clone, Copy)]
struct Span {
    start: i64,
    length: i64,
    blocks: i64,
}

impl Span {
    /// The span that holds the chunk from `start`. Chunks shorter than `least_block` share a block. That at least
    /// doubles its side, so a chunk that is short by no more than a quarter of the inside keeps a block of its own.
    fn around(start: i64, chunk_side: usize, least_block: usize, rim: usize) -> Self {
        let slack = (least_block - 2 * (rim - 1)) / 4;
        let is_long_enough = chunk_side + slack >= least_block;
        let length = if is_long_enough { chunk_side } else { least_block.next_multiple_of(chunk_side) };
        let blocks = length.div_ceil(LONGEST_BLOCK).min(length / least_block).max(1);
        Self { start: start - start.rem_euclid(length as i64), length: length as i64, blocks: blocks as i64 }
    }

    /// Where each rim of a pass begins. Neighbouring spans agree on the rims that they share.
    fn rims(self, pass: Pass) -> Vec<i64> {
        let shift = i64::from(matches!(pass, Pass::First));
        let halves = (0..=self.blocks + shift).map(|block| 2 * block - shift);
        halves.map(|half| self.start + (half * self.length).div_euclid(2 * self.blocks)).collect()
    }
}

/// The blocks that decide one area.
pub struct Blocks {
    spans: [Span; 2],
    /// The thickness of a rim. It is at most half a block.
    rim: i64,
}

impl Blocks {
    /// `chunk` starts at a multiple of its size.
    pub fn covering(chunk: Area, least_block: usize, rim: usize) -> Self {
        let sides = [chunk.size.width, chunk.size.height];
        Self {
            spans: [0, 1].map(|axis| Span::around(chunk.origin[axis], sides[axis], least_block, rim)),
            rim: rim as i64,
        }
    }

    /// All that [`Self::refill`] reads.
    pub fn extent(&self) -> Area {
        self.extent_of(Pass::First)
    }

    /// All that is final after [`Self::refill`]: the chunk, and at least the first line of those to its right and below.
    pub fn last_pass_extent(&self) -> Area {
        self.extent_of(Pass::Second)
    }

    fn extent_of(&self, pass: Pass) -> Area {
        let rims = self.spans.map(|span| span.rims(pass));
        Area::between(rims.each_ref().map(|rims| rims[0]), rims.each_ref().map(|rims| rims[rims.len() - 1] + self.rim))
    }

    /// Runs both passes. A block's random numbers follow from `random`, its pass and its place.
    pub fn refill(
        &self,
        region: &mut Region,
        filler: &Filler<'_>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<()> {
        for pass in [Pass::First, Pass::Second] {
            let pass_seed = random.word().to_le_bytes();
            let [columns, rows] = self.spans.map(|span| span.rims(pass));
            for (rows, columns) in
                rows.windows(2).flat_map(|rows| columns.windows(2).map(move |columns| (rows, columns)))
            {
                let block = Area::between([columns[0], rows[0]], [columns[1] + self.rim, rows[1] + self.rim]);
                let seed = [pass_seed, columns[0].to_le_bytes(), rows[0].to_le_bytes()];
                let refilled = filler.refill(region.copy(block), &mut Random::new(seed.as_flattened()), budget)?;
                region.paste(&refilled);
            }
        }
        Ok(())
    }
}
