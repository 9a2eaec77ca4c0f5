//! Changes a fill where the evaluator finds fault with it, and keeps each change that makes it no worse.

use super::evaluator::{Evaluator, Flaw, Verdict};
use super::fill::Fill;
use super::level::Level;
use super::look::Look;
use super::walk;
use crate::family::Grade;
use crate::level::Result;
use crate::puzzles::flow::r2::plan::Plan;
use crate::wfc::{Budget, Random};

/// The proofs that may fail before a fresh fill is the better start.
const MAX_PROOFS: usize = 6;
/// The same for the changes to a large board that is too easy.
const MAX_TRIES_WHILE_EASY: usize = 300;
/// The changes that must fail in a row before a flow is added.
const TRIES_BEFORE_NEW_FLOW: usize = 20;
/// The same for a flow beyond those of the look, times the square of the cells. A larger board has more faults, and each
/// try takes longer.
const REPAIR_EFFORT: usize = 25_000_000;

/// Gives the flaw that is left if it stops making progress.
pub fn repair(
    plan: &Plan,
    evaluator: &mut Evaluator<'_>,
    mut fill: Fill<'_>,
    mut look: Look,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Result<(Level, Grade), Flaw>> {
    let patience = plan.open_cells();
    let tries_before_excess_flow =
        (REPAIR_EFFORT / (patience * patience)).clamp(TRIES_BEFORE_NEW_FLOW, patience.max(40) / 2);
    evaluator.proofs = 0;
    let mut verdict = evaluator.evaluate(&fill, Flaw::WORST, budget)?;
    let mut idle_tries = 0;
    let mut tries_while_easy = 0;
    loop {
        let (flaw, places) = match verdict {
            Verdict::Fit(level, grade) => return Ok(Ok((*level, grade))),
            Verdict::Flawed(flaw, ref places) if idle_tries < patience && evaluator.proofs < MAX_PROOFS => {
                (flaw, places)
            }
            Verdict::Flawed(flaw, _) => return Ok(Err(flaw)),
            Verdict::Worse => return Ok(Err(Flaw::WORST)),
        };
        idle_tries += 1;
        budget.poll()?;
        let place = places[random.index(places.len())];
        // One more flow repairs most faults, at a cost to the look. A large board is too dear to give up, even so.
        let has_room = look.flows < look.most_flows
            || (plan.is_large() || evaluator.is_overdue()) && look.flows < *plan.flows.end();
        let wait = if look.flows < look.most_flows || evaluator.is_overdue() {
            TRIES_BEFORE_NEW_FLOW
        } else {
            tries_before_excess_flow
        };
        let adds_flow = has_room && idle_tries > wait && random.index(3) == 0 && flaw >= Flaw::TooHard(0);
        // A large board is slow to grade, so one that is too easy takes the short way: fewer flows.
        let is_large_and_easy = plan.is_large() && matches!(flaw, Flaw::TooEasy(_));
        tries_while_easy += usize::from(is_large_and_easy);
        if tries_while_easy > MAX_TRIES_WHILE_EASY {
            return Ok(Err(flaw));
        }
        let drops_flow = is_large_and_easy && look.flows > *plan.flows.start() && random.index(2) == 0;
        let changes_flows = adds_flow || drops_flow;
        let flows_before = look.flows;
        look.flows = flows_before + usize::from(adds_flow) - usize::from(drops_flow);
        let mut next = fill.clone();
        let has_moved = if changes_flows || flaw == Flaw::Unproved || random.index(4) == 0 {
            walk::shake(&mut next, &look, &place, random)
        } else {
            walk::stir(&mut next, &look, &place, 1 + random.index(4), random)
        };
        let worst = if flaw == Flaw::Unproved { Flaw::Shortcuts(1) } else { flaw };
        let new = if has_moved { evaluator.evaluate(&next, worst, budget)? } else { Verdict::Worse };
        let is_better = match new {
            Verdict::Fit(..) => true,
            Verdict::Flawed(new, _) => new < flaw || flaw == Flaw::Unproved,
            Verdict::Worse => false,
        };
        if is_better {
            idle_tries = 0;
        }
        if is_better || !changes_flows && !matches!(new, Verdict::Worse) {
            (fill, verdict) = (next, new);
        } else {
            look.flows = flows_before;
        }
    }
}
