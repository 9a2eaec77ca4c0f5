//! Makes a level: fills a pattern by WFC, polishes its look, then places and tunes its clues.

use super::draft::Draft;
use super::fill::{Filler, WORDS};
use super::plan::Plan;
use super::stats::Stats;
use super::tuning::Tuner;
use super::{Islands, appearance};
use crate::family::{Generated, Grade};
use crate::level::{Code, Difficulty, Error, Result};
use crate::puzzles::islands::cells::BoardMask;
use crate::wfc::{Budget, Random, Topology};

/// Tries at a first pattern, on holes that the seed can place anew.
const TRIES_PER_PLACING: u64 = 8;
/// Patterns to turn down for their look alone, if the job's own wishes may be the cause.
const CHOOSY_ROUNDS: usize = 2;

pub fn generate(
    ruleset: &Islands,
    plan: &Plan,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Generated<Islands>> {
    let topology = Topology::grid(&[plan.size.width, plan.size.height], false);
    let tries = if plan.holes.can_move() { TRIES_PER_PLACING } else { u64::MAX };
    let mut rounds = 0;
    loop {
        if let Some(is_hole) = plan.holes.place(plan.size, &plan.cells, random) {
            let mask = BoardMask::<WORDS>::new(plan.size, |cell| is_hole[cell]);
            let mut filler = Filler::new(ruleset, plan, &topology, &mask);
            if let Some(walls) = filler.fill(tries, random, budget)? {
                let (walls, flaws) = appearance::polish(ruleset, &mut filler, walls, random, budget)?;
                rounds += 1;
                if flaws.count == 0 || plan.is_custom && rounds > CHOOSY_ROUNDS {
                    let draft = Draft::new(&mask, ruleset.laws, walls, random);
                    if let Some((draft, grade)) = finish(
                        draft,
                        plan,
                        Tuner {
                            ruleset,
                            filler: &mut filler,
                            most_flaws: flaws.count,
                            patience: patience(ruleset, plan, rounds),
                            random,
                            budget,
                        },
                    )? {
                        let board = draft.clues.to_board();
                        let solution = draft.clues.rows([draft.walls, mask.all - draft.walls]);
                        return Ok(Generated { board, solution, stats: Stats::of(&draft, grade) });
                    }
                }
            } else if !plan.holes.can_move() {
                let detail = "no pattern of this ruleset fits the board; loosen `cells` or `options.holes`, or raise a weight that is 0";
                return Err(Error::new(Code::Unsatisfiable, detail));
            }
        }
        budget.restart()?;
    }
}

/// With givens most drafts work at once, so another is a better bet than a long fight, at first.
fn patience(ruleset: &Islands, plan: &Plan, rounds: usize) -> usize {
    let most = 6 * plan.size.cells();
    if ruleset.style.needs_no_givens() { most } else { most.min(rounds * plan.size.cells() / 32) }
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
