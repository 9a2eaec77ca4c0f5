//! Makes a playable Flow level.

use super::fill::{Filler, WeightBias};
use super::plan::Plan;
use crate::level::{Code, Error, Result};
use crate::logic::steering::{Step, WeightFactor};
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::tiles::TileSet;
use crate::wfc::{Budget, Outcome, Random, Topology};

/// Unconstrained fills in which to find the weight for ends that gives the job's number of flows.
const PROBES: usize = 16;

pub fn plain(tiles: &TileSet, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Layout> {
    let size = plan.size;
    let topology = Topology::grid(&[size.width, size.height], false);
    // Random holes are not worth proving unfillable, because they can be placed again.
    let backtrack_limit = if plan.holes.can_move() { 50 * size.cells() as u64 } else { u64::MAX };
    loop {
        if let Some(is_hole) = plan.holes.place(plan.size, &plan.cells, random)
            && let Some(layout) = fill_within_bounds(
                || Filler::new(tiles, plan, &topology, &is_hole),
                plan,
                backtrack_limit,
                random,
                budget,
            )?
        {
            return Ok(layout);
        }
        if !plan.holes.can_move() {
            return Err(no_filling());
        }
        budget.restart()?;
        budget.work(size.cells())?;
    }
}

pub fn no_filling() -> Error {
    Error::new(
        Code::Unsatisfiable,
        "no filling of this board meets the job; loosen `cells` or `options`, or raise a weight that is 0",
    )
}

/// Steers the weight of ends until fills come near the bounds on flows, and only then enforces the bounds.
fn fill_within_bounds<'a>(
    new_filler: impl Fn() -> Filler<'a>,
    plan: &Plan,
    backtrack_limit: u64,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Layout>> {
    let mut filler = new_filler();
    if let Some(flows) = &plan.flows {
        let mut ends = WeightFactor::new(1.0, 1e-4..=1e4, Step::Bisecting(4.0));
        for _ in 0..PROBES {
            if filler.fill(backtrack_limit, random, budget)? != Outcome::Collapsed {
                return Ok(None);
            }
            let layout = filler.layout();
            if ends.accepts(layout.flow_count(), flows) {
                return Ok(Some(layout));
            }
            filler.bias(WeightBias { ends: ends.value, ..WeightBias::NONE });
            budget.restart()?;
        }
        filler = new_filler();
        filler.bias(WeightBias { ends: ends.value, ..WeightBias::NONE });
        filler.count_flows();
    }
    Ok((filler.fill(backtrack_limit, random, budget)? == Outcome::Collapsed).then(|| filler.layout()))
}
