//! The patterns still possible in each cell, with a trail to undo every change.

use std::ops::Range;

use super::bits;
use super::model::MAX_TABLE_WORDS;
use super::worklist::Worklist;

/// A cell is seldom narrowed more often in one search. Room for that is reserved at once, since a trail that is moved
/// as it grows spends a third of the search's time on fresh pages.
const USUAL_CHANGES_PER_CELL: usize = 24;

/// Some cell has no pattern left, or a global constraint cannot be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// A point in the trail to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    words: u32,
    states: u32,
}

/// A constraint's own row of numbers. They live in the wave, so backtracking restores them too.
#[derive(Clone, Copy, Debug)]
pub struct ConstraintState(usize);

/// The state of a search.
#[derive(Clone, Debug)]
pub struct Wave {
    words_per_cell: usize,
    words: Vec<u64>,
    /// How many words a trail entry holds: a whole domain if that is short, and otherwise one.
    entry_words: usize,
    /// Each entry's place in `words`, counted in entries, and its old words. Past `trail_len` they are scratch.
    trail_indices: Vec<u32>,
    trail_words: Vec<u64>,
    trail_len: usize,
    states: Vec<u32>,
    state_trail: Vec<(u32, u32)>,
    /// Cells whose change has not yet been propagated.
    queue: Worklist,
    /// What each queued cell has lost since it was last propagated. Empty unless losses are tracked.
    lost: Vec<u64>,
}

impl Wave {
    /// Every pattern everywhere, with every cell waiting to be propagated.
    pub(super) fn new(cells: usize, patterns: usize) -> Self {
        let full = bits::set_of(patterns, 0..patterns);
        let mut queue = Worklist::new(cells);
        (0..cells).for_each(|cell| queue.add(cell));
        let entry_words = if full.len() <= MAX_TABLE_WORDS { full.len() } else { 1 };
        let entries = cells * patterns.min(USUAL_CHANGES_PER_CELL);
        Self {
            words_per_cell: full.len(),
            words: full.repeat(cells),
            entry_words,
            trail_indices: Vec::with_capacity(entries),
            trail_words: Vec::with_capacity(entries * entry_words),
            trail_len: 0,
            states: Vec::new(),
            state_trail: Vec::new(),
            queue,
            lost: Vec::new(),
        }
    }

    pub fn cells(&self) -> usize {
        self.queue.cells()
    }

    #[inline]
    pub fn domain(&self, cell: usize) -> &[u64] {
        &self.words[cell * self.words_per_cell..][..self.words_per_cell]
    }

    /// The domain of a cell, in a model of at most 64 patterns.
    #[inline]
    pub fn word(&self, cell: usize) -> u64 {
        debug_assert_eq!(self.words_per_cell, 1);
        self.words[cell]
    }

    /// The lowest pattern left in a cell: after a collapse, its only one.
    #[inline]
    pub fn pattern(&self, cell: usize) -> usize {
        let domain = self.domain(cell);
        let index = domain.iter().position(|&word| word != 0).expect("a wave without conflict has no empty cell");
        64 * index + domain[index].trailing_zeros() as usize
    }

    /// Leaves a cell only the patterns in `allowed`, which has one word for each of the domain's.
    #[inline(always)]
    pub fn keep(&mut self, cell: usize, allowed: &[u64]) -> Result<(), Conflict> {
        debug_assert_eq!(allowed.len(), self.words_per_cell);
        // A constant length lets the compiler unroll the one-word and few-word cases.
        self.keep_with(cell, allowed.len(), |index| allowed[index])
    }

    pub(super) fn words_per_cell(&self) -> usize {
        self.words_per_cell
    }

    #[inline(always)]
    pub(super) fn domains<const WORDS: usize>(&self) -> &[[u64; WORDS]] {
        self.words.as_chunks().0
    }

    #[inline(always)]
    pub(super) fn words_of<const WORDS: usize>(&self, cell: usize) -> [u64; WORDS] {
        self.domains()[cell]
    }

    /// [`Self::keep`] for a short domain, whose losses are never tracked.
    #[inline(always)]
    pub(super) fn keep_words<const WORDS: usize>(
        &mut self,
        cell: usize,
        allowed: [u64; WORDS],
    ) -> Result<(), Conflict> {
        let old = self.words_of::<WORDS>(cell);
        if (0..WORDS).fold(0, |lost, index| lost | old[index] & !allowed[index]) == 0 {
            return Ok(());
        }
        let kept: [u64; WORDS] = std::array::from_fn(|index| old[index] & allowed[index]);
        self.words.as_chunks_mut().0[cell] = kept;
        self.make_room(1);
        self.trail_indices[self.trail_len] = cell as u32;
        self.trail_words.as_chunks_mut().0[self.trail_len] = old;
        self.trail_len += 1;
        self.queue.add(cell);
        if kept == [0; WORDS] { Err(Conflict) } else { Ok(()) }
    }

    #[inline(always)]
    fn make_room(&mut self, entries: usize) {
        if self.trail_len + entries > self.trail_indices.len() {
            self.lengthen_trail(entries);
        }
    }

    #[cold]
    fn lengthen_trail(&mut self, entries: usize) {
        let length = self.trail_len + entries + self.cells().min(1024);
        self.trail_indices.resize(length, 0);
        self.trail_words.resize(length * self.entry_words, 0);
    }

    /// Takes the patterns in `denied` out of a cell.
    pub fn remove(&mut self, cell: usize, denied: &[u64]) -> Result<(), Conflict> {
        self.keep_with(cell, self.words_per_cell, |index| !denied[index])
    }

