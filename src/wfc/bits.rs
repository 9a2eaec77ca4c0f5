//! Sets of small numbers, kept as the bits of words.

/// How many words hold `count` bits.
pub const fn words_for(count: usize) -> usize {
    count.div_ceil(64)
}

/// The set of `members`, each below `count`.
pub fn set_of(count: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; words_for(count)];
    for member in members {
        set[member / 64] |= 1 << (member % 64);
    }
    set
}

/// The members of a one-word set, lowest first.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// The members of a set, lowest first.
#[inline]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}

#[inline]
pub fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub fn is_subset(set: &[u64], of: &[u64]) -> bool {
    set.iter().zip(of).all(|(word, of)| word & !of == 0)
}

#[inline]
pub fn is_disjoint(set: &[u64], from: &[u64]) -> bool {
    set.iter().zip(from).all(|(word, from)| word & from == 0)
}

#[inline]
pub fn count(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// Whether a set that is not empty has just one member.
#[inline]
pub fn is_single(set: &[u64]) -> bool {
    match set {
        [word] => word & word.wrapping_sub(1) == 0,
        _ => {
            set.iter().map(|&word| u32::from(word != 0) + u32::from(word & word.wrapping_sub(1) != 0)).sum::<u32>() == 1
        }
    }
}
