//! Measures of an Islands level.

use serde::Serialize;
use utoipa::ToSchema;

use super::clues::Clues;
use crate::family::Grade;
use crate::logic::cells::Cells;

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = IslandsStats)]
pub struct Stats {
    pub island_count: usize,
    /// In the reading order of each island's first cell.
    pub island_sizes: Vec<usize>,
    pub wall_cells: usize,
    /// Cells shown as wall or island, apart from clues and orbs.
    pub given_cells: usize,
    #[serde(flatten)]
    pub grade: Grade,
}

impl Stats {
    pub fn of<const WORDS: usize>(clues: &Clues<'_, WORDS>, walls: Cells<WORDS>, grade: Grade) -> Self {
        let mask = clues.mask;
        let land = mask.all - walls;
        let island_sizes: Vec<_> = mask.groups(land, land).map(|island| island.count()).collect();
        Self {
            island_count: island_sizes.len(),
            island_sizes,
            wall_cells: walls.count(),
            given_cells: (clues.givens[0] | clues.givens[1]).count(),
            grade,
        }
    }
}
