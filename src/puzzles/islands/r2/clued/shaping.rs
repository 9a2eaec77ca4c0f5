//! Refills patches of a pattern until it has its character's look, and every island has a clue.

use super::character::chance;
use super::draft::Draft;
use super::editor::{Editor, Rated};
use super::look::{CELL_COST, flawed_cells, missing_clue_cost};
use crate::logic::cells::Cells;
use crate::logic::patch_search::PatchSearch;
use crate::puzzles::islands::r2::fill::any_of;
use crate::wfc::Stop;

/// The look is near enough with one cell out of place for this many of the board's. Tuning blurs anything finer.
const CELLS_PER_MISFIT: usize = 16;
/// Refills with no gain, for each cell, before a search ends.
const PATIENCE: usize = 5;
/// Searches on one pattern, if each ends with a flaw.
const SEARCHES: usize = 3;

impl<const WORDS: usize> Editor<'_, '_, WORDS> {
    /// The draft with clues, as near to the character as it came. `None` if it still has a flaw.
    pub fn shape<'m>(&mut self, mut draft: Draft<'m, WORDS>) -> Result<Option<Rated<'m, WORDS>>, Stop> {
        self.placer.place(&mut draft, Cells::NONE, self.random);
        let mut shaped = self.rated(draft);
        for _ in 0..SEARCHES {
            shaped = self.lower_cost(shaped)?;
            if flawed_cells(&shaped.draft, self.look.character).is_empty() {
                return Ok(Some(shaped));
            }
        }
        Ok(None)
    }

    fn rated<'m>(&self, draft: Draft<'m, WORDS>) -> Rated<'m, WORDS> {
        Rated { cost: self.look.pattern_cost(&draft) + missing_clue_cost(&draft), draft }
    }

    fn lower_cost<'m>(&mut self, start: Rated<'m, WORDS>) -> Result<Rated<'m, WORDS>, Stop> {
        let cells = start.draft.mask.all.count();
        let first_cost = start.cost;
        let mut search = PatchSearch::starting_from(start, first_cost, PATIENCE * cells);
        while let Some(kept) = search.next_try() {
            let flawed = flawed_cells(&kept.draft, self.look.character);
            if flawed.is_empty() && kept.cost <= CELL_COST * cells / CELLS_PER_MISFIT {
                break;
            }
            if let Some(changed) = self.next_change(kept, flawed)? {
                let cost = changed.cost;
                search.offer_with_setbacks(changed, cost, |_| true);
            }
        }
        Ok(search.into_board().expect("it started from a board"))
    }

    /// A change that leaves the draft no worse, or now and then a little worse. Most are aimed at its `flawed` cells.
    fn next_change<'m>(
        &mut self,
        kept: &Rated<'m, WORDS>,
        flawed: Cells<WORDS>,
    ) -> Result<Option<Rated<'m, WORDS>>, Stop> {
        let mask = kept.draft.mask;
        // Passing a missing clue on to another island gives the refills a new place to mend it.
        let unclued = kept.draft.islands.iter().position(|island| island.clue.is_none());
        if let Some(index) = unclued.filter(|_| chance(3, self.random)) {
            let mut draft = kept.draft.clone();
            self.placer.take_partner(&mut draft, index, self.random);
            self.placer.place(&mut draft, Cells::NONE, self.random);
            return Ok(Some(self.rated(draft)).filter(|changed| changed.cost <= kept.cost));
        }
        let is_aimed = !flawed.is_empty() && chance(60, self.random);
        let targets = if is_aimed { mask.grown(flawed | self.placer.mirrored(flawed)) } else { mask.all };
        let bit = any_of(targets, self.random).expect("the board has cells");
        let setback = if chance(10, self.random) { CELL_COST } else { 0 };
        self.refill(&kept.draft, bit, kept.cost + setback)
    }
}
