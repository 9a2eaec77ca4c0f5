//! Runs the grader's techniques on a draft, from nothing or from what they had found before a change.

use super::draft::Draft;
use crate::level::Difficulty;
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::Laws;
use crate::puzzles::islands::r2::grader::{Goal, SolverState, deduce, deduce_within};
use crate::wfc::{Budget, Stop};

fn resume<'a, const WORDS: usize>(draft: &Draft<'a, WORDS>, laws: Laws, known: Cells<WORDS>) -> SolverState<'a, WORDS> {
    SolverState::resume(&draft.clues(laws), draft.colours_of(known)).expect("the draft is a solution of its clues")
}

fn goal<const WORDS: usize>(draft: &Draft<WORDS>, ceiling: Difficulty) -> Goal<WORDS> {
    Goal { ceiling, cells: draft.mask.all, walls: Some(draft.walls) }
}

/// The cells that techniques up to `ceiling` leave open, if they start with the cells in `known`.
pub fn open_cells<const WORDS: usize>(
    draft: &Draft<WORDS>,
    laws: Laws,
    known: Cells<WORDS>,
    ceiling: Difficulty,
    budget: &mut Budget,
) -> Result<Cells<WORDS>, Stop> {
    let mut state = resume(draft, laws, known);
    deduce(&mut state, goal(draft, ceiling), budget)?;
    Ok(state.open())
}

/// An estimate of the cells that are open in `after`, given those that were `open` in `before`.
pub fn open_after_change<const WORDS: usize>(
    before: &Draft<WORDS>,
    open: Cells<WORDS>,
    after: &Draft<WORDS>,
    laws: Laws,
    ceiling: Difficulty,
    budget: &mut Budget,
) -> Result<Cells<WORDS>, Stop> {
    let mask = after.mask;
    // Two steps take in the walls round the changed islands, and the cells that those walls forced.
    let forgotten = mask.grown(mask.grown(after.islands_not_in(before) | before.islands_not_in(after)));
    let mut state = resume(after, laws, mask.all - open - forgotten);
    // Looking ahead far from the change found nothing before, so it is worth trying only after a gain.
    deduce_within(&mut state, goal(after, ceiling), mask.grown(forgotten), budget)?;
    if state.open().count() < open.count() {
        deduce(&mut state, goal(after, ceiling), budget)?;
    }
    Ok(state.open())
}
