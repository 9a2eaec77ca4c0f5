//! WFC lays a tree of pipe tiles on the rooms. Until the maze meets its aim, a search then moves the player or the
//! door, or lets WFC refill a patch, and keeps the better maze.

use super::lattice::Lattice;
use super::layout::Layout;
use super::plan::Plan;
use super::score::Measure;
use super::tiles;
use super::tree::Tree;
use crate::level::{Point, Result};
use crate::logic::patch_search::{Patch, PatchSearch};
use crate::puzzles::spacetime::Frame;
use crate::wfc::{Budget, Model, Outcome, Random, Search, Topology, Wave};

/// Tries with no gain before the search starts again. A large maze gets one more for each room.
const PATIENCE: usize = 60;
/// One try in this many moves an end, and the others refill a patch.
const TRIES_PER_END_MOVED: usize = 3;
/// In rooms.
const MAX_PATCH_RADIUS: usize = 3;
const BACKTRACKS_PER_ROOM: u64 = 4;
/// For each shape of tile. These reach every grade at every size.
const SAFE_WEIGHTS: [f64; 5] = [1.0, 8.0, 8.0, 3.0, 1.0];

/// A maze that meets the plan.
pub struct Found {
    pub ground: Frame,
    pub player: usize,
    pub measure: Measure,
}

struct Candidate {
    layout: Layout,
    measure: Measure,
}

pub fn generate(plan: &Plan, model: &Model, random: &mut Random, budget: &mut Budget) -> Result<Found> {
    let mut weights = plan.weights.clone();
    loop {
        let lattice = Lattice::new(plan.size, random);
        let topology = Topology::grid(&[lattice.rooms.width, lattice.rooms.height], false);
        let search = tree_search(model, &topology, &lattice, &weights);
        if let Some(found) = (Builder { plan, lattice: &lattice, search }).build(random, budget)? {
            return Ok(found);
        }
        budget.restart()?;
        // Some weights cannot reach some grades, so a stuck search moves them halfway to ones that can.
        weights.iter_mut().zip(SAFE_WEIGHTS).for_each(|(weight, safe)| *weight = (*weight * safe).sqrt());
    }
}

fn tree_search<'a>(model: &'a Model, topology: &'a Topology, lattice: &Lattice, weights: &[f64]) -> Search<'a> {
    let rooms = lattice.rooms;
    let palette = vec![tiles::weights(weights, false), tiles::weights(weights, true)];
    let mut search = Search::new(model, topology, palette[0].clone());
    search.set_weights(palette, (0..rooms.cells()).map(|room| u16::from(rooms.around(room).count() < 4)).collect());
    for room in 0..rooms.cells() {
        search.allow(room, &[tiles::patterns_with(lattice.open[room], lattice.closed[room])]);
    }
    search.constrain(|wave| Tree::new(rooms, wave));
    search
}

struct Builder<'a> {
    plan: &'a Plan,
    lattice: &'a Lattice,
    search: Search<'a>,
}

impl Builder<'_> {
    /// `None` if the search gets stuck.
    fn build(mut self, random: &mut Random, budget: &mut Budget) -> Result<Option<Found>> {
        let tree = self.fill(|_| None, random, budget)?;
        let mut next = tree.and_then(|tree| Layout::new(self.lattice, tree, random));
        let mut climb = PatchSearch::new(PATIENCE + self.lattice.rooms.cells());
        loop {
            budget.work(8 * self.plan.size.cells())?;
            if let Some(candidate) = next.and_then(|layout| self.finish(layout, random)) {
                let shortfall = self.plan.aim.shortfall(&candidate.measure);
                if shortfall == 0 {
                    let Candidate { layout, measure } = candidate;
                    let ground = layout.ground(self.lattice);
                    return Ok(Some(Found { ground, player: layout.player(self.lattice), measure }));
                }
                climb.offer(candidate, shortfall);
            }
            let Some(kept) = climb.next_try() else { return Ok(None) };
            next = self.vary(kept, random, budget)?;
        }
    }

    /// Opens the loops that are missing, and measures the maze.
    fn finish(&self, mut layout: Layout, random: &mut Random) -> Option<Candidate> {
        layout.open_loops(self.lattice, self.plan.loops, random)?;
        let measure = Measure::of(self.plan.size, &layout.ground(self.lattice), layout.player(self.lattice))?;
        Some(Candidate { layout, measure })
    }

    fn vary(&mut self, kept: &Candidate, random: &mut Random, budget: &mut Budget) -> Result<Option<Layout>> {
        let mut layout = kept.layout.clone();
        if random.index(TRIES_PER_END_MOVED) == 0 {
            layout.move_an_end(self.lattice, random);
            return Ok(Some(layout));
        }
        // Only a patch near the way changes its length or its wrong turns.
        let way = &kept.measure.way;
        let Point(x, y) = self.plan.size.point(way[random.index(way.len())]);
        let patch = Patch::around(Point(x / 2, y / 2), 1 + random.index(MAX_PATCH_RADIUS));
        let rooms = self.lattice.rooms;
        let is_refilled = |room| patch.contains(rooms.point(room)) && !layout.ends.contains(&room);
        let pinned = |room| (!is_refilled(room)).then(|| layout.tree[room]);
        let Some(tree) = self.fill(pinned, random, budget)? else { return Ok(None) };
        layout.loops.retain(|&(room, side)| !(is_refilled(room) && is_refilled(rooms.beside(room, side))));
        Ok(Some(Layout { tree, ..layout }))
    }

    /// Lays a tile in each room that is not `pinned` to one.
    fn fill(
        &mut self,
        pinned: impl Fn(usize) -> Option<u8>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>> {
        let rooms = self.lattice.rooms.cells();
        let pin = |wave: &mut Wave| {
            (0..rooms).try_for_each(|room| pinned(room).map_or(Ok(()), |sides| wave.assign(room, sides.into())))
        };
        let outcome = self.search.attempt(pin, BACKTRACKS_PER_ROOM * rooms as u64, random, budget)?;
        Ok((outcome == Outcome::Collapsed).then(|| self.search.each_pattern().map(|sides| sides as u8).collect()))
    }
}
