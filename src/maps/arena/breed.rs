//! The genetic operators.

use super::decode::Layout;
use super::plan::Plan;
use crate::wfc::{Random, Weights};

/// Makes random chromosomes, and children by crossover and mutation.
pub struct Breeder<'a> {
    plan: &'a Plan,
    /// Every module is as likely as any other, however many rotations it has.
    even: Weights,
}

fn happens(chance: f64, random: &mut Random) -> bool {
    const SCALE: u64 = 1 << 53;
    random.word() % SCALE < (chance * SCALE as f64) as u64
}

impl<'a> Breeder<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let weights: Vec<_> =
            plan.module_set.pieces.iter().map(|piece| if piece.facing.is_some() { 1.0 } else { 4.0 }).collect();
        Self { plan, even: Weights::new(&weights) }
    }

    fn gene(&self, cell: usize, random: &mut Random) -> u8 {
        self.even.draw(&[self.plan.allowed[cell]], random) as u8
    }

    pub fn random_chromosome(&self, random: &mut Random) -> Layout {
        (0..self.plan.size.cells()).map(|cell| self.gene(cell, random)).collect()
    }

    /// `first`, perhaps with all of `second` beyond a cut across or down, and then mutated.
    pub fn child(&self, first: &[u8], second: &[u8], random: &mut Random) -> Layout {
        let mut genes = first.to_vec();
        let size = self.plan.size;
        if happens(self.plan.crossover, random) {
            let (stretch, cut) = if random.index(2) == 0 {
                (size.cells(), (2 + random.index(size.height - 3)) * size.width)
            } else {
                (size.width, 2 + random.index(size.width - 3))
            };
            for (own, other) in genes.chunks_mut(stretch).zip(second.chunks(stretch)) {
                own[cut..].copy_from_slice(&other[cut..]);
            }
        }
        for (cell, gene) in genes.iter_mut().enumerate() {
            if happens(self.plan.mutation, random) {
                *gene = self.gene(cell, random);
            }
        }
        genes
    }
}
