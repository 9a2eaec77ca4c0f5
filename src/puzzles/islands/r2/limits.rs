//! The refusals that both generators share.

use super::plan::Plan;
use crate::level::{Error, Point, Result, Symmetry};
use crate::puzzles::islands::game::Game;

/// A block this wide with no clue or given has one solution too seldom.
const BLANK_BLOCK_SIDE: usize = 4;
/// So has a board on which more than one cell in this many must stay blank.
const CELLS_PER_UNPAIRED: usize = 4;

/// Without one of these groups Yin-Yang's rim cannot be drawn, and few numbered patterns have one solution.
pub fn check_weights(game: &Game, plan: &Plan) -> Result<()> {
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

/// A cell whose partner is a hole can have no clue or given.
pub fn check_partners(plan: &Plan, symmetry: Symmetry, holes: &[Point]) -> Result<()> {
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
        "with `{symmetry}`, {} cells are paired with holes and must stay blank; give the holes the same symmetry, or use `none`",
        unpaired.len()
    );
    Err(Error::invalid("options.symmetry", detail))
}
