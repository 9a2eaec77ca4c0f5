//! Makes a level of any Flow game, with one solution and the grade asked for.
//!
//! The seed draws a `look` from the ranges of published levels. WFC lays a `first_fill`, and a `walk` moves its dots
//! until it has that look. Then `repair` changes it wherever the `evaluator` finds a second joining or the wrong grade.

mod bare_board;
mod evaluator;
mod fill;
mod first_fill;
mod level;
mod look;
mod look_counts;
mod repair;
mod shapes;
mod shortcut;
mod style;
#[cfg(test)]
mod tests;
mod walk;

use self::bare_board::BareBoard;
use self::evaluator::{Evaluator, Flaw};
use self::fill::Fill;
use self::look::Look;
use self::look_counts::Pipes;
use self::repair::repair;
use self::shapes::ShapeWeights;
use super::plan::Plan;
use crate::family::Grade;
use crate::level::Result;
use crate::puzzles::flow::board::{Board, Solution};
use crate::wfc::{Budget, Random};

/// Some weights hardly ever give some grades, so after each so many fills they move halfway to 1.
const FILLS_PER_FADE: usize = 32;
/// More flows make a level easier, and more likely to be unique. Each fill that fails changes their number by this
/// share for each cell, since a larger board can afford fewer fills.
const CROWDING_PER_CELL: f64 = 0.000_15;

pub fn generate(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<(Board, Solution, Grade)> {
    let mut weights = ShapeWeights::new(plan);
    let mut evaluator = Evaluator::new(plan);
    let mut crowding = 1.0;
    let step = 1.0 + CROWDING_PER_CELL * plan.open_cells() as f64;
    loop {
        for _ in 0..FILLS_PER_FADE {
            budget.work(plan.size.cells())?;
            if let Some(bare) = BareBoard::draw(plan, random) {
                let look = Look::draw(plan, &weights, crowding, random);
                let repaired = match fill_to_look(plan, &bare, &weights, &look, random, budget)? {
                    Some(fill) => repair(plan, &mut evaluator, fill, look, random, budget)?,
                    None => Err(Flaw::WORST),
                };
                match repaired {
                    Ok((level, grade)) => return Ok((level.board, level.graph.solution(&level.links), grade)),
                    Err(Flaw::TooEasy(_)) => crowding = (crowding / step).max(0.7),
                    Err(_) => crowding = (crowding * step).min(1.6),
                }
            }
            budget.restart()?;
        }
        weights.fade();
    }
}

fn fill_to_look<'a>(
    plan: &Plan,
    bare: &'a BareBoard,
    weights: &ShapeWeights,
    look: &Look,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Fill<'a>>> {
    let Some(paths) = first_fill::paths(bare, weights, look.warps, random, budget)? else { return Ok(None) };
    let mut fill = Fill::new(bare, paths, Pipes::new(bare, weights.shortfalls(), plan.min_length, look.shortest));
    let steps = plan.open_cells() * plan.open_cells().clamp(100, 400);
    Ok(walk::anneal(&mut fill, look, steps, random, budget)?.then_some(fill))
}

/// A number from 0 up to 1.
fn fraction(random: &mut Random) -> f64 {
    (random.word() >> 11) as f64 / (1_u64 << 53) as f64
}
