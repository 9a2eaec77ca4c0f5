//! Finds the best start for a room and its targets, by pulling boxes from the solved position, breadth first.
//!
//! The depth of a position is its fewest pushes. Box changes are the fewest among those solutions, as far as one
//! path to each position shows; the generator counts them again on the final solution.

use rustc_hash::FxHashMap;

use super::grid::Grid;
use crate::level::{Point, Side};
use crate::logic::cells::Cells;
use crate::wfc::{Budget, Stop};

const NONE: u32 = u32::MAX;

/// A room, and where its boxes must go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Layout<const WORDS: usize> {
    pub floor: Cells<WORDS>,
    pub targets: Cells<WORDS>,
}

/// A position that can be solved, and what solving it takes.
#[derive(Clone, Copy)]
pub struct Start<const WORDS: usize> {
    pub boxes: Cells<WORDS>,
    /// Where the player may stand.
    pub region: Cells<WORDS>,
    /// Where a box or the pushing player stands during the solution.
    pub touched: Cells<WORDS>,
    /// The boxes that the solution never moves.
    pub unmoved: Cells<WORDS>,
    pub pushes: u16,
    pub box_changes: u16,
    /// The sum of each box's steps to its nearest target, walls ignored.
    pub distance: u16,
    /// The box that the solution pushes first.
    first_box: u16,
    /// Another position with the same boxes, and the player in another region.
    twin: u32,
}

/// Its memory is kept from one search to the next.
#[derive(Default)]
pub struct PullSearch<const WORDS: usize> {
    starts: Vec<Start<WORDS>>,
    last_with: FxHashMap<Cells<WORDS>, u32>,
}

impl<const WORDS: usize> PullSearch<WORDS> {
    /// The positions that take at most `max_pushes`, nearest to solved first. It stops at about `max_positions`.
    pub fn run(
        &mut self,
        grid: &Grid<WORDS>,
        layout: Layout<WORDS>,
        max_pushes: usize,
        max_positions: usize,
        budget: &mut Budget,
    ) -> Result<&[Start<WORDS>], Stop> {
        self.add_solved(grid, layout);
        let distances = target_distances(grid, layout);
        let mut done = 0;
        while let Some(&start) = self.starts.get(done)
            && usize::from(start.pushes) < max_pushes
            && self.starts.len() < max_positions
        {
            for side in Side::ALL {
                let pullers = grid.step(start.boxes, side) & start.region & grid.step(start.region, side.opposite());
                for to in pullers.bits() {
                    self.pull(grid, layout.floor, &start, to, side, &distances);
                }
            }
            done += 1;
            budget.work(30 * WORDS)?;
        }
        Ok(&self.starts)
    }

    fn add_solved(&mut self, grid: &Grid<WORDS>, Layout { floor, targets }: Layout<WORDS>) {
        self.starts.clear();
        self.last_with.clear();
        let mut left = floor - targets;
        while let Some(first) = left.first() {
            let region = grid.flood(Cells::only(first), left);
            let twin = self.last_with.insert(targets, self.starts.len() as u32).unwrap_or(NONE);
            let first_box = u16::MAX;
            self.starts.push(Start {
                boxes: targets,
                region,
                touched: targets,
                unmoved: targets,
                pushes: 0,
                box_changes: 0,
                distance: 0,
                first_box,
                twin,
            });
            left = left - region;
        }
    }

    /// The player, at `to`, steps towards `side` and pulls a box after.
    #[inline(always)]
    fn pull(
        &mut self,
        grid: &Grid<WORDS>,
        floor: Cells<WORDS>,
        start: &Start<WORDS>,
        to: usize,
        side: Side,
        distances: &[u16],
    ) {
        let from = grid.size.beside(to, side.opposite());
        let player = grid.size.beside(to, side);
        let boxes = (start.boxes - Cells::only(from)) | Cells::only(to);
        let is_change = start.pushes > 0 && usize::from(start.first_box) != from;
        let last = self.last_with.entry(boxes).or_insert(NONE);
        let after = |region, twin| Start {
            boxes,
            region,
            touched: start.touched | Cells::only(to) | Cells::only(player),
            unmoved: start.unmoved - Cells::only(from),
            pushes: start.pushes + 1,
            box_changes: start.box_changes + u16::from(is_change),
            distance: start.distance + distances[to] - distances[from],
            first_box: to as u16,
            twin,
        };
        let mut index = *last;
        while let Some(known) = self.starts.get_mut(index as usize) {
            if known.region.has(player) {
                if known.pushes > start.pushes && known.box_changes > start.box_changes + u16::from(is_change) {
                    *known = after(known.region, known.twin);
                }
                return;
            }
            index = known.twin;
        }
        let twin = std::mem::replace(last, self.starts.len() as u32);
        self.starts.push(after(grid.flood(Cells::only(player), floor - boxes), twin));
    }
}

fn target_distances<const WORDS: usize>(grid: &Grid<WORDS>, layout: Layout<WORDS>) -> Vec<u16> {
    let targets: Vec<_> = layout.targets.bits().map(|cell| grid.size.point(cell)).collect();
    let mut distances = vec![0; grid.size.cells()];
    for cell in layout.floor.bits() {
        let Point(x, y) = grid.size.point(cell);
        distances[cell] =
            targets.iter().map(|target| x.abs_diff(target.0) + y.abs_diff(target.1)).min().unwrap_or(0) as u16;
    }
    distances
}
