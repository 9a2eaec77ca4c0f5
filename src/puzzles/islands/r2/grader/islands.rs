//! Keeps each clue's island up to date, and applies the easy techniques that follow from clues and orbs.

use super::solver_state::SolverState;
use super::techniques::{BETWEEN_ISLANDS, FULL_ISLAND, LAST_CELL_CORNER, OUT_OF_REACH};
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::ANY_SIZE;
use crate::puzzles::islands::laws::{Colour, Law};
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::Conflict;

/// A clue's island, as far as it is known.
#[derive(Clone, Copy)]
pub struct Island<const WORDS: usize> {
    pub size: usize,
    /// How many more cells it takes. For a `?` clue, more than any board has.
    pub missing: usize,
    /// The known cells that are joined to the clue.
    pub body: Cells<WORDS>,
    /// Those and their neighbours.
    zone: Cells<WORDS>,
    /// Every cell that it might come to hold.
    pub reach: Cells<WORDS>,
    /// Whether `reach` has exactly as many cells as the island.
    pub fills_reach: bool,
    /// Whether it has changed since its reach was measured, and since its routes were followed.
    pub is_reach_stale: bool,
    pub are_routes_stale: bool,
}

impl<const WORDS: usize> Island<WORDS> {
    pub fn new(mask: &BoardMask<WORDS>, clue: usize, size: usize) -> Self {
        Self {
            size,
            missing: size,
            body: Cells::only(clue),
            zone: Cells::NONE,
            reach: mask.all,
            fills_reach: false,
            is_reach_stale: true,
            are_routes_stale: true,
        }
    }
}

/// The cells of `room` that are at most `steps` from `start`, and `start` itself.
#[inline]
pub fn within_steps<const WORDS: usize>(
    mask: &BoardMask<WORDS>,
    start: Cells<WORDS>,
    room: Cells<WORDS>,
    steps: usize,
) -> Cells<WORDS> {
    let mut reached = start;
    for _ in 0..steps {
        let further = (mask.grown(reached) & room) - reached;
        if further.is_empty() {
            break;
        }
        reached |= further;
    }
    reached
}

impl<const WORDS: usize> SolverState<'_, WORDS> {
    /// Adds new island cells to the clues and orbs that they are joined to.
    #[inline]
    pub(super) fn sort_land(&mut self) -> Result<(), Conflict> {
        let mask = self.mask;
        let land = self.of(Colour::Island);
        let fresh = land - std::mem::replace(&mut self.marks.sorted_land, land);
        if fresh.is_empty() || !self.laws.has(Law::Clues) {
            return Ok(());
        }
        let marks = &mut self.marks;
        for island in self.unfinished.iter_mut().filter(|island| (island.zone | island.body).meets(fresh)) {
            island.body = mask.flood(island.body, land);
            island.missing = island.size.checked_sub(island.body.count()).ok_or(Conflict)?;
            island.is_reach_stale = true;
            let gained = mask.grown(island.body) - island.zone;
            island.zone |= gained;
            marks.contested |= gained & marks.claimed;
            marks.claimed |= gained;
            marks.newly_claimed |= gained;
            marks.bodies |= island.body;
        }
        if self.laws.has(Law::Orbs) {
            for group in mask.groups(land, fresh).filter(|group| group.meets(self.orbs)) {
                if !(group & self.orbs).is_single() {
                    return Err(Conflict);
                }
                let zone = mask.grown(group);
                marks.contested |= zone & mask.grown(marks.orb_groups - group);
                marks.orb_groups |= group;
                marks.newly_claimed |= zone;
            }
        }
        if marks.contested.meets(land) { Err(Conflict) } else { Ok(()) }
    }

    pub(super) fn grow_islands(&mut self, fresh: Cells<WORDS>, near: Cells<WORDS>) -> Result<(), Conflict> {
        self.find(Colour::Wall, self.marks.contested, &BETWEEN_ISLANDS);
        for index in (0..self.unfinished.len()).rev() {
            if self.unfinished[index].zone.meets(fresh) {
                self.grow_island(index)?;
            }
        }
        self.take_only_exits(Colour::Island, self.of(Colour::Island) - self.marks.bodies, near)
    }

    fn grow_island(&mut self, index: usize) -> Result<(), Conflict> {
        let Island { size, missing, body, zone, reach, .. } = self.unfinished[index];
        let exits = zone & self.open();
        if !(body - reach).is_empty() {
            return Err(Conflict);
        }
        // The island of a `?` clue never has to grow, and is complete only once it cannot.
        if missing == 0 || size == ANY_SIZE && exits.is_empty() {
            if self.laws.has(Law::Orbs) && (body.is_single() || !body.meets(self.orbs)) {
                return Err(Conflict);
            }
            self.marks.finished |= body;
            self.unfinished.swap_remove(index);
            self.find(Colour::Wall, exits, &FULL_ISLAND);
        } else if size != ANY_SIZE {
            self.must_grow(Colour::Island, exits)?;
            if missing == 1 {
                let beside = |exit| self.mask.grown(Cells::only(exit));
                let beside_all = exits.bits().fold(self.mask.all - zone, |common, exit| common & beside(exit));
                self.find(Colour::Wall, beside_all, if exits.is_single() { &FULL_ISLAND } else { &LAST_CELL_CORNER });
            }
        }
        Ok(())
    }

    pub(super) fn measure_reach(&mut self, fresh: Cells<WORDS>) -> Result<(), Conflict> {
        if !self.laws.has(Law::Clues) {
            return Ok(());
        }
        let changed = fresh & self.of(Colour::Wall) | std::mem::replace(&mut self.marks.newly_claimed, Cells::NONE);
        let mut reached = self.marks.finished;
        for index in 0..self.unfinished.len() {
            let island = &self.unfinished[index];
            if island.is_reach_stale || island.reach.meets(changed) {
                self.narrow_reach(index)?;
            }
            reached |= self.unfinished[index].reach;
        }
        self.find(Colour::Wall, self.mask.all - reached, &OUT_OF_REACH);
        Ok(())
    }

    /// Keeps an island within `cells`. The next round of reach draws the consequences.
    pub(super) fn limit_reach(&mut self, index: usize, cells: Cells<WORDS>) {
        let island = &mut self.unfinished[index];
        island.reach = island.reach & cells;
        island.is_reach_stale = true;
        self.marks.is_due = [true; 4];
    }

    fn narrow_reach(&mut self, index: usize) -> Result<(), Conflict> {
        let closed = self.of(Colour::Wall) | self.marks.contested;
        let island = &mut self.unfinished[index];
        let mut room = island.reach - closed - (self.marks.claimed - island.zone);
        if island.body.meets(self.orbs) {
            room = room - self.mask.grown(self.marks.orb_groups - island.body);
        }
        let reach = within_steps(self.mask, island.body, room, island.missing);
        let count = reach.count();
        let is_cramped = count < island.size && island.size != ANY_SIZE;
        if is_cramped || !(island.body - room).is_empty() || self.laws.has(Law::Orbs) && !reach.meets(self.orbs) {
            return Err(Conflict);
        }
        island.are_routes_stale |= island.is_reach_stale || reach != island.reach;
        island.is_reach_stale = false;
        island.fills_reach = count == island.size;
        island.reach = reach;
        Ok(())
    }
}
