//! Every window of cells must show a known pattern.
//!
//! This is the overlapping model with symbols in the wave, and not patterns. It prunes less than
//! matching faces does, but its cost hardly grows with the number of patterns.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::wfc::diagram::{Diagram, DiagramScratch};
use crate::wfc::{Conflict, Constraint, Wave};

const MAX_STEPS_PER_CALL: usize = 1 << 15;
const MAX_CACHED_WORDS: usize = 1 << 20;

/// Narrows each window of cells to the patterns of a [`Diagram`].
pub struct Windows<'a> {
    diagram: &'a Diagram,
    /// From a window's origin to each of its cells, in the order of a pattern's places.
    offsets: Vec<usize>,
    /// For each cell, whether it is the origin of a window that is not queued.
    is_idle: Vec<bool>,
    queue: VecDeque<u32>,
    /// Narrowed domains by a window's domains. Most windows are in the same state as many others.
    cache: FxHashMap<Vec<u64>, Option<Vec<u64>>>,
    domains: Vec<u64>,
    scratch: DiagramScratch,
}

impl<'a> Windows<'a> {
    /// `origins` says of each cell whether a window begins there.
    pub fn new(diagram: &'a Diagram, offsets: Vec<usize>, origins: Vec<bool>) -> Self {
        let (queue, cache, domains, scratch) = Default::default();
        Self { diagram, offsets, is_idle: origins, queue, cache, domains, scratch }
    }

    fn narrow(&mut self, origin: usize, wave: &mut Wave) -> Result<(), Conflict> {
        self.domains.clear();
        self.domains.extend(self.offsets.iter().map(|offset| wave.word(origin + offset)));
        self.scratch.steps += self.offsets.len();
        let answer = match self.cache.get(&self.domains) {
            Some(answer) => answer,
            None => {
                if self.cache.len() * self.offsets.len() > MAX_CACHED_WORDS {
                    self.cache.clear();
                }
                self.cache.entry(self.domains.clone()).or_insert(self.diagram.narrow(&self.domains, &mut self.scratch))
            }
        };
        let mut places = self.offsets.iter().zip(answer.as_ref().ok_or(Conflict)?);
        places.try_for_each(|(offset, &kept)| wave.keep(origin + offset, &[kept]))
    }
}

impl Constraint for Windows<'_> {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        for &cell in changed {
            for origin in self.offsets.iter().filter_map(|&offset| (cell as usize).checked_sub(offset)) {
                if std::mem::take(&mut self.is_idle[origin]) {
                    self.queue.push_back(origin as u32);
                }
            }
        }
        self.scratch.steps = 0;
        while self.scratch.steps < MAX_STEPS_PER_CALL
            && let Some(origin) = self.queue.pop_front()
        {
            self.is_idle[origin as usize] = true;
            self.narrow(origin as usize, wave)?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        self.scratch.steps
    }

    fn is_behind(&self) -> bool {
        !self.queue.is_empty()
    }
}
