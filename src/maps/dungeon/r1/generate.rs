//! Makes a dungeon, pass by pass.

use super::passages::{farthest, join_regions};
use super::plan::Plan;
use super::{Dungeon, details, segments};
use crate::family::{Generated, NoSolution};
use crate::level::{Error, Point, Result, Size};
use crate::maps::dungeon::board::{Board, DOOR, ENTRANCE, EXIT, FLOOR, INSIDE, Segment, Stats, WALL};
use crate::maps::dungeon::job;
use crate::maps::overlapping::PatternOptions;
use crate::maps::shared::r1::{MapConstraints, Problem};
use crate::wfc::{Budget, Random};

const PATTERN_OPTIONS: PatternOptions = PatternOptions { n: 3, symmetry: 8, periodic_input: true };

pub fn generate(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Dungeon>> {
    let size = plan.size;
    loop {
        let segments = segments::cut(size, plan.styles.len(), random);
        let mut map = vec![WALL; size.cells()];
        for &segment in &segments {
            fill(plan, segment, &mut map, random, budget)?;
        }
        wall_off_insides(size, &mut map);
        let rooms = join_regions(size, &mut map, random);
        budget.work(100 * map.len())?;
        if let Some(path_length) = place_entrance_and_exit(size, &mut map)? {
            let details = details::scatter(plan, &map, &segments, random);
            let doors = map.iter().filter(|&&kind| kind == DOOR).count();
            let board = Board::new(size, &map, &details, segments);
            return Ok(Generated { board, solution: NoSolution {}, stats: Stats { rooms, doors, path_length } });
        }
        budget.restart()?;
    }
}

/// Marks two floor cells that are far apart, and returns the length of the path between them.
/// `None` if there is no floor, or if that path is shorter than half the map's longer side.
fn place_entrance_and_exit(size: Size, map: &mut [u8]) -> Result<Option<usize>> {
    let Some(start) = map.iter().position(|&kind| kind == FLOOR || kind == INSIDE) else { return Ok(None) };
    let entrance = farthest(size, map, start).cell;
    let exit = farthest(size, map, entrance);
    let walkable_cells = map.iter().filter(|&&kind| kind != WALL).count();
    if exit.reachable_cells != walkable_cells {
        return Err(Error::internal("some of the dungeon cannot be reached"));
    }
    if 2 * exit.distance < size.width.max(size.height) {
        return Ok(None);
    }
    map[entrance] = ENTRANCE;
    map[exit.cell] = EXIT;
    Ok(Some(exit.distance))
}

/// Fills one segment of `map` by overlapping WFC from its style's sample.
fn fill(plan: &Plan, segment: Segment, map: &mut [u8], random: &mut Random, budget: &mut Budget) -> Result<()> {
    let style = &plan.styles[segment.style];
    let field = job::style_field(segment.style);
    let compiled = PATTERN_OPTIONS.compile(&style.sample, &field, budget)?;
    let size = Size { width: segment.width, height: segment.height };
    let constraints = MapConstraints { weights: vec![1.0; style.terrain.len()], ..MapConstraints::default() };
    let problem = Problem::on_grid(&compiled, &constraints, size, false)?;
    let symbols = problem.solve(&style.sample.legend, random, budget)?;
    for (cell, symbol) in symbols.into_iter().enumerate() {
        let Point(x, y) = size.point(cell);
        map[plan.size.cell(Point(segment.x + x, segment.y + y))] = style.terrain[symbol];
    }
    Ok(())
}

/// Closes the buildings that a segment's edge has cut open.
fn wall_off_insides(size: Size, map: &mut [u8]) {
    for cell in 0..map.len() {
        if map[cell] == INSIDE && size.around(cell).any(|next| map[next] == FLOOR) {
            map[cell] = WALL;
        }
    }
}
