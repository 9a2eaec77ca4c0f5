//! An unfinished puzzle: a pattern of walls, its islands, and what the player is shown of it.

use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Laws;
use crate::puzzles::islands::mask::BoardMask;

/// One island of the solution, with the bits of its clue and its orb once they are placed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Island<const WORDS: usize> {
    pub cells: Cells<WORDS>,
    pub size: usize,
    pub clue: Option<usize>,
    pub orb: Option<usize>,
}

/// `islands` are always the joined groups of the cells that are not `walls`.
#[derive(Clone)]
pub struct Draft<'a, const WORDS: usize> {
    pub mask: &'a BoardMask<WORDS>,
    pub walls: Cells<WORDS>,
    pub islands: Vec<Island<WORDS>>,
    pub givens: Cells<WORDS>,
}

impl<'a, const WORDS: usize> Draft<'a, WORDS> {
    /// A draft with no clues yet.
    pub fn new(mask: &'a BoardMask<WORDS>, walls: Cells<WORDS>) -> Self {
        Self { mask, walls: mask.all, islands: Vec::new(), givens: Cells::NONE }.with_walls(walls)
    }

    /// The draft on other walls. The islands that change lose their clues and orbs.
    #[must_use]
    pub fn with_walls(&self, walls: Cells<WORDS>) -> Self {
        let mask = self.mask;
        let near = mask.grown((walls - self.walls) | (self.walls - walls));
        let mut islands = Vec::with_capacity(self.islands.len() + 2);
        islands.extend(self.islands.iter().filter(|island| !island.cells.meets(near)));
        let redrawn = mask.groups(mask.all - walls, near);
        islands.extend(redrawn.map(|cells| Island { cells, size: cells.count(), clue: None, orb: None }));
        Self { mask, walls, islands, givens: self.givens }
    }

    pub fn land(&self) -> Cells<WORDS> {
        self.mask.all - self.walls
    }

    pub fn island_at(&self, bit: usize) -> Option<usize> {
        self.islands.iter().position(|island| island.cells.has(bit))
    }

    pub fn clue_cells(&self) -> Cells<WORDS> {
        self.islands.iter().filter_map(|island| island.clue).collect()
    }

    pub fn orb_cells(&self) -> Cells<WORDS> {
        self.islands.iter().filter_map(|island| island.orb).collect()
    }

    /// `cells` by their colour in the solution: walls, then land.
    pub fn colours_of(&self, cells: Cells<WORDS>) -> [Cells<WORDS>; 2] {
        [cells & self.walls, cells - self.walls]
    }

    /// The cells of this draft's islands that `other` does not have with the same shape, clue and orb.
    pub fn islands_not_in(&self, other: &Self) -> Cells<WORDS> {
        let is_kept = |island: &Island<WORDS>| other.islands.iter().any(|old| old.clue == island.clue && old == island);
        self.islands.iter().filter(|island| !is_kept(island)).fold(Cells::NONE, |cells, island| cells | island.cells)
    }

    /// What the player sees.
    pub fn clues(&self, laws: Laws) -> Clues<'a, WORDS> {
        let mut numbers: Vec<_> = self.islands.iter().filter_map(|island| Some((island.clue?, island.size))).collect();
        numbers.sort_unstable();
        let orbs = self.orb_cells();
        let givens = self.colours_of(self.givens - self.clue_cells() - orbs);
        Clues { mask: self.mask, laws, numbers, orbs, givens }
    }
}
