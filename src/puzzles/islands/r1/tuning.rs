//! Changes a draft, a clue or a patch at a time, until it has one solution and the grade asked for.

use super::appearance::{any_of, flaws};
use super::draft::Draft;
use super::fill::{Area, Filler};
use super::grade::grade;
use crate::family::Grade;
use crate::level::Difficulty;
use crate::logic::patch_search::PatchSearch;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Law;
use crate::wfc::{Budget, Random, Stop};

/// How many more open cells than the fewest so far a change may leave.
const MAX_SETBACK: usize = 5;

/// A local search over drafts, with its limits.
pub struct Tuner<'a, 'b> {
    pub ruleset: &'a Game,
    pub filler: &'b mut Filler<'a>,
    /// A change may leave the pattern with this many flaws.
    pub max_flaws: usize,
    /// Changes with no gain, before a draft is given up.
    pub patience: usize,
    pub random: &'b mut Random,
    pub budget: &'b mut Budget,
}

impl<'a> Tuner<'a, '_> {
    /// A draft that techniques up to `ceiling` solve, and that needs the hardest of them if `is_exact`.
    pub fn tune(
        &mut self,
        mut draft: Draft<'a>,
        ceiling: Difficulty,
        is_exact: bool,
    ) -> Result<Option<(Draft<'a>, Grade)>, Stop> {
        let cells = self.filler.mask.all.count();
        let max_givens = cells * self.ruleset.style.max_givens[ceiling as usize] / 100;
        let is_solved = match max_givens {
            0 => self.solve_by_clues(&mut draft, ceiling)?,
            _ if self.ruleset.style.needs_no_givens() && !self.solve_by_clues(&mut draft, Difficulty::Medium)? => false,
            _ => self.solve_with_givens(&mut draft, ceiling, max_givens)?,
        };
        if !is_solved {
            return Ok(None);
        }
        if let Some(easier) = ceiling.easier().filter(|_| is_exact)
            && !self.harden(&mut draft, easier, ceiling)?
        {
            return Ok(None);
        }
        let grade = grade(&draft.clues, draft.walls, ceiling, self.budget)?;
        Ok((!grade.needs_search() && (!is_exact || grade.difficulty == Some(ceiling))).then_some((draft, grade)))
    }

    fn solve_by_clues(&mut self, draft: &mut Draft<'a>, ceiling: Difficulty) -> Result<bool, Stop> {
        // Looking ahead is slow, so the direct techniques first do what they can of the work.
        self.open_up(draft, ceiling.min(Difficulty::Medium), self.filler.mask.all.count() / 4)?;
        self.open_up(draft, ceiling, 0)
    }

    fn solve_with_givens(
        &mut self,
        draft: &mut Draft<'a>,
        ceiling: Difficulty,
        max_givens: usize,
    ) -> Result<bool, Stop> {
        draft.give_until_solved(ceiling, self.random, self.budget)?;
        draft.thin_out(ceiling, max_givens * 3 / 4, self.random, self.budget)?;
        // A change to the pattern now could make it need its givens.
        if draft.givens().count() <= max_givens || self.ruleset.style.needs_no_givens() {
            return Ok(draft.givens().count() <= max_givens);
        }
        let mut givens: Vec<_> = draft.givens().bits().collect();
        self.random.shuffle(&mut givens);
        draft.show(givens.into_iter().take(max_givens).collect());
        self.open_up(draft, ceiling, 0)
    }

    /// Changes the draft where techniques up to `ceiling` are stuck, until they leave at most
    /// `max_open` cells. Says whether it got there.
    fn open_up(&mut self, draft: &mut Draft<'a>, ceiling: Difficulty, max_open: usize) -> Result<bool, Stop> {
        let open = draft.unsolved(ceiling, self.budget)?;
        let mut search = PatchSearch::starting_from((draft.clone(), open), open.count(), self.patience);
        while let Some((kept, open)) = search.next_try().filter(|(_, open)| open.count() > max_open) {
            let Some(changed) = self.change(kept, *open)? else { continue };
            let now_open = changed.unsolved(ceiling, self.budget)?;
            // Now and then a small step back is taken, to get out of a dead end.
            let takes_setback =
                |fewest_open| now_open.count() <= fewest_open + MAX_SETBACK && self.random.index(3) == 0;
            search.offer_with_setbacks((changed, now_open), now_open.count(), takes_setback);
        }
        let (kept, open) = search.into_board().expect("it started from a board");
        *draft = kept;
        Ok(open.count() <= max_open)
    }

    /// Changes a solved draft, keeping it solved, until `easier` techniques no longer do.
    fn harden(&mut self, draft: &mut Draft<'a>, easier: Difficulty, ceiling: Difficulty) -> Result<bool, Stop> {
        let all = self.filler.mask.all;
        if !draft.unsolved(easier, self.budget)?.is_empty() {
            return Ok(true);
        }
        draft.thin_out(ceiling, 0, self.random, self.budget)?;
        if !draft.unsolved(easier, self.budget)?.is_empty() {
            return Ok(true);
        }
        for _ in 0..self.patience {
            let Some(changed) = self.change(draft, all)? else { continue };
            let is_still_easy = changed.unsolved(easier, self.budget)?.is_empty();
            if is_still_easy || changed.unsolved(ceiling, self.budget)?.is_empty() {
                *draft = changed;
                if !is_still_easy {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The draft with a clue moved, or a patch refilled, at one of `cells`.
    fn change(&mut self, draft: &Draft<'a>, cells: Area) -> Result<Option<Draft<'a>>, Stop> {
        let mask = self.filler.mask;
        let random = &mut *self.random;
        let Some(bit) = any_of(cells, random) else { return Ok(None) };
        if self.ruleset.laws.has(Law::Clues) && !draft.walls.has(bit) && random.index(2) == 0 {
            return Ok(Some(draft.redrawn(draft.walls, mask.flood(Area::only(bit), mask.all - draft.walls), random)));
        }
        let walls = self.filler.refill(draft.walls, bit, random, self.budget)?;
        let walls = walls.filter(|&walls| flaws(self.ruleset, mask, walls).count <= self.max_flaws);
        Ok(walls.map(|walls| draft.redrawn(walls, Area::NONE, random)))
    }
}
