//! Refuses the Yin-Yang jobs that would otherwise search until they ran out of time.

use crate::level::{Error, Holes, Result, Symmetry};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::r2::limits::{check_partners, check_weights};
use crate::puzzles::islands::r2::plan::Plan;

/// Each random hole leaves a cell that cannot be given, and the techniques must find every one of them.
const MAX_RANDOM_HOLES: usize = 20;

pub fn check(game: &Game, plan: &Plan) -> Result<()> {
    check_weights(game, plan)?;
    match (plan.symmetry, &plan.holes) {
        (Some(symmetry), Holes::Points(holes)) if plan.unique => check_partners(plan, symmetry, holes),
        (Some(Symmetry::HalfTurn | Symmetry::Mirror), &Holes::Count(count))
            if plan.unique && count > MAX_RANDOM_HOLES =>
        {
            let detail = format!(
                "symmetric givens allow {MAX_RANDOM_HOLES} random holes, not {count}; ask for fewer, or list symmetric ones"
            );
            Err(Error::invalid("options.holes", detail))
        }
        _ => Ok(()),
    }
}
