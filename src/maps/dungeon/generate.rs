//! Makes a dungeon, pass by pass.

use super::board::{Board, DOOR, Stats};
use super::fill::Filler;
use super::segments::Segments;
use super::terrain::Terrain;
use super::{Dungeon, Plan, buildings, caverns, dead_ends, details, passages, rules, stairs};
use crate::family::{Generated, NoSolution};
use crate::level::{Error, Result};
use crate::wfc::{Budget, Random};

/// Only a map with hardly any floor is rejected for long, so styles that fail this often have none to give.
const MAX_TRIES: usize = 200;
/// This many tries insist that each style shows. On a small map, its buildings may never fit.
const STRICT_TRIES: usize = 12;

pub fn generate(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Dungeon>> {
    let fillers: Vec<_> = plan.styles.iter().map(|style| Filler::new(style, random, budget)).collect::<Result<_>>()?;
    for tries in 0..MAX_TRIES {
        let segments = Segments::new(plan.size, fillers.len(), random, budget)?;
        let mut terrain = caverns::lay(plan.size, &fillers, &segments, random, budget)?;
        buildings::build(&fillers, &segments, &mut terrain, random, budget)?;
        let is_rejected = tries < STRICT_TRIES && buildings::is_style_missing(&fillers, &segments, &terrain);
        if !is_rejected && let Some(generated) = finish(plan, segments, terrain, random, budget)? {
            return Ok(generated);
        }
        budget.restart()?;
    }
    let detail = "these styles leave too little floor for a dungeon of this size; draw rooms of at least 2x2 cells";
    Err(Error::invalid("options.styles", detail))
}

/// The passes that follow WFC. `None` if the map has no long path.
fn finish(
    plan: &Plan,
    segments: Segments,
    mut terrain: Terrain,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Generated<Dungeon>>> {
    let size = plan.size;
    let rooms = passages::join(&mut terrain, random);
    dead_ends::remove(&mut terrain, random, budget)?;
    passages::add_shortcuts(&mut terrain, random, budget)?;
    passages::open_corners(&mut terrain);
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
