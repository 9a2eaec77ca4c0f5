//! Arc consistency: takes from each cell the patterns that no neighbour's pattern can meet.

use super::model::{Faces, Support, TABLE_DIRECTIONS};
use super::{Budget, Conflict, Model, Stop, Topology, Wave, bits};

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

pub(super) struct Propagator<'a> {
    model: &'a Model,
    topology: &'a Topology,
    /// The cells that the last run found changed. One may be listed more than once.
    pub changed: Vec<u32>,
    live: Vec<u32>,
    allowed: Vec<u64>,
    face_seen: Vec<bool>,
}

impl<'a> Propagator<'a> {
    pub fn new(model: &'a Model, topology: &'a Topology) -> Self {
        let changed = Vec::with_capacity(2 * topology.cells());
        Self { model, topology, changed, live: Vec::new(), allowed: Vec::new(), face_seen: Vec::new() }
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
        let (sets, _) = tables.as_chunks::<WORDS>();
        let (entries, _) = sets.as_chunks::<TABLE_DIRECTIONS>();
        let (tables, _) = entries.as_chunks::<256>();
        while let Some(cell) = wave.next_queued() {
            self.changed.push(cell as u32);
            let mut allowed = [[0; WORDS]; TABLE_DIRECTIONS];
            let domain = wave.domain(cell);
            for (byte, table) in tables.iter().enumerate() {
                let entry = &table[usize::from((domain[byte / 8] >> (byte % 8 * 8)) as u8)];
                for (all, part) in allowed.as_flattened_mut().iter_mut().zip(entry.as_flattened()) {
                    *all |= part;
                }
            }
            let neighbours = self.topology.neighbours(cell);
            for neighbour in neighbours {
                wave.keep(neighbour.cell(), &allowed[neighbour.direction() % TABLE_DIRECTIONS])?;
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
            self.live.clear();
            self.live.extend(bits::members(wave.domain(cell)).map(|pattern| pattern as u32));
            self.allowed.clear();
            self.allowed.resize(words * directions.len(), 0);
            for (faces, allowed) in directions.iter().zip(self.allowed.chunks_mut(words)) {
                self.face_seen.resize(self.face_seen.len().max(faces.count()), false);
                for &pattern in &self.live {
                    let face = faces.face_of[pattern as usize] as usize;
                    if !std::mem::replace(&mut self.face_seen[face], true) {
                        faces.add_allowed(face, allowed);
                    }
                }
                for &pattern in &self.live {
                    self.face_seen[faces.face_of[pattern as usize] as usize] = false;
                }
            }
            let neighbours = self.topology.neighbours(cell);
            for neighbour in neighbours {
                wave.keep(neighbour.cell(), &self.allowed[neighbour.direction() * words..][..words])?;
            }
            budget.work(self.live.len() * directions.len() + words * neighbours.len())?;
        }
        Ok(())
    }
}
