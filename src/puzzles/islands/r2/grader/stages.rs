//! Solves a board as a person would: in stages, each by the easiest kind of step that gets anywhere.

use super::look_ahead::{Sight, Trial};
use super::solver_state::{SolverState, Step, Tier};
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::{Budget, Stop};

#[derive(Clone, Copy, Debug)]
pub enum Method {
    Direct(Tier),
    /// The assumptions broke a rule after this many `rounds`, and none did sooner.
    LookAhead {
        rounds: usize,
    },
}

/// All the steps of one kind that could be taken at one moment.
pub struct Stage<const WORDS: usize> {
    pub method: Method,
    pub steps: Vec<Step<WORDS>>,
    /// The cells that were open before it.
    pub open: Cells<WORDS>,
}

/// Takes the next stage, unless the board is full or no technique applies. `walls` are those of a solution that has
/// the state's marks.
pub fn next_stage<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    walls: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<Option<Stage<WORDS>>, Stop> {
    let open = state.open();
    if open.is_empty() {
        return Ok(None);
    }
    loop {
        budget.work(state.round_cost())?;
        state.steps = Some(Vec::new());
        let tier = state.easiest_round(&Tier::ALL).expect("the marks are part of a solution");
        let steps = state.steps.take().unwrap_or_default();
        match tier {
            Some(_) if steps.is_empty() => {}
            Some(tier) => return Ok(Some(Stage { method: Method::Direct(tier), steps, open })),
            None => break,
        }
    }
    match look_ahead(state, Sight::Short, walls, budget)? {
        None => look_ahead(state, Sight::Long, walls, budget),
        stage => Ok(stage),
    }
}

/// Marks every cell whose wrong colour fails in the fewest rounds.
fn look_ahead<const WORDS: usize>(
    state: &mut SolverState<'_, WORDS>,
    sight: Sight,
    walls: Cells<WORDS>,
    budget: &mut Budget,
) -> Result<Option<Stage<WORDS>>, Stop> {
    let open = state.open();
    let mut scratch = state.clone();
    let mut fewest = usize::MAX;
    let mut decided = Cells::NONE;
    for (colour, cells) in Colour::BOTH.into_iter().zip(state.trials(sight, Some(walls))) {
        for cell in cells.bits() {
            let Some(rounds) = scratch.try_colour(state, Trial { cell, colour, sight }, fewest, budget)? else {
                continue;
            };
            if rounds < fewest {
                fewest = rounds;
                decided = Cells::NONE;
            }
            decided |= Cells::only(cell);
        }
    }
    let mut steps = Vec::new();
    for (colour, cells) in [(Colour::Wall, decided & walls), (Colour::Island, decided - walls)] {
        state.assume(colour, cells).expect("the cells are open");
        steps.extend((!cells.is_empty()).then_some(Step { technique: sight.technique(), colour, cells }));
    }
    Ok((!steps.is_empty()).then_some(Stage { method: Method::LookAhead { rounds: fewest }, steps, open }))
}
