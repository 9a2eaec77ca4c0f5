//! How far a draft is from its level's character, as a cost for the search to lower.

use super::character::{Character, LARGE_ISLAND};
use super::draft::Draft;
use super::placement::dead_ends;
use super::tile_costs::TileCosts;
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::{Law, Laws};

/// The cost of an island that is one cell larger or smaller than planned. The other costs are set against it.
pub const CELL_COST: usize = 4;
/// A flaw must go before a level can leave, so it outweighs any one change of look.
pub const FLAW_COST: usize = 12 * CELL_COST;
/// One island more or fewer changes the density of clues, which shows more than any island's size.
const ISLAND_COST: usize = CELL_COST;
/// A large island is the first thing that the solver would have the search split, and the most striking one to lose.
const LARGE_ISLAND_COST: usize = 6 * CELL_COST;
const LAND_BLOCK_COST: usize = CELL_COST;
const THICK_WALL_COST: usize = 2 * CELL_COST;
const DEAD_END_COST: usize = CELL_COST / 2;
/// The share of wall cells that are dead ends in published Nurikabe, in per cent.
const WALL_DEAD_ENDS: usize = 24;

/// Measures drafts against one character.
pub struct Look<'a> {
    pub character: &'a Character,
    pub laws: Laws,
    pub tile_costs: &'a TileCosts,
}

/// The islands that a level must not have: those outside the bounds on size, and those with no clue.
pub fn flawed_cells<const WORDS: usize>(draft: &Draft<WORDS>, character: &Character) -> Cells<WORDS> {
    let flawed =
        draft.islands.iter().filter(|island| island.clue.is_none() || !character.bounds.contains(&island.size));
    flawed.fold(Cells::NONE, |cells, island| cells | island.cells)
}

pub fn missing_clue_cost<const WORDS: usize>(draft: &Draft<WORDS>) -> usize {
    FLAW_COST * draft.islands.iter().filter(|island| island.clue.is_none()).count()
}

impl Look<'_> {
    /// The cost of the pattern alone, which can be known before clues are placed.
    pub fn pattern_cost<const WORDS: usize>(&self, draft: &Draft<WORDS>) -> usize {
        let mask = draft.mask;
        let bounds = &self.character.bounds;
        let beyond_bounds = |size: usize| usize::from(size < *bounds.start()) + size.saturating_sub(*bounds.end());
        let flaws: usize = draft.islands.iter().map(|island| beyond_bounds(island.size)).sum();
        let thick_walls = mask.blocks(mask.blocks(draft.walls)).count();
        let style = self.size_cost(draft) + self.shape_cost(draft) + self.tile_costs.total(draft);
        FLAW_COST * flaws + THICK_WALL_COST * thick_walls + style
    }

    /// Pairs the islands with the planned ones in order of size, and adds up the differences.
    fn size_cost<const WORDS: usize>(&self, draft: &Draft<WORDS>) -> usize {
        let planned = &self.character.sizes;
        let mut sizes: Vec<_> = draft.islands.iter().map(|island| island.size).collect();
        sizes.sort_unstable_by(|one, other| other.cmp(one));
        let size_at = |sizes: &[usize], rank: usize| sizes.get(rank).copied().unwrap_or(0);
        let ranks = 0..sizes.len().max(planned.len());
        let cells: usize = ranks.map(|rank| size_at(&sizes, rank).abs_diff(size_at(planned, rank))).sum();
        let singles = |sizes: &[usize]| sizes.iter().rev().take_while(|&&size| size == 1).count();
        let extra_islands = sizes.len().abs_diff(planned.len()) + singles(&sizes).saturating_sub(singles(planned));
        let lacks_large_island = size_at(planned, 0) >= LARGE_ISLAND && size_at(&sizes, 0) < LARGE_ISLAND;
        CELL_COST * cells + ISLAND_COST * extra_islands + LARGE_ISLAND_COST * usize::from(lacks_large_island)
    }

    fn shape_cost<const WORDS: usize>(&self, draft: &Draft<WORDS>) -> usize {
        let land_blocks = draft.mask.blocks(draft.land()).count().saturating_sub(self.character.land_blocks);
        let is_tree_like = self.laws.has(Law::NoWallSquare) && !self.laws.has(Law::NoJunction);
        if !is_tree_like {
            return 0;
        }
        let wanted = draft.walls.count() * WALL_DEAD_ENDS / 100;
        let missing_dead_ends = wanted.saturating_sub(dead_ends(draft.mask, draft.walls).count());
        LAND_BLOCK_COST * land_blocks + DEAD_END_COST * missing_dead_ends
    }
}
