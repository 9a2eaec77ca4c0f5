//! The patterns still possible in each cell, with a trail to undo every change.

use std::collections::VecDeque;

use super::bits;

/// Some cell has no pattern left, or a global constraint cannot be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// A point in the trail to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    words: u32,
    notes: u32,
}

/// A constraint's own row of numbers. They live in the wave, so backtracking restores them too.
#[derive(Clone, Copy, Debug)]
pub struct Notes(usize);

/// The state of a search.
#[derive(Clone, Debug)]
pub struct Wave {
    words_per_cell: usize,
    words: Vec<u64>,
    /// Two lists and not one of pairs, which padding would make a third larger.
    trail_indices: Vec<u32>,
    trail_words: Vec<u64>,
    notes: Vec<u32>,
    note_trail: Vec<(u32, u32)>,
    /// Cells whose neighbours have not yet heard of their change.
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// What each queued cell has lost since they last heard. Empty unless losses are tracked.
    lost: Vec<u64>,
}

impl Wave {
    /// Every pattern everywhere, with every cell waiting to be propagated.
    pub(super) fn new(cells: usize, patterns: usize) -> Self {
        let full = bits::set_of(patterns, 0..patterns);
        Self {
            words_per_cell: full.len(),
            words: full.repeat(cells),
            trail_indices: Vec::with_capacity(4 * cells),
            trail_words: Vec::with_capacity(4 * cells),
            notes: Vec::new(),
            note_trail: Vec::new(),
            queue: (0..cells as u32).collect(),
            queued: vec![true; cells],
            lost: Vec::new(),
        }
    }

    pub fn cells(&self) -> usize {
        self.queued.len()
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
    pub fn pattern(&self, cell: usize) -> usize {
        bits::members(self.domain(cell)).next().expect("a wave without conflict has no empty cell")
    }

    /// Leaves a cell only the patterns in `allowed`, which has one word for each of the domain's.
    #[inline(always)]
    pub fn keep(&mut self, cell: usize, allowed: &[u64]) -> Result<(), Conflict> {
        debug_assert_eq!(allowed.len(), self.words_per_cell);
        // A constant length lets the compiler unroll the one-word and few-word cases.
        self.keep_with(cell, allowed.len(), |index| allowed[index])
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
        let first = cell * words;
        let domain = &mut self.words[first..first + words];
        if domain.iter().enumerate().fold(0, |lost, (index, word)| lost | word & !allowed(index)) == 0 {
            return Ok(());
        }
        let mut left = 0;
        for (index, word) in domain.iter_mut().enumerate() {
            let kept = *word & allowed(index);
            if kept != *word {
                if let Some(lost) = self.lost.get_mut(first + index) {
                    *lost |= *word & !kept;
                }
                self.trail_indices.push((first + index) as u32);
                self.trail_words.push(std::mem::replace(word, kept));
            }
            left |= kept;
        }
        if !std::mem::replace(&mut self.queued[cell], true) {
            self.queue.push_back(cell as u32);
        }
        if left == 0 { Err(Conflict) } else { Ok(()) }
    }

    /// Makes room for a constraint's numbers. Call it before the search starts.
    pub fn add_notes(&mut self, initial: impl IntoIterator<Item = usize>) -> Notes {
        let notes = Notes(self.notes.len());
        self.notes.extend(initial.into_iter().map(|value| value as u32));
        notes
    }

    #[inline]
    pub fn note(&self, notes: Notes, index: usize) -> usize {
        self.notes[notes.0 + index] as usize
    }

    #[inline]
    pub fn set_note(&mut self, notes: Notes, index: usize, value: usize) {
        let slot = notes.0 + index;
        let old = std::mem::replace(&mut self.notes[slot], value as u32);
        self.note_trail.push((slot as u32, old));
    }

    #[inline]
    pub(super) fn next_queued(&mut self) -> Option<usize> {
        let cell = self.queue.pop_front()? as usize;
        self.queued[cell] = false;
        Some(cell)
    }

    /// From now on, remembers what queued cells have lost. Nothing may be queued yet.
    pub(super) fn track_losses(&mut self) {
        self.lost = vec![0; self.words.len()];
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
        Mark { words: self.trail_words.len() as u32, notes: self.note_trail.len() as u32 }
    }

    /// The cells changed since `mark`, some more than once.
    pub(super) fn changed_since(&self, mark: Mark) -> impl Iterator<Item = usize> {
        self.trail_indices[mark.words as usize..].iter().map(|&index| (index / self.words_per_cell as u32) as usize)
    }

    /// Makes the present state the start of the trail.
    pub(super) fn forget_trail(&mut self) {
        self.trail_indices.clear();
        self.trail_words.clear();
        self.note_trail.clear();
    }

    /// Goes back to `mark`, which was taken with nothing queued, and names each cell it restores.
    pub(super) fn undo(&mut self, mark: Mark, mut restored: impl FnMut(usize)) {
        while let Some(cell) = self.next_queued() {
            self.lost(cell).into_iter().for_each(|lost| lost.fill(0));
        }
        let indices = self.trail_indices.drain(mark.words as usize..);
        for (index, word) in indices.zip(self.trail_words.drain(mark.words as usize..)).rev() {
            self.words[index as usize] = word;
            restored(if self.words_per_cell == 1 { index } else { index / self.words_per_cell as u32 } as usize);
        }
        for (slot, value) in self.note_trail.drain(mark.notes as usize..).rev() {
            self.notes[slot as usize] = value;
        }
    }
}
