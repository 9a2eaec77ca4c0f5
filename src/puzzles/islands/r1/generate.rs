//! Makes a level: fills a pattern by WFC, polishes its look, then places and tunes its clues.

use super::draft::Draft;
use super::fill::{Filler, WORDS};
use super::plan::Plan;
use super::tuning::Tuner;
use super::{Islands, appearance};
use crate::family::{Generated, Grade};
use crate::level::{Code, Difficulty, Error, Result};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::stats::Stats;
use crate::wfc::{Budget, Random, Topology};

/// Tries at a first pattern, when the holes are random and can be placed again.
const TRIES_PER_PLACING: u64 = 8;
/// Patterns to reject for their appearance alone, if the job's own weights, cells or holes may be the cause.
const STRICT_ROUNDS: usize = 2;

pub fn generate(ruleset: &Game, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Islands>> {
    let topology = Topology::grid(&[plan.size.width, plan.size.height], false);
    let tries = if plan.holes.can_move() { TRIES_PER_PLACING } else { u64::MAX };
    let mut rounds = 0;
    loop {
        let Some(is_hole) = plan.holes.place(plan.size, &plan.cells, random) else {
            budget.restart()?;
            continue;
        };
        let mask = BoardMask::<WORDS>::new(plan.size, |cell| is_hole[cell]);
        let mut filler = Filler::new(ruleset, plan, &topology, &mask);
        let Some(walls) = filler.fill(tries, random, budget)? else {
            if !plan.holes.can_move() {
                return Err(no_pattern());
            }
            budget.restart()?;
            continue;
        };
        let (walls, flaws) = appearance::polish(ruleset, &mut filler, walls, random, budget)?;
        rounds += 1;
        let tolerates_flaws = plan.is_custom && rounds > STRICT_ROUNDS;
        if flaws.count == 0 || tolerates_flaws {
            let draft = Draft::new(&mask, ruleset.laws, walls, random);
            let patience = patience(ruleset, plan, rounds);
            let tuner = Tuner { ruleset, filler: &mut filler, max_flaws: flaws.count, patience, random, budget };
            if let Some((draft, grade)) = finish(draft, plan, tuner)? {
                let board = draft.clues.to_board();
                let solution = draft.clues.rows([draft.walls, mask.all - draft.walls]);
                return Ok(Generated { board, solution, stats: Stats::of(&draft.clues, draft.walls, grade) });
            }
        }
        budget.restart()?;
    }
}

fn no_pattern() -> Error {
    let detail =
        "no pattern of this ruleset fits the board; loosen `cells` or `options.holes`, or raise a weight that is 0";
    Error::new(Code::Unsatisfiable, detail)
}

/// How many changes without gain a draft gets. With givens most drafts work at once, so in early
/// rounds a new draft is cheaper than tuning this one for long.
fn patience(ruleset: &Game, plan: &Plan, rounds: usize) -> usize {
    let max = 6 * plan.size.cells();
    if ruleset.style.needs_no_givens() { max } else { max.min(rounds * plan.size.cells() / 32) }
}

fn finish<'a>(mut draft: Draft<'a>, plan: &Plan, mut tuner: Tuner<'a, '_>) -> Result<Option<(Draft<'a>, Grade)>> {
    if plan.unique {
        let ceiling = plan.difficulty.unwrap_or_else(|| Difficulty::ALL[tuner.random.index(Difficulty::ALL.len())]);
        return Ok(tuner.tune(draft, ceiling, plan.difficulty.is_some())?);
    }
    if draft.clues.numbers.is_empty() {
        draft.show(draft.clues.mask.all.bits().filter(|_| tuner.random.index(3) == 0).collect());
    }
    Ok(Some((draft, Grade::default())))
}
