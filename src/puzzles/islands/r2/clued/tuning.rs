//! Changes a draft where the solver is stuck, until it has one solution and the grade asked for.
//!
//! The solver does not start again after a change. It forgets the cells near the islands that changed, and keeps the
//! rest. A kept cell may have rested on a clue that is gone, so this only guides the search: a draft that seems solved
//! is solved once more from nothing, and the search goes on from wherever that gets stuck.

use super::character::chance;
use super::draft::Draft;
use super::editor::{Editor, Rated};
use super::look::{CELL_COST, flawed_cells};
use super::solving::{open_after_change, open_cells};
use crate::level::Difficulty;
use crate::logic::cells::Cells;
use crate::puzzles::islands::r2::fill::any_of;
use crate::wfc::Stop;

/// From the start, the look may lose one cell for this many of the board's.
const CELLS_PER_MISFIT: usize = 25;
/// Tries with no gain before a cell is given, where the ruleset allows that. Few places hold out for so long.
const TRIES_BEFORE_GIVEN: usize = 1000;
/// Tries with no gain before a change that splits an island is favoured, and by how many open cells.
const TRIES_BEFORE_SPLITTING: usize = 150;
const SPLIT_BONUS: usize = 6;
/// One change in five may leave this many more cells open, to get out of a dead end.
const SETBACK: usize = 4;
/// Setbacks may add up to this many cells, and one more for each 200 tries with no gain.
const MAX_SETBACKS: usize = 12;

/// The second stage of the search, on one draft.
pub struct Tuner<'a, 'b, 'm, const WORDS: usize> {
    editor: Editor<'a, 'b, WORDS>,
    kept: Rated<'m, WORDS>,
    /// The cost of look that a change may leave. It rises while the solver makes no headway.
    max_cost: usize,
    /// Changes still to try before the draft is given up.
    tries_left: usize,
    max_givens: usize,
}

/// The fewest cells that the solver has left open, and the tries since.
struct Record {
    fewest_open: usize,
    tries: usize,
}

impl<'a, 'b, 'm, const WORDS: usize> Tuner<'a, 'b, 'm, WORDS> {
    pub fn new(editor: Editor<'a, 'b, WORDS>, shaped: Rated<'m, WORDS>, max_givens: usize) -> Self {
        let cells = shaped.draft.mask.all.count();
        let max_cost = shaped.cost + CELL_COST * cells.div_ceil(CELLS_PER_MISFIT);
        // A small draft is quicker to replace than to rescue. A large one would only get stuck somewhere else.
        let tries_left = cells * (30 + cells / 4);
        Self { editor, kept: shaped, max_cost, tries_left, max_givens }
    }

