//! The first wrong cell in a player's rows, or the next cell to colour and the technique that decides it.

use super::grader::{SolverState, Step, ladder, next_stage};
use super::solve::{self, with_clues};
use crate::family::{Hint, MarksVerdict, Technique, judge_marks};
use crate::level::Result;
use crate::logic::cells::Cells;
use crate::puzzles::islands::board::{Board, HOLE, Solution};
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::{Colour, Laws};
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::{Budget, Stop};

pub fn hint(laws: Laws, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
    with_clues!(laws, board, |clues| {
        let progress = board.symbols("progress.rows", &progress.unwrap_or_default().rows)?;
        hint_for(clues, &progress, budget)
    })
}

/// `progress` is each cell's symbol.
fn hint_for<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    progress: &[u8],
    budget: &mut Budget,
) -> Result<Hint<Solution>> {
    let mask = clues.mask;
    let marked = Colour::BOTH.map(|colour| mask.cells_where(|cell| progress[cell] == colour.symbol()) & mask.all);
    let colour_of = |cell| if marked[0].has(cell) { Colour::Wall } else { Colour::Island };
    let marks: Vec<_> = (marked[0] | marked[1]).bits().collect();
    let counted = solve::count(clues, budget)?;
    let has = |walls: &Cells<WORDS>, &cell: &usize| walls.has(cell) == marked[0].has(cell);
    let complete = |marks: &[usize]| {
        let mut clues = clues.clone();
        marks.iter().for_each(|&cell| clues.givens[colour_of(cell) as usize] |= Cells::only(cell));
        Ok(solve::find_walls(&clues, budget)?)
    };
    let walls = match judge_marks(&marks, counted, has, complete)? {
        MarksVerdict::Consistent(walls) => walls,
        MarksVerdict::Mistake(index) => {
            let cell = marks[index];
            let point = mask.point(cell);
            let reason = format!("No solution has {} at {point}.", colour_of(cell).name());
            return Ok(Hint::mistake(vec![point], reason, clues.rows(marked.map(|cells| cells - Cells::only(cell)))));
        }
    };
    let mut state = SolverState::resume(clues, marked).expect("the marks are part of a solution");
    let mut colours = state.colours();
    let Some(first_open) = state.open().first() else { return Ok(Hint::solved(clues.rows(colours))) };
    let step = next_step(&mut state, clues.laws, walls, budget)?;
    let cell = step.and_then(|step| step.cells.first()).unwrap_or(first_open);
    let colour = if walls.has(cell) { Colour::Wall } else { Colour::Island };
    colours[colour as usize] |= Cells::only(cell);
    let action = format!("Make {} {}.", mask.point(cell), colour.name());
    let technique = step.map_or(&Technique::SEARCH, |step| step.technique);
    Ok(Hint::step(vec![mask.point(cell)], &action, technique, clues.rows(colours)))
}

/// The easiest step that decides a cell.
fn next_step<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    laws: Laws,
    walls: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<Option<Step<WORDS>>, Stop> {
    let ladder = ladder(laws);
    let rung = |step: &&Step<WORDS>| ladder.iter().position(|technique| technique == step.technique);
    // A step that only narrowed an island's reach, on which the next one rests.
    let mut narrowing: Option<&'static Technique> = None;
    while let Some(stage) = next_stage(state, walls, budget)? {
        if let Some(&step) = stage.steps.iter().filter(|step| !step.cells.is_empty()).min_by_key(rung) {
            let harder = narrowing.filter(|technique| technique.difficulty > step.technique.difficulty);
            return Ok(Some(Step { technique: harder.unwrap_or(step.technique), ..step }));
        }
        narrowing = stage.steps.first().map(|step| step.technique);
    }
    Ok(None)
}
