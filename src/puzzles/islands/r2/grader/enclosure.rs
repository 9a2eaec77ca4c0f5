//! A bound for the search, on boards with a few huge islands, where reach says almost nothing.
//!
//! Where two islands touch at a corner, the two walls between them can be joined only by going round one of them. That
//! takes at least `2 * (width + height) + 3` wall cells, and the clues say how many the board has.

use super::islands::Island;
use super::solver_state::SolverState;
use crate::level::Size;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::ANY_SIZE;
use crate::puzzles::islands::laws::{Colour, Law};
use crate::wfc::{Budget, Stop};

impl<const WORDS: usize> SolverState<'_, WORDS> {
    /// Narrows the reach of each island that the wall must go round, because it cannot go round its neighbour.
    pub fn bound_enclosed_islands(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let Size { width, height } = self.mask.size;
        let Some(walls) = self.wall_count().filter(|_| self.laws.has(Law::WallsJoined)) else { return Ok(()) };
        let half_perimeter = walls.saturating_sub(3) / 2;
        if half_perimeter >= width + height {
            return Ok(());
        }
        let islands = self.unfinished.clone();
        let enclosable = islands.iter().map(|island| self.enclosable(island, half_perimeter, budget));
        let enclosable = enclosable.collect::<Result<Vec<_>, _>>()?;
        for (outer, _) in islands.iter().zip(&enclosable).filter(|(_, cells)| cells.is_empty()) {
            let corners = self.across_corners(outer.body) - outer.body;
            for index in (0..islands.len()).filter(|&index| islands[index].body.meets(corners)) {
                self.limit_reach(index, enclosable[index]);
            }
        }
        Ok(())
    }

    /// How many walls a solution has, if the clues say.
    fn wall_count(&self) -> Option<usize> {
        let unfinished_cells = (self.mask.all - self.marks.finished).count();
        let take =
            |cells: usize, island: &Island<WORDS>| cells.checked_sub(island.size).filter(|_| island.size != ANY_SIZE);
        self.unfinished.iter().try_fold(unfinished_cells, take)
    }

    /// The cells that are diagonally next to `cells`, with two walls between.
    fn across_corners(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        let walls = self.of(Colour::Wall);
        let row = self.mask.stride;
        let falling = walls >> 1 & walls >> row;
        let rising = walls & walls >> (row + 1);
        (cells & falling) << (row + 1)
            | cells >> (row + 1) & falling
            | (cells >> 1 & rising) << row
            | (cells >> row & rising) << 1
    }

    /// The cells of every rectangle clear of the rim that has room for the island, and at most this half perimeter.
    fn enclosable(
        &self,
        island: &Island<WORDS>,
        half_perimeter: usize,
        budget: &mut Budget,
    ) -> Result<Cells<WORDS>, Stop> {
        let Size { width, height } = self.mask.size;
        let left_of: Vec<_> = (0..width).map(|x| self.mask.cells_where(|cell| cell % width < x)).collect();
        let above: Vec<_> = (0..height).map(|y| self.mask.cells_where(|cell| cell / width < y)).collect();
        let mut enclosable = Cells::NONE;
        for left in 1..width {
            for right in left + 1..width.min(left + half_perimeter) {
                budget.work(height * WORDS)?;
                let columns = island.reach & (left_of[right] - left_of[left]);
                for top in 1..height {
                    let bottom = (top + half_perimeter - (right - left)).min(height - 1);
                    let room = columns & (above[bottom] - above[top]);
                    if (island.body - room).is_empty() && room.count() >= island.size {
                        enclosable |= room;
                    }
                }
            }
        }
        Ok(enclosable)
    }
}
