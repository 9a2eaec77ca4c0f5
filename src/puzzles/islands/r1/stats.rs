//! Measures of an Islands level.

use serde::Serialize;
use utoipa::ToSchema;

use super::draft::Draft;
use crate::family::Grade;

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
    pub fn of(draft: &Draft<'_>, grade: Grade) -> Self {
        let mask = draft.clues.mask;
        let land = draft.clues.mask.all - draft.walls;
        let island_sizes: Vec<_> = mask.groups(land, land).map(|island| island.count()).collect();
        Self {
            island_count: island_sizes.len(),
            island_sizes,
            wall_cells: draft.walls.count(),
            given_cells: draft.givens().count(),
            grade,
        }
    }
}
