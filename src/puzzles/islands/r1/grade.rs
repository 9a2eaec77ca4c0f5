//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::solver_state::SolverState;
use super::techniques::look_aheads;
use crate::family::{Grade, Technique};
use crate::level::Difficulty;
use crate::puzzles::islands::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::{Budget, Stop};

/// How far to go.
#[derive(Clone, Copy)]
pub struct SolveGoal<const WORDS: usize> {
    pub ceiling: Difficulty,
    /// Stop once these cells are known.
    pub cells: Cells<WORDS>,
    /// The walls of a solution, if one is known. Its own colour never fails, so it is not tried.
    pub walls: Option<Cells<WORDS>>,
    /// Skips the easier look-ahead: quicker, when only the result matters and not the steps.
    pub is_hasty: bool,
}

/// Says whether the aim's techniques reach its goal. None of them guesses, so finishing the board
/// proves that it has one solution.
pub fn deduce<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    goal: SolveGoal<WORDS>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut trial = SolverState::clone(state);
    trial.steps = None;
    // Each look-ahead goes on round the board from where it last found something.
    let rungs = look_aheads(state.clues.laws);
    let mut resume_at = rungs.map(|_| 0);
    'progress: while state.follow(goal.ceiling > Difficulty::Easy).is_ok() {
        budget.work(2000)?;
        if !state.open().meets(goal.cells) {
            return Ok(true);
        }
        let frontier = state.clues.mask.grown(state.known()) & state.open();
        let allows = |technique: &Technique| {
            if goal.is_hasty { technique.difficulty == goal.ceiling } else { technique.difficulty <= goal.ceiling }
        };
        for (&(technique, rounds), resume_at) in rungs.iter().zip(&mut resume_at).filter(|(rung, _)| allows(rung.0)) {
            let start = *resume_at;
            for bit in frontier.bits().filter(|&bit| bit >= start).chain(frontier.bits().take_while(|&bit| bit < start))
            {
                for colour in Colour::BOTH
                    .into_iter()
                    .filter(|&colour| goal.walls.is_none_or(|walls| walls.has(bit) != (colour == Colour::Wall)))
                {
                    budget.work(100 * WORDS)?;
                    trial.copy(state);
                    if trial.assume(colour, Cells::only(bit)).and_then(|()| trial.follow_for(rounds)).is_err() {
                        *resume_at = bit;
                        state.mark(colour.other(), Cells::only(bit), technique).expect("the cell was open");
                        continue 'progress;
                    }
                }
            }
        }
        break;
    }
    Ok(false)
}

/// Solves a sheet from the start with techniques up to `ceiling`, given the walls of its solution.
pub fn grade<const WORDS: usize>(
    clues: &Clues<'_, WORDS>,
    walls: Cells<WORDS>,
    ceiling: Difficulty,
    budget: &mut Budget,
) -> Result<Grade, Stop> {
    let mut state = SolverState::new(clues).expect("the sheet has a solution");
    state.steps = Some(Vec::new());
    let is_finished =
        deduce(&mut state, SolveGoal { ceiling, cells: clues.mask.all, walls: Some(walls), is_hasty: false }, budget)?;
    Ok(Grade::of(state.steps.iter().flatten().map(|step| step.technique), is_finished))
}
