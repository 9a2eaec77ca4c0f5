//! Refuses the Yin-Yang jobs that would otherwise search until they ran out of time.

use crate::level::{Error, Holes, Point, Result, Symmetry};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::r2::plan::Plan;

/// A block this wide with no given has one solution too seldom.
const BLANK_BLOCK_SIDE: usize = 4;
/// So has a board on which more than one cell in this many cannot be given.
const CELLS_PER_UNPAIRED: usize = 4;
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

/// A rim of two arcs cannot be drawn without these groups.
fn check_weights(game: &Game, plan: &Plan) -> Result<()> {
    for group in ["end", "straight", "corner"] {
        let tiles = game.tiles.names.named(group).unwrap_or_default();
        if !tiles.is_empty() && tiles.iter().all(|&tile| plan.weights[tile] == 0.0) {
            let detail =
                format!("revision 2 cannot keep every `{group}` tile out; give them a small weight, such as 0.01");
            return Err(Error::invalid(format!("weights.{group}"), detail));
        }
    }
    Ok(())
}

/// A cell whose partner is a hole cannot be given.
fn check_partners(plan: &Plan, symmetry: Symmetry, holes: &[Point]) -> Result<()> {
    let size = plan.size;
    let partners = holes.iter().map(|&hole| symmetry.partner(size, hole));
    let unpaired: Vec<_> = partners.filter(|partner| !holes.contains(partner)).collect();
    let starts_block = |&Point(x, y): &Point| {
        (0..BLANK_BLOCK_SIDE)
            .all(|down| (0..BLANK_BLOCK_SIDE).all(|across| unpaired.contains(&Point(x + across, y + down))))
    };
    if unpaired.len() * CELLS_PER_UNPAIRED <= size.cells() - holes.len() && !unpaired.iter().any(starts_block) {
        return Ok(());
    }
    let detail = format!(
        "with `{symmetry}`, {} cells are paired with holes and cannot be given; give the holes the same symmetry, or use `none`",
        unpaired.len()
    );
    Err(Error::invalid("options.symmetry", detail))
}
