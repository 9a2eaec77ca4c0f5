//! Makes a level with one solution and the grade asked for: fill, judge, and fill again.

use super::fill::Filler;
use super::generate::no_filling;
use super::grade::Grader;
use super::plan::Plan;
use super::shortcut;
use super::steering::Steering;
use crate::family::Grade;
use crate::level::{Difficulty, Result};
use crate::logic::patch_search::PatchSearch;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::proof;
use crate::puzzles::flow::tiles::TileSet;
use crate::wfc::{Budget, Outcome, Random, Topology};

/// Fills to try on one placing of holes, or between two tries at proving that there is no filling.
const FILLS_PER_ROUND: usize = 60;
/// Times to refill the part that is too hard, before starting afresh.
const REFILLS: usize = 30;
const BACKTRACKS_PER_FILL: u64 = 100;

enum Verdict {
    Fit(Grade),
    TooEasy,
    /// For an easy level: marks the cells that its techniques leave open. On a large board hardly
    /// any fill is easy throughout, so those parts are filled again.
    TooHard(Vec<bool>),
    Ambiguous,
}

pub fn graded(tiles: &TileSet, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<(Layout, Grade)> {
    let topology = Topology::grid(&[plan.size.width, plan.size.height], false);
    let mut steering = Steering::new(plan);
    let mut backtrack_limit = BACKTRACKS_PER_FILL;
    let mut can_be_filled = plan.holes.can_move();
    loop {
        let Some(is_hole) = plan.holes.place(plan.size, &plan.cells, random) else {
            budget.restart()?;
            continue;
        };
        let new_filler = || Filler::new(tiles, plan, &topology, &is_hole);
        match round(&mut new_filler(), plan, &mut steering, random, budget)? {
            Round::Found(layout, grade) => return Ok((layout, grade)),
            Round::AllRejected => can_be_filled = true,
            Round::NoneToJudge if can_be_filled => {}
            Round::NoneToJudge => {
                let mut filler = new_filler();
                filler.count_flows();
                filler.bias(steering.bias());
                backtrack_limit = backtrack_limit.saturating_mul(2);
                match filler.fill(backtrack_limit, random, budget)? {
                    Outcome::Impossible => return Err(no_filling()),
                    outcome => can_be_filled = outcome == Outcome::Collapsed,
                }
            }
        }
    }
}

enum Round {
    Found(Layout, Grade),
    AllRejected,
    NoneToJudge,
}

fn round(
    filler: &mut Filler<'_>,
    plan: &Plan,
    steering: &mut Steering,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Round> {
    // Any refill that is still too hard is as good a start as another, so all cost the same.
    let mut too_hard = PatchSearch::<(Layout, Vec<bool>), ()>::new(REFILLS);
    let mut result = Round::NoneToJudge;
    for _ in 0..FILLS_PER_ROUND {
        filler.bias(steering.bias());
        let outcome = match too_hard.next_try_or_restart() {
            Some((layout, open)) => filler.refill(layout, open, BACKTRACKS_PER_FILL, random, budget)?,
            None => filler.fill_around_bridges(BACKTRACKS_PER_FILL, random, budget)?,
        };
        let filled = (outcome == Outcome::Collapsed).then(|| filler.layout());
        if let Some(layout) = filled.filter(|layout| steering.accepts(layout.flow_count())) {
            let verdict = judge(&layout, plan.difficulty, budget)?;
            steering.reject(matches!(verdict, Verdict::TooEasy));
            match verdict {
                Verdict::Fit(grade) => return Ok(Round::Found(layout, grade)),
                Verdict::TooHard(open) => too_hard.offer((layout, open), ()),
                Verdict::TooEasy | Verdict::Ambiguous => too_hard.restart(),
            }
            result = Round::AllRejected;
        }
        budget.restart()?;
    }
    Ok(result)
}

/// The tests run from the cheapest to the most expensive.
fn judge(layout: &Layout, wanted: Option<Difficulty>, budget: &mut Budget) -> Result<Verdict> {
    let network = Network::new(layout.size, &layout.contents());
    let mut grader = Grader::new(&network, true);
    if wanted == Some(Difficulty::Easy) && !grader.solves(Difficulty::Easy, budget)? {
        return Ok(Verdict::TooHard(grader.state.open_cells()));
    }
    if shortcut::has_shortcut(&network, layout, budget)? {
        return Ok(Verdict::Ambiguous);
    }
    if let Some(easier) = wanted.and_then(Difficulty::easier)
        && grader.solves(easier, budget)?
    {
        return Ok(Verdict::TooEasy);
    }
    let is_fit = grader.solves(wanted.unwrap_or(Difficulty::Expert), budget)?
        && proof::is_only_joining(&network, layout, u64::MAX, budget)? == Some(true);
    Ok(if is_fit { Verdict::Fit(grader.grade()) } else { Verdict::Ambiguous })
}
