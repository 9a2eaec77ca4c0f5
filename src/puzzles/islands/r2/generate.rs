//! Makes a level: cuts the holes, and calls the ruleset's generator until it finishes a puzzle.

use super::plan::Plan;
use super::{Islands, clued, yin_yang};
use crate::family::{Generated, Grade};
use crate::level::Result;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Law;
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::stats::Stats;
use crate::wfc::{Budget, Random};

/// A puzzle that meets its plan, with its solution.
pub struct Finished<'a, const WORDS: usize> {
    pub clues: Clues<'a, WORDS>,
    pub walls: Cells<WORDS>,
    pub grade: Grade,
}

/// Every step works on whole sets of cells, so it pays to use the fewest words. These hold 10x10, 15x15 or 18x10,
/// 24x14 and 25x25.
pub fn generate(game: &Game, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Islands>> {
    let generate = match plan.size {
        size if BoardMask::<2>::fits(size) => generate_on::<2>,
        size if BoardMask::<4>::fits(size) => generate_on::<4>,
        size if BoardMask::<6>::fits(size) => generate_on::<6>,
        _ => generate_on::<11>,
    };
    generate(game, plan, random, budget)
}

fn generate_on<const WORDS: usize>(
    game: &Game,
    plan: &Plan,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Generated<Islands>> {
    loop {
        if let Some(is_hole) = plan.holes.place(plan.size, &plan.cells, random) {
            let mask = BoardMask::<WORDS>::new(plan.size, |cell| is_hole[cell]);
            let finished = if game.laws.has(Law::Clues) {
                clued::generate(game, plan, &mask, random, budget)?
            } else {
                yin_yang::generate(game, plan, &mask, random, budget)?
            };
            if let Some(Finished { clues, walls, grade }) = finished {
                let solution = clues.rows([walls, mask.all - walls]);
                return Ok(Generated { board: clues.to_board(), solution, stats: Stats::of(&clues, walls, grade) });
            }
        }
        budget.restart()?;
    }
}
