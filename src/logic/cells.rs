//! Sets of cells as bits, so that a whole board takes a step at once.

use std::ops::{BitAnd, BitOr, BitOrAssign, Shl, Shr, Sub};

use crate::wfc::bits;

/// A set of cells, one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cells<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Cells<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);

    /// Unlike `array::from_fn`, this is inlined without link-time optimisation.
    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u64) -> Self {
        let mut cells = Self::NONE;
        for index in 0..WORDS {
            cells.0[index] = word(index);
        }
        cells
    }

    #[inline]
    pub fn only(bit: usize) -> Self {
        Self::from_words(|word| u64::from(word == bit / 64) << (bit % 64))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub fn has(&self, bit: usize) -> bool {
        bits::contains(&self.0, bit)
    }

    #[inline]
    pub fn count(self) -> usize {
        bits::count(&self.0) as usize
    }

    #[inline]
    pub fn is_single(self) -> bool {
        bits::is_single(&self.0)
    }

    #[inline]
    pub fn first(self) -> Option<usize> {
        self.bits().next()
    }

    #[inline]
    pub fn bits(self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(move |word| bits::ones(self.0[word]).map(move |bit| 64 * word + bit))
    }
}

impl<const WORDS: usize> FromIterator<usize> for Cells<WORDS> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut cells = Self::NONE;
        bits.into_iter().for_each(|bit| cells.0[bit / 64] |= 1 << (bit % 64));
        cells
    }
}

macro_rules! word_by_word {
    ($($name:ident::$method:ident($one:ident, $other:ident) => $word:expr),*) => {$(
        impl<const WORDS: usize> $name for Cells<WORDS> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self::from_words(|word| (|$one: u64, $other: u64| $word)(self.0[word], other.0[word]))
            }
        }
    )*};
}

word_by_word!(BitAnd::bitand(one, other) => one & other, BitOr::bitor(one, other) => one | other, Sub::sub(one, other) => one & !other);

impl<const WORDS: usize> BitOrAssign for Cells<WORDS> {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// Moves every cell on by 1 to 63 bits.
impl<const WORDS: usize> Shl<usize> for Cells<WORDS> {
    type Output = Self;

    #[inline]
    fn shl(self, by: usize) -> Self {
        Self::from_words(|word| self.0[word] << by | if word > 0 { self.0[word - 1] >> (64 - by) } else { 0 })
    }
}

/// Moves every cell back by 1 to 63 bits.
impl<const WORDS: usize> Shr<usize> for Cells<WORDS> {
    type Output = Self;

    #[inline]
    fn shr(self, by: usize) -> Self {
        Self::from_words(|word| self.0[word] >> by | if word + 1 < WORDS { self.0[word + 1] << (64 - by) } else { 0 })
    }
}
