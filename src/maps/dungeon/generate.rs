//! Makes a dungeon, pass by pass.

use super::board::{Board, DOOR, FLOOR, Stats};
use super::fill::Filler;
use super::segments::Segments;
use super::terrain::Terrain;
use super::{Dungeon, Plan, buildings, caverns, dead_ends, details, passages, rules, stairs};
use crate::family::{Generated, NoSolution};
use crate::level::{Error, Point, Result};
use crate::wfc::{Budget, Random};

/// Only a map with hardly any floor is rejected for long, so styles that fail this often get plain rooms too.
const TRIES_WITHOUT_ROOMS: usize = 24;
const CELLS_PER_ROOM: usize = 150;
/// This many tries insist that each style shows. On a small map, its buildings may never fit.
const STRICT_TRIES: usize = 12;

pub fn generate(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Dungeon>> {
    let fillers: Vec<_> = plan.styles.iter().map(|style| Filler::new(style, random, budget)).collect::<Result<_>>()?;
    let mut tries = 0;
    loop {
        let segments = Segments::new(plan.size, fillers.len(), random, budget)?;
        let mut terrain = caverns::lay(plan.size, &fillers, &segments, random, budget)?;
        buildings::build(&fillers, &segments, &mut terrain, random, budget)?;
        if tries >= TRIES_WITHOUT_ROOMS {
            dig_rooms(&mut terrain, random);
        }
        let is_rejected = tries < STRICT_TRIES && buildings::is_style_missing(&fillers, &segments, &terrain);
        if !is_rejected && let Some(generated) = finish(plan, segments, terrain, random, budget)? {
            return Ok(generated);
        }
        tries += 1;
        budget.restart()?;
    }
}

/// Scatters rooms of 3 to 6 cells a side.
fn dig_rooms(terrain: &mut Terrain, random: &mut Random) {
    let size = terrain.size;
    for _ in 0..(size.cells() / CELLS_PER_ROOM).max(2) {
        let [columns, rows] = [size.width, size.height].map(|side| {
            let length = 3 + random.index(4);
            let first = 1 + random.index(side - 1 - length);
            first..first + length
        });
        for cell in rows.flat_map(|y| columns.clone().map(move |x| size.cell(Point(x, y)))) {
            terrain.cells[cell] = FLOOR;
            terrain.is_built[cell] = true;
        }
    }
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
