//! Arc consistency: takes from each cell the patterns that no neighbour's pattern can meet.

use super::model::{Faces, Support, TABLE_DIRECTIONS};
use super::{Budget, Conflict, Model, Stop, Topology, Wave, bits, vectors};

/// Why propagation ended before its fixed point.
#[derive(Clone, Copy, Debug)]
pub(super) enum Halt {
    Conflict,
    Stop(Stop),
}

impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Self {
        Self::Conflict
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// Propagates a model's adjacency rules over a topology, with buffers that are reused between runs.
pub(super) struct Propagator<'a> {
    model: &'a Model,
    topology: &'a Topology,
    /// The cells that the last run found changed. One may be listed more than once.
    pub changed: Vec<u32>,
    /// The patterns of the current cell: those it has lost, or those it has left.
    listed: Vec<u32>,
    allowed: Vec<u64>,
    face_seen: Vec<bool>,
}

impl<'a> Propagator<'a> {
    pub fn new(model: &'a Model, topology: &'a Topology) -> Self {
        let changed = Vec::with_capacity(2 * topology.cells());
        Self { model, topology, changed, listed: Vec::new(), allowed: Vec::new(), face_seen: Vec::new() }
    }

    /// Call it once the wave has first settled, after which only changes need to be looked at.
    pub fn settled(&self, wave: &mut Wave) {
        if self.model.has_exclusive_faces {
            wave.track_losses();
        }
    }

    /// Empties the wave's queue.
    pub fn run(&mut self, wave: &mut Wave, budget: &mut Budget) -> Result<(), Halt> {
        self.changed.clear();
        let model = self.model;
        match (&model.support, bits::words_for(model.patterns())) {
            (Support::ByteTables(tables), 1) => self.by_tables::<1>(tables, wave, budget),
            (Support::ByteTables(tables), 2) => self.by_tables::<2>(tables, wave, budget),
            (Support::ByteTables(tables), 3) => self.by_tables::<3>(tables, wave, budget),
            (Support::ByteTables(tables), _) => self.by_tables::<4>(tables, wave, budget),
            (Support::Faces(directions), words) => self.by_faces(directions, words, wave, budget),
        }
    }

    fn by_tables<const WORDS: usize>(
        &mut self,
        tables: &[u64],
        wave: &mut Wave,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        vectors::widest(
            #[inline(always)]
            || self.look_up::<WORDS>(tables, wave, budget),
        )
    }

    #[inline(always)]
    fn look_up<const WORDS: usize>(
        &mut self,
        tables: &[u64],
        wave: &mut Wave,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let (sets, _) = tables.as_chunks::<WORDS>();
        let (entries, _) = sets.as_chunks::<TABLE_DIRECTIONS>();
        let (tables, _) = entries.as_chunks::<256>();
        while let Some(cell) = wave.next_queued() {
            self.changed.push(cell as u32);
            let mut allowed = [[0; WORDS]; TABLE_DIRECTIONS];
            let bytes = wave.words_of::<WORDS>(cell).map(u64::to_le_bytes);
            // One flat loop keeps `allowed` in vector registers. A loop over words and then bytes does not.
            for (table, &byte) in tables.iter().zip(bytes.as_flattened()) {
                let entry = &table[usize::from(byte)];
                for direction in 0..TABLE_DIRECTIONS {
                    for word in 0..WORDS {
                        allowed[direction][word] |= entry[direction][word];
                    }
                }
            }
            let neighbours = self.topology.neighbours(cell);
            for neighbour in neighbours {
                wave.keep_words(neighbour.cell(), allowed[neighbour.direction() % TABLE_DIRECTIONS])?;
            }
            budget.work(tables.len() + neighbours.len())?;
        }
        Ok(())
    }

    fn by_faces(
        &mut self,
        directions: &[Faces],
        words: usize,
        wave: &mut Wave,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        while let Some(cell) = wave.next_queued() {
            self.changed.push(cell as u32);
            let live = bits::count(wave.domain(cell));
            self.listed.clear();
            let lost = wave.lost(cell);
            let has_lost_few = lost.as_ref().is_some_and(|lost| bits::count(lost) < live);
            if let Some(lost) = lost {
                self.listed.extend(bits::members(lost).take_while(|_| has_lost_few).map(|pattern| pattern as u32));
                lost.fill(0);
            }
            self.allowed.clear();
            self.allowed.resize(words * directions.len(), if has_lost_few { u64::MAX } else { 0 });
            if has_lost_few {
                self.drop_lost_faces(directions, wave.domain(cell));
            } else {
                self.add_live_faces(directions, wave.domain(cell));
            }
            let neighbours = self.topology.neighbours(cell);
            for neighbour in neighbours {
                wave.keep(neighbour.cell(), &self.allowed[neighbour.direction() * words..][..words])?;
            }
            budget.work(self.listed.len() * directions.len() + words * neighbours.len())?;
        }
        Ok(())
    }

    fn add_live_faces(&mut self, directions: &[Faces], domain: &[u64]) {
        self.listed.extend(bits::members(domain).map(|pattern| pattern as u32));
        for (faces, allowed) in directions.iter().zip(self.allowed.chunks_mut(domain.len())) {
            self.face_seen.resize(self.face_seen.len().max(faces.count()), false);
            for &pattern in &self.listed {
                let face = faces.face_of[pattern as usize] as usize;
                if !std::mem::replace(&mut self.face_seen[face], true) {
                    faces.add_allowed(face, allowed);
                }
            }
            for &pattern in &self.listed {
                self.face_seen[faces.face_of[pattern as usize] as usize] = false;
            }
        }
    }

    fn drop_lost_faces(&mut self, directions: &[Faces], domain: &[u64]) {
        for (direction, allowed) in self.allowed.chunks_mut(domain.len()).enumerate() {
            let faces = &directions[direction];
            let opposite = &directions[direction ^ 1];
            for face in self.listed.iter().map(|&pattern| faces.face_of[pattern as usize] as usize) {
                // The patterns that show a face are those that it allows from the other side.
                if opposite.allowed(face).iter().all(|&(index, word)| domain[index as usize] & word == 0) {
                    faces.allowed(face).iter().for_each(|&(index, word)| allowed[index as usize] &= !word);
                }
            }
        }
    }
}
