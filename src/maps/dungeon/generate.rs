//! Makes a dungeon, pass by pass.

use super::board::{Board, DOOR, Stats};
use super::segments::Segments;
use super::{Dungeon, Plan, buildings, caverns, dead_ends, details, passages, rules, stairs};
use crate::family::{Generated, NoSolution};
use crate::level::{Error, Result};
use crate::wfc::{Budget, Random};

/// Only a map with hardly any floor is rejected, so styles that fail this often have none to give.
const MAX_TRIES: usize = 200;

pub fn generate(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Dungeon>> {
    for _ in 0..MAX_TRIES {
        if let Some(generated) = attempt(plan, random, budget)? {
            return Ok(generated);
        }
        budget.restart()?;
    }
    let detail = "these styles leave too little floor for a dungeon of this size; draw rooms of at least 2x2 cells";
    Err(Error::invalid("options.styles", detail))
}

/// `None` if the map has no long path.
fn attempt(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Option<Generated<Dungeon>>> {
    let size = plan.size;
    let segments = Segments::new(size, plan.styles.len(), random, budget)?;
    let mut terrain = caverns::lay(plan, &segments, random, budget)?;
    buildings::build(plan, &segments, &mut terrain, random, budget)?;
    let rooms = passages::join(&mut terrain, random);
    dead_ends::remove(&mut terrain, random, budget)?;
    passages::add_shortcuts(&mut terrain, random, budget)?;
    passages::hang_doors(&mut terrain);
    let Some(path_length) = stairs::place(&mut terrain) else { return Ok(None) };
    if let Some(rule) = rules::broken_rule(&terrain) {
        return Err(Error::internal(rule));
    }
    budget.poll()?;
    let details = details::scatter(plan, &segments, &terrain, random);
    let doors = terrain.cells.iter().filter(|&&kind| kind == DOOR).count();
    let segment_map = segments.segment_of.chunks(size.width).map(<[_]>::to_vec).collect();
    let board = Board { segment_map, ..Board::new(size, &terrain.cells, &details, segments.list) };
    Ok(Some(Generated { board, solution: NoSolution {}, stats: Stats { rooms, doors, path_length } }))
}
