//! The two changes that the search makes to a draft.

use super::character::{chance, has_thin_walls};
use super::draft::Draft;
use super::look::{FLAW_COST, Look, flawed_cells, missing_clue_cost};
use super::placement::CluePlacer;
use crate::level::{Point, Symmetry};
use crate::logic::cells::Cells;
use crate::puzzles::islands::r2::fill::{Filler, any_of};
use crate::wfc::{Budget, Random, Stop};

/// Refills that look for a new island's partner. With a dozen, easy symmetric levels took twice as long.
const PARTNER_REFILLS: usize = 40;

/// A draft, and how far its look is from the character.
#[derive(Clone)]
pub struct Rated<'a, const WORDS: usize> {
    pub draft: Draft<'a, WORDS>,
    pub cost: usize,
}

/// Changes drafts of one character.
pub struct Editor<'a, 'b, const WORDS: usize> {
    pub filler: &'b mut Filler<'a, WORDS>,
    pub look: Look<'b>,
    pub placer: CluePlacer<'b>,
    pub random: &'b mut Random,
    pub budget: &'b mut Budget,
}

impl<const WORDS: usize> Editor<'_, '_, WORDS> {
    /// Flips the colour of `bit`, and lets WFC refill a patch round it. `None` if that fails or costs over `max_cost`.
    pub fn refill<'m>(
        &mut self,
        draft: &Draft<'m, WORDS>,
        bit: usize,
        max_cost: usize,
    ) -> Result<Option<Rated<'m, WORDS>>, Stop> {
        self.budget.restart()?;
        self.budget.work(100 * WORDS)?;
        let flipped = Cells::only(bit);
        let walls = (draft.walls | flipped) - (draft.walls & flipped);
        let patch = self.patch_at(draft, bit);
        let Some(walls) = self.filler.refill(walls, patch - flipped, self.random, self.budget)? else {
            return Ok(None);
        };
        let mut changed = draft.with_walls(walls);
        let pattern_cost = self.look.pattern_cost(&changed);
        if pattern_cost > max_cost {
            return Ok(None);
        }
        self.placer.place(&mut changed, draft.clue_cells() | draft.orb_cells(), self.random);
        let cost = pattern_cost + missing_clue_cost(&changed);
        Ok((cost <= max_cost).then_some(Rated { draft: changed, cost }))
    }

    /// Like [`Self::refill`], but an island that it adds to a symmetric level may get a partner by a second refill.
    /// Without that, such a level could never gain an island, and so never split one that is too large to solve.
    pub fn refill_in_pairs<'m>(
        &mut self,
        draft: &Draft<'m, WORDS>,
        bit: usize,
        max_cost: usize,
    ) -> Result<Option<Rated<'m, WORDS>>, Stop> {
        if self.look.character.symmetry == Symmetry::None {
            return self.refill(draft, bit, max_cost);
        }
        let Some(first) = self.refill(draft, bit, max_cost + FLAW_COST)? else { return Ok(None) };
        if missing_clue_cost(&first.draft) != FLAW_COST || first.draft.islands.len() <= draft.islands.len() {
            return Ok((first.cost <= max_cost).then_some(first));
        }
        let unpaired = flawed_cells(&first.draft, self.look.character) | Cells::only(bit);
        let opposite = draft.mask.grown(self.placer.mirrored(unpaired));
        for _ in 0..PARTNER_REFILLS {
            let Some(bit) = any_of(opposite, self.random) else { break };
            let second = self.refill(&first.draft, bit, max_cost)?;
            if let Some(second) = second.filter(|second| missing_clue_cost(&second.draft) == 0) {
                return Ok(Some(second));
            }
        }
        Ok(None)
    }

    /// Places the clue or the orb of the island at `bit` again.
    pub fn move_clue<'m>(&mut self, kept: &Rated<'m, WORDS>, bit: usize) -> Option<Rated<'m, WORDS>> {
        let index = kept.draft.island_at(bit)?;
        let mut moved = kept.clone();
        let island = &mut moved.draft.islands[index];
        if island.orb.is_some() && chance(50, self.random) {
            island.orb = None;
        } else {
            island.clue = None;
        }
        self.placer.place(&mut moved.draft, Cells::NONE, self.random);
        (moved.draft.islands != kept.draft.islands).then_some(moved)
    }

    /// A small rectangle that holds `bit`. Larger ones seldom keep the look of the islands that they cross.
    fn patch_at(&mut self, draft: &Draft<WORDS>, bit: usize) -> Cells<WORDS> {
        let mask = draft.mask;
        // Walls that cannot branch leave few ways to refill the smallest patches.
        let shortest = if has_thin_walls(self.look.laws) { 3 } else { 2 };
        let mut span = |middle: usize, side: usize| {
            let length = (shortest + self.random.index(2)).min(side);
            let first = middle.saturating_sub(self.random.index(length)).min(side - length);
            first..first + length
        };
        let Point(x, y) = mask.point(bit);
        let across = span(x, mask.size.width);
        let down = span(y, mask.size.height);
        let patch: Cells<WORDS> = down.flat_map(|y| across.clone().map(move |x| mask.bit(Point(x, y)))).collect();
        patch & mask.all
    }
}
