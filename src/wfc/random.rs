//! Random numbers that never change: a named generator, and sampling helpers of our own, because
//! `rand` reserves the right to change its own between releases.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A stream of random numbers that is the same on every platform.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream that belongs to `seed`.
    pub fn new(seed: &[u8]) -> Self {
        Self(Xoshiro256PlusPlus::from_seed(*blake3::hash(seed).as_bytes()))
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A second stream, seeded from this one.
    #[must_use]
    pub fn fork(&mut self) -> Self {
        Self::new(&self.word().to_le_bytes())
    }

    /// A number in `0..bound`. The bias is at most `bound` in 2^64.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// An index into a list of `len` items.
    #[inline]
    pub fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}
