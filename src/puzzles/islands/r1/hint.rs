//! The first wrong cell in a player's rows, or the next cells to colour.

use super::grade::{SolveGoal, deduce};
use super::solver_state::{SolverState, Step};
use super::{Solution, solve};
use crate::family::{Hint, MarksVerdict, Technique, judge_marks};
use crate::level::{Difficulty, Result};
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::Budget;

/// `progress` is each cell's symbol.
pub fn hint<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    progress: &[u8],
    budget: &mut Budget,
) -> Result<Hint<Solution>> {
    let mask = clues.mask;
    let marked = Colour::BOTH.map(|colour| mask.cells_where(|cell| progress[cell] == colour.symbol()) & mask.all);
    let colour_of = |bit| if marked[0].has(bit) { Colour::Wall } else { Colour::Island };
    let marks: Vec<_> = (marked[0] | marked[1]).bits().collect();
    let with = |marks: &[usize]| {
        let mut clues = clues.clone();
        marks.iter().for_each(|&bit| clues.givens[colour_of(bit) as usize] |= Cells::only(bit));
        clues
    };
    let counted = solve::count(clues, budget)?;
    let has = |walls: &Cells<WORDS>, &bit: &usize| walls.has(bit) == marked[0].has(bit);
    let walls = match judge_marks(&marks, counted, has, |marks| Ok(solve::count(&with(marks), budget)?.1))? {
        MarksVerdict::Consistent(walls) => walls,
        MarksVerdict::Mistake(index) => {
            let bit = marks[index];
            let point = mask.point(marks[index]);
            let reason = format!("No solution has {} at {point}.", colour_of(bit).name());
            return Ok(Hint::mistake(vec![point], reason, clues.rows(marked.map(|cells| cells - Cells::only(bit)))));
        }
    };
    let so_far = with(&marks);
    let mut state = SolverState::new(&so_far).expect("the marks are part of a solution");
    let (mut colours, Some(first_open)) = (state.colours(), state.open().first()) else {
        return Ok(Hint::solved(clues.rows(state.colours())));
    };
    state.steps = Some(Vec::new());
    deduce(
        &mut state,
        SolveGoal { ceiling: Difficulty::Expert, cells: mask.all, walls: Some(walls), is_hasty: false },
        budget,
    )?;
    let looked_up = Step {
        technique: &Technique::SEARCH,
        colour: Colour::BOTH[usize::from(!walls.has(first_open))],
        cells: Cells::only(first_open),
    };
    let Step { technique, colour, cells } = state.steps.iter().flatten().next().copied().unwrap_or(looked_up);
    let bit = cells.first().unwrap_or(first_open);
    colours[colour as usize] |= Cells::only(bit);
    let action = format!("Make {} {}.", mask.point(bit), colour.name());
    Ok(Hint::step(vec![mask.point(bit)], &action, technique, clues.rows(colours)))
}
