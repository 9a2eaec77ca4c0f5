//! How likely each pattern is, and the entropy of a choice among them, in fixed point.

use super::{Random, bits};

/// The largest weight becomes this integer, and the rest keep their ratio to it.
const SCALE: f64 = (1 << 24) as f64;
const MAX_SUMMED_PATTERNS: usize = 256;
/// Bits after the binary point in a logarithm.
const FRACTION_BITS: u32 = 16;

/// `log2(1 + i / 256)`, found bit by bit by repeated squaring.
const LOG_TABLE: [u32; 257] = {
    let mut table = [1 << FRACTION_BITS; 257];
    let mut index = 0;
    while index < 256 {
        let mut value = (256 + index as u64) << 22;
        let mut log = 0;
        let mut bit = 0;
        while bit < FRACTION_BITS {
            value = (value * value) >> 30;
            let carry = value >> 31;
            log = log << 1 | carry as u32;
            value >>= carry;
            bit += 1;
        }
        table[index] = log;
        index += 1;
    }
    table
};

#[inline]
fn log2(value: u64) -> u64 {
    let whole = value.ilog2();
    let mantissa = value << (63 - whole);
    let index = (mantissa >> 55) as usize & 255;
    let rest = (mantissa >> 39) & 0xffff;
    let low = u64::from(LOG_TABLE[index]);
    let high = u64::from(LOG_TABLE[index + 1]);
    (u64::from(whole) << FRACTION_BITS) + low + (((high - low) * rest) >> 16)
}

/// Several times as fast as a 64-bit integer division on many processors, and as exactly defined.
#[inline(always)]
fn quotient(dividend: u64, divisor: u64) -> u64 {
    u64::from((dividend as i64 as f64 / divisor as i64 as f64) as u32)
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
struct Term {
    weight: u64,
    weight_times_log: u64,
}

impl Term {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, weight_times_log: self.weight_times_log + other.weight_times_log }
    }

    /// Adds the patterns of one word, by the sums for its bytes.
    #[inline(always)]
    fn plus_word(mut self, byte_sums: &[[Self; 256]], word: u64) -> Self {
        for (sums, byte) in byte_sums.iter().zip(0..8) {
            self = self.plus(sums[usize::from((word >> (8 * byte)) as u8)]);
        }
        self
    }

    #[inline(always)]
    fn entropy(self) -> u64 {
        log2(self.weight).saturating_sub(quotient(self.weight_times_log, self.weight))
    }
}

/// One weight for each pattern.
#[derive(Clone, Debug)]
pub struct Weights {
    terms: Vec<Term>,
    /// For each byte of a domain, the sum for each of its values. Empty if there are many patterns.
    byte_sums: Vec<[Term; 256]>,
}

impl Weights {
    /// Only ratios matter. A weight of 0 makes a pattern a last resort; deny it to keep it out.
    pub fn new(weights: &[f64]) -> Self {
        let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let term = |weight: &f64| {
            let weight = ((weight / largest * SCALE) as u64).max(1);
            Term { weight, weight_times_log: weight * log2(weight) }
        };
        let terms: Vec<_> = weights.iter().map(term).collect();
        let summed_bytes = if terms.len() <= MAX_SUMMED_PATTERNS { terms.len().div_ceil(8) } else { 0 };
        let mut byte_sums = vec![[Term::default(); 256]; summed_bytes];
        for (sums, terms) in byte_sums.iter_mut().zip(terms.chunks(8)) {
            for (bit, &term) in terms.iter().enumerate() {
                let (without, with) = sums.split_at_mut(1 << bit);
                with.iter_mut().zip(without).for_each(|(with, without)| *with = without.plus(term));
            }
        }
        Self { terms, byte_sums }
    }

    #[inline(always)]
    fn sum(&self, domain: &[u64]) -> Term {
        let mut sum = Term::default();
        if self.byte_sums.is_empty() {
            return bits::members(domain).fold(sum, |sum, pattern| sum.plus(self.terms[pattern]));
        }
        for (byte_sums, &word) in self.byte_sums.chunks(8).zip(domain) {
            sum = sum.plus_word(byte_sums, word);
        }
        sum
    }

    pub fn equal(patterns: usize) -> Self {
        Self::new(&vec![1.0; patterns])
    }

    /// Shannon entropy in bits, times 2^16.
    #[inline(always)]
    pub(super) fn entropy(&self, domain: &[u64]) -> u64 {
        self.sum(domain).entropy()
    }

    /// The same for domains of a fixed few words, whose lookups can be unrolled.
    #[inline(always)]
    pub(super) fn entropy_of_words<const WORDS: usize>(&self) -> impl Fn([u64; WORDS]) -> u64 {
        let (whole_words, last_word) = self.byte_sums.split_at(8 * (WORDS - 1));
        let whole_words = &whole_words.as_chunks::<8>().0[..WORDS - 1];
        #[inline(always)]
        move |domain| {
            let mut sum = Term::default();
            for word in 0..WORDS - 1 {
                sum = sum.plus_word(&whole_words[word], domain[word]);
            }
            sum.plus_word(last_word, domain[WORDS - 1]).entropy()
        }
    }

    /// 2 − Σ|1/N − p|, times 2^16.
    #[inline]
    pub(super) fn evenness(&self, domain: &[u64]) -> u64 {
        let weights = || bits::members(domain).map(|pattern| self.terms[pattern].weight);
        let (count, total) = weights().fold((0, 0), |(count, total), weight| (count + 1, total + weight));
        let deviation: u64 = weights().map(|weight| total.abs_diff(count * weight)).sum();
        (2 << FRACTION_BITS) - quotient(deviation << FRACTION_BITS, count * total)
    }

    /// Draws one pattern of `domain`, by weight.
    #[inline]
    pub fn draw(&self, domain: &[u64], random: &mut Random) -> usize {
        let mut left = random.below(self.sum(domain).weight);
        for (index, &word) in domain.iter().enumerate() {
            for pattern in bits::ones(word).map(|bit| 64 * index + bit) {
                match left.checked_sub(self.terms[pattern].weight) {
                    Some(rest) => left = rest,
                    None => return pattern,
                }
            }
        }
        unreachable!("the draw is below the total")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entropy_is_shannons() {
        for weights in [&[1.0, 1.0][..], &[1.0, 50.0, 50.0], &[0.01, 3.0, 7.0, 900.0]] {
            let total: f64 = weights.iter().sum();
            let exact: f64 = weights.iter().map(|weight| -weight / total * (weight / total).log2()).sum();
            let fixed = Weights::new(weights).entropy(&[(1 << weights.len()) - 1]) as f64 / 65536.0;
            assert!((fixed - exact).abs() < 1e-4, "{fixed} is not {exact}");
        }
    }

    #[test]
    fn draws_follow_the_weights_within_the_domain() {
        let weights = Weights::new(&[1.0, 100.0, 3.0]);
        let mut random = Random::new(b"draws");
        let mut counts = [0; 3];
        for _ in 0..8000 {
            counts[weights.draw(&[0b101], &mut random)] += 1;
        }
        assert!(counts[1] == 0 && (1850..2150).contains(&counts[0]), "{counts:?}");
    }
}