    #[inline]
    pub fn assign(&mut self, cell: usize, pattern: usize) -> Result<(), Conflict> {
        self.keep_with(cell, self.words_per_cell, |index| u64::from(index == pattern / 64) << (pattern % 64))
    }

    pub fn ban(&mut self, cell: usize, pattern: usize) -> Result<(), Conflict> {
        self.keep_with(cell, self.words_per_cell, |index| !(u64::from(index == pattern / 64) << (pattern % 64)))
    }

    #[inline(always)]
    fn keep_with(&mut self, cell: usize, words: usize, allowed: impl Fn(usize) -> u64) -> Result<(), Conflict> {
        match words {
            1 => self.keep_words::<1>(cell, std::array::from_fn(allowed)),
            2 => self.keep_words::<2>(cell, std::array::from_fn(allowed)),
            3 => self.keep_words::<3>(cell, std::array::from_fn(allowed)),
            MAX_TABLE_WORDS => self.keep_words::<MAX_TABLE_WORDS>(cell, std::array::from_fn(allowed)),
            _ => self.keep_many(cell, words, allowed),
        }
    }

    #[inline(always)]
    fn keep_many(&mut self, cell: usize, words: usize, allowed: impl Fn(usize) -> u64) -> Result<(), Conflict> {
        let first = cell * words;
        let domain = &self.words[first..first + words];
        if domain.iter().enumerate().fold(0, |lost, (index, word)| lost | word & !allowed(index)) == 0 {
            return Ok(());
        }
        self.make_room(words);
        let mut left = 0;
        for (index, word) in self.words[first..first + words].iter_mut().enumerate() {
            let kept = *word & allowed(index);
            if kept != *word {
                if let Some(lost) = self.lost.get_mut(first + index) {
                    *lost |= *word & !kept;
                }
                self.trail_indices[self.trail_len] = (first + index) as u32;
                self.trail_words[self.trail_len] = std::mem::replace(word, kept);
                self.trail_len += 1;
            }
            left |= kept;
        }
        self.queue.add(cell);
        if left == 0 { Err(Conflict) } else { Ok(()) }
    }

    /// Makes room for a constraint's numbers. Call it before the search starts.
    pub fn add_state(&mut self, initial: impl IntoIterator<Item = usize>) -> ConstraintState {
        let states = ConstraintState(self.states.len());
        self.states.extend(initial.into_iter().map(|value| value as u32));
        states
    }

    #[inline]
    pub fn state(&self, states: ConstraintState, index: usize) -> usize {
        self.states[states.0 + index] as usize
    }

    #[inline]
    pub fn set_state(&mut self, states: ConstraintState, index: usize, value: usize) {
        let slot = states.0 + index;
        let old = std::mem::replace(&mut self.states[slot], value as u32);
        self.state_trail.push((slot as u32, old));
    }

    #[inline(always)]
    pub(super) fn next_queued(&mut self) -> Option<usize> {
        self.queue.take()
    }

    /// From now on, remembers what queued cells have lost, unless domains are short. Nothing may be queued yet.
    pub(super) fn track_losses(&mut self) {
        if self.words_per_cell > MAX_TABLE_WORDS {
            self.lost = vec![0; self.words.len()];
        }
    }

    /// What a cell just taken from the queue has lost, if that is tracked. The caller clears it.
    #[inline]
    pub(super) fn lost(&mut self, cell: usize) -> Option<&mut [u64]> {
        self.lost.get_mut(cell * self.words_per_cell..(cell + 1) * self.words_per_cell)
    }

    pub(super) fn is_settled(&self) -> bool {
        self.queue.is_empty()
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { words: self.trail_len as u32, states: self.state_trail.len() as u32 }
    }

    /// The cells changed since `mark`, some more than once.
    pub(super) fn changed_since(&self, mark: Mark) -> impl Iterator<Item = usize> {
        self.trail_indices[mark.words as usize..self.trail_len].iter().map(|&index| self.cell_of(index))
    }

    #[inline(always)]
    fn cell_of(&self, entry_index: u32) -> usize {
        (if self.words_per_cell == self.entry_words { entry_index } else { entry_index / self.words_per_cell as u32 })
            as usize
    }

    /// Makes the present state the start of the trail.
    pub(super) fn forget_trail(&mut self) {
        self.trail_len = 0;
        self.state_trail.clear();
    }

    /// Goes back to `mark`, which was taken with nothing queued, and names each cell it restores.
    pub(super) fn undo(&mut self, mark: Mark, mut restored: impl FnMut(usize)) {
        while let Some(cell) = self.next_queued() {
            self.lost(cell).into_iter().for_each(|lost| lost.fill(0));
        }
        let undone = mark.words as usize..std::mem::replace(&mut self.trail_len, mark.words as usize);
        match self.entry_words {
            1 => self.restore::<1>(undone.clone()),
            2 => self.restore::<2>(undone.clone()),
            3 => self.restore::<3>(undone.clone()),
            _ => self.restore::<MAX_TABLE_WORDS>(undone.clone()),
        }
        self.trail_indices[undone].iter().rev().for_each(|&index| restored(self.cell_of(index)));
        for (slot, value) in self.state_trail.drain(mark.states as usize..).rev() {
            self.states[slot as usize] = value;
        }
    }

    fn restore<const WORDS: usize>(&mut self, entries: Range<usize>) {
        let (words, _) = self.words.as_chunks_mut::<WORDS>();
        let (old, _) = self.trail_words.as_chunks();
        for (&index, &old) in self.trail_indices[entries.clone()].iter().zip(&old[entries]).rev() {
            words[index as usize] = old;
        }
    }
}