    /// A draft that techniques up to `ceiling` solve, and that needs the hardest of them if `is_exact`.
    pub fn tune(mut self, ceiling: Difficulty, is_exact: bool) -> Result<Option<Draft<'m, WORDS>>, Stop> {
        // Looking ahead is slow, the more so the more cells are open. So easier techniques first do part of the work.
        let cells = self.kept.draft.mask.all.count();
        for (easier, max_open) in [(Difficulty::Medium, 30 + cells / 5), (Difficulty::Hard, 40 + cells / 20)] {
            if easier < ceiling {
                self.solve(easier, max_open)?;
            }
        }
        while self.solve(ceiling, 0)? {
            self.thin_out_givens(ceiling)?;
            match ceiling.easier().filter(|_| is_exact) {
                Some(easier) if self.open_cells(easier)?.is_empty() => self.harden(easier)?,
                _ => return Ok(Some(self.kept.draft)),
            }
        }
        Ok(None)
    }

    /// Changes the draft until techniques up to `ceiling` leave at most `max_open` cells, starting from nothing.
    /// Says whether it got there.
    fn solve(&mut self, ceiling: Difficulty, max_open: usize) -> Result<bool, Stop> {
        while self.tries_left > 0 {
            let open = self.open_cells(ceiling)?;
            if open.count() <= max_open {
                return Ok(true);
            }
            self.open_up(open, ceiling, max_open)?;
        }
        Ok(false)
    }

    /// Changes the draft at its `open` cells until at most `max_open` seem left, or the tries run out.
    fn open_up(&mut self, mut open: Cells<WORDS>, ceiling: Difficulty, max_open: usize) -> Result<(), Stop> {
        let laws = self.editor.look.laws;
        let mut record = Record { fewest_open: open.count(), tries: 0 };
        while open.count() > max_open && self.tries_left > 0 {
            record.tries += 1;
            if record.tries.is_multiple_of(self.editor.look.character.tries_per_misfit) {
                self.max_cost += CELL_COST;
            }
            if self.is_given_due(&record) {
                self.kept.draft.givens |= any_of(open, self.editor.random).into_iter().collect();
                let known = self.kept.draft.mask.all - open;
                open = open_cells(&self.kept.draft, laws, known, ceiling, self.editor.budget)?;
                record = Record { fewest_open: open.count(), tries: 0 };
            } else if let Some(changed) = self.change_at(open)? {
                let before = &self.kept.draft;
                let now_open = open_after_change(before, open, &changed.draft, laws, ceiling, self.editor.budget)?;
                if self.accepts(&changed.draft, open.count(), now_open.count(), &record) {
                    self.kept = changed;
                    open = now_open;
                }
            }
            if open.count() < record.fewest_open {
                record = Record { fewest_open: open.count(), tries: 0 };
            }
        }
        Ok(())
    }

    /// Each given comes sooner than the last, and sooner still as the tries run out, which bounds a stubborn draft's time.
    fn is_given_due(&self, record: &Record) -> bool {
        let givens = self.kept.draft.givens.count();
        let wait = (TRIES_BEFORE_GIVEN / (1 + givens)).max(TRIES_BEFORE_GIVEN / 4);
        let patience = wait.min(self.tries_left / (2 + record.fewest_open / 4));
        record.tries > patience && givens < self.max_givens
    }

    fn accepts(&mut self, changed: &Draft<WORDS>, open: usize, now_open: usize, record: &Record) -> bool {
        let setback = if chance(20, self.editor.random) { SETBACK } else { 0 };
        let bonus = if record.tries > TRIES_BEFORE_SPLITTING { SPLIT_BONUS } else { 0 };
        let is_better =
            now_open + bonus * self.kept.draft.islands.len() <= open + setback + bonus * changed.islands.len();
        is_better && now_open <= open.max(record.fewest_open + MAX_SETBACKS + record.tries / 200)
    }

    /// Changes the draft at random until `easier` techniques no longer solve it.
    fn harden(&mut self, easier: Difficulty) -> Result<(), Stop> {
        while self.tries_left > 0 {
            let Some(changed) = self.change_at(self.kept.draft.mask.all)? else { continue };
            self.kept = changed;
            if !self.open_cells(easier)?.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Takes away each given cell that techniques up to `ceiling` can do without.
    fn thin_out_givens(&mut self, ceiling: Difficulty) -> Result<(), Stop> {
        for cell in self.kept.draft.givens.bits().map(Cells::only) {
            self.kept.draft.givens = self.kept.draft.givens - cell;
            if !self.open_cells(ceiling)?.is_empty() {
                self.kept.draft.givens |= cell;
            }
        }
        Ok(())
    }

    /// The draft with a clue moved or a patch refilled at or beside one of `cells`, if that keeps its look.
    fn change_at(&mut self, cells: Cells<WORDS>) -> Result<Option<Rated<'m, WORDS>>, Stop> {
        self.tries_left -= 1;
        let draft = &self.kept.draft;
        let random = &mut *self.editor.random;
        let cells = if chance(30, random) { draft.mask.grown(cells) } else { cells };
        let bit = any_of(cells, random).expect("there is a cell to change");
        let changed = if !draft.walls.has(bit) && chance(25, random) {
            self.editor.move_clue(&self.kept, bit)
        } else {
            self.editor.refill_in_pairs(draft, bit, self.max_cost)?
        };
        Ok(changed.filter(|changed| flawed_cells(&changed.draft, self.editor.look.character).is_empty()))
    }

    /// The cells that techniques up to `ceiling` leave open, starting from nothing.
    fn open_cells(&mut self, ceiling: Difficulty) -> Result<Cells<WORDS>, Stop> {
        open_cells(&self.kept.draft, self.editor.look.laws, Cells::NONE, ceiling, self.editor.budget)
    }
}
