//! The medium techniques that trace where a wall or an island has to go.
//!
//! An island has a *target* wherever it must take at least one of some cells: an island cell with no clue that it alone
//! can reach, a 2x2 block that it alone can keep from being all wall, or the orbs, until it has one.

use super::bottlenecks::bottlenecks;
use super::islands::{Island, within_steps};
use super::solver_state::{SolverState, Step};
use super::techniques::{BOTTLENECK, NO_CELLS_TO_SPARE, ONLY_ROUTE, WAY_TO_ROOM};
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::ANY_SIZE;
use crate::puzzles::islands::laws::{Colour, Law};
use crate::wfc::Conflict;

/// With more cells than this left over after a target, an island can go almost anywhere, and a player stops counting.
const MAX_SPARE_CELLS: usize = 5;

impl<const WORDS: usize> SolverState<'_, WORDS> {
    pub(super) fn follow_routes(&mut self, fresh: Cells<WORDS>) -> Result<(), Conflict> {
        let mask = self.mask;
        for colour in Colour::BOTH {
            if self.laws.joins(colour) {
                let room = mask.all - self.of(colour.other());
                self.find(colour, bottlenecks(mask, self.of(colour), room), &BOTTLENECK);
            }
        }
        let mut once = Cells::NONE;
        let mut twice = Cells::NONE;
        for island in &self.unfinished {
            twice |= once & island.reach;
            once |= island.reach;
        }
        let before = std::mem::replace(&mut self.marks.reached_once, once - twice);
        // Two steps cover the 2x2 blocks that a new mark is in.
        let changed = mask.grown(mask.grown(fresh)) | (self.marks.reached_once - before);
        for index in 0..self.unfinished.len() {
            let island = &mut self.unfinished[index];
            if std::mem::take(&mut island.are_routes_stale) || island.reach.meets(changed) {
                self.route_island(index)?;
            }
        }
        Ok(())
    }

    fn route_island(&mut self, index: usize) -> Result<(), Conflict> {
        let mask = self.mask;
        let island = self.unfinished[index];
        self.find(Colour::Island, self.ways_to_room(&island), &WAY_TO_ROOM);
        let unclued = self.of(Colour::Island) - self.marks.bodies;
        let owned = unclued & island.reach & self.marks.reached_once;
        let mut reach = island.reach - mask.grown(unclued - island.reach);
        if !owned.is_empty() {
            let spare = island.missing.checked_sub(owned.count()).ok_or(Conflict)?;
            reach = reach & within_steps(mask, island.body | owned, island.reach, spare);
        }
        let targets = self.targets(&island, owned);
        if !targets.is_empty() {
            let from_body = self.by_distance(island.body, &island);
            for target in targets {
                reach = reach & self.route_to(target, &island, &from_body)?;
            }
        }
        if reach != island.reach {
            self.limit_reach(index, reach);
            // It decides no cell itself: the next round of reach does.
            self.record(Step { technique: &NO_CELLS_TO_SPARE, colour: Colour::Wall, cells: Cells::NONE });
        }
        Ok(())
    }

    /// The open cells without which an island has too little room.
    fn ways_to_room(&self, island: &Island<WORDS>) -> Cells<WORDS> {
        if island.size == ANY_SIZE {
            return Cells::NONE;
        }
        let enough_room_in = |room: Cells<WORDS>| {
            let mut taken = island.body;
            while taken.count() < island.size {
                let further = (self.mask.grown(taken) & room) - taken;
                if further.is_empty() {
                    return None;
                }
                taken |= further;
            }
            Some(taken)
        };
        // A cell that is needed is in every room that is large enough, so each such room clears the cells outside it.
        let mut untried = enough_room_in(island.reach).unwrap_or(Cells::NONE) & self.open();
        let mut needed = Cells::NONE;
        while let Some(cell) = untried.first().map(Cells::only) {
            untried = untried - cell;
            match enough_room_in(island.reach - cell) {
                Some(room) => untried = untried & room,
                None => needed |= cell,
            }
        }
        needed
    }

    fn targets(&self, island: &Island<WORDS>, owned: Cells<WORDS>) -> Vec<Cells<WORDS>> {
        let mut targets: Vec<_> = owned.bits().map(Cells::only).collect();
        if self.laws.has(Law::Orbs) && !(island.body | owned).meets(self.orbs) {
            targets.push(island.reach & self.orbs);
        }
        if self.laws.has(Law::NoWallSquare) {
            let row = self.mask.stride;
            let walls = self.of(Colour::Wall);
            let its_own = island.reach & self.marks.reached_once & self.open();
            // Only a block that is half wall catches the eye.
            let side_by_side = walls & walls >> 1;
            let either = walls | walls >> 1;
            let half_wall = side_by_side | side_by_side >> row | either & either >> row;
            let block = |corner: usize| [corner, corner + 1, corner + row, corner + row + 1].into_iter().collect();
            let corners = self.mask.blocks(walls | its_own) & half_wall;
            targets.extend(corners.bits().map(|corner| its_own & block(corner)));
        }
        targets
    }

    /// The cells of an island's reach that are at most 0, 1, 2 and so on steps from `start`, as far as it can grow.
    fn by_distance(&self, start: Cells<WORDS>, island: &Island<WORDS>) -> Vec<Cells<WORDS>> {
        let further = |&cells: &Cells<WORDS>| Some(self.mask.grown(cells) & island.reach).filter(|&more| more != cells);
        std::iter::successors(Some(start), further).take(island.missing.saturating_add(1)).collect()
    }

    /// Finds the cells on every route to `target`, and returns those that the island can still take as well.
    fn route_to(
        &mut self,
        target: Cells<WORDS>,
        island: &Island<WORDS>,
        from_body: &[Cells<WORDS>],
    ) -> Result<Cells<WORDS>, Conflict> {
        let distance = from_body.iter().position(|cells| cells.meets(target)).ok_or(Conflict)?;
        let from_target = self.by_distance(target, island);
        let at = |rings: &[Cells<WORDS>], steps: usize| rings[steps.min(rings.len() - 1)];
        let on_route = |length: usize, steps: usize| at(from_body, steps) & at(&from_target, length - steps);
        for steps in 1..=distance {
            let cells = on_route(distance, steps);
            let is_suspect = cells.is_single() && cells.meets(self.open());
            if is_suspect && !within_steps(self.mask, island.body, island.reach - cells, island.missing).meets(target) {
                self.find(Colour::Island, cells, &ONLY_ROUTE);
            }
        }
        if island.missing - distance > MAX_SPARE_CELLS {
            return Ok(island.reach);
        }
        // Each further cell either lengthens the route by one, or lengthens a branch off it.
        let mut possible = Cells::NONE;
        for length in distance..=island.missing {
            let branches = self.mask.grown(possible) & island.reach | island.body;
            possible = (0..=length).fold(branches, |cells, steps| cells | on_route(length, steps));
        }
        Ok(possible)
    }
}
