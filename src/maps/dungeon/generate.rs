//! Makes a dungeon, pass by pass.

use super::board::{Board, DOOR, ENTRANCE, EXIT, FLOOR, INSIDE, Segment, Stats, WALL};
use super::passages::{farthest, join_regions};
use super::plan::Plan;
use super::{Dungeon, details, segments};
use crate::family::{Generated, NoSolution};
use crate::level::{Error, Point, Result, Size};
use crate::maps::overlapping::PatternOptions;
use crate::maps::shared::{MapConstraints, Problem};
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
        if let Some(start) = map.iter().position(|&kind| kind == FLOOR || kind == INSIDE) {
            let (entrance, ..) = farthest(size, &map, start);
            let (exit, path_length, reached) = farthest(size, &map, entrance);
            if reached != map.iter().filter(|&&kind| kind != WALL).count() {
                return Err(Error::internal("some of the dungeon cannot be reached"));
            }
            if 2 * path_length >= size.width.max(size.height) {
                map[entrance] = ENTRANCE;
                map[exit] = EXIT;
                let details = details::scatter(plan, &map, &segments, random);
                let rows = |layer: &[u8]| {
                    layer
                        .chunks(size.width)
                        .map(|row| {
                            row.iter().map(|&kind| char::from(if kind == INSIDE { FLOOR } else { kind })).collect()
                        })
                        .collect()
                };
                let stats = Stats { rooms, doors: map.iter().filter(|&&kind| kind == DOOR).count(), path_length };
                let board = Board {
                    width: size.width,
                    height: size.height,
                    rows: rows(&map),
                    details: rows(&details),
                    segments,
                };
                return Ok(Generated { board, solution: NoSolution {}, stats });
            }
        }
        budget.restart()?;
    }
}

fn fill(plan: &Plan, segment: Segment, map: &mut [u8], random: &mut Random, budget: &mut Budget) -> Result<()> {
    let style = &plan.styles[segment.style];
    let field = format!("options.styles[{}]", segment.style);
    let compiled = PATTERN_OPTIONS.compile(&style.sample, &field, budget)?;
    let size = Size { width: segment.width, height: segment.height };
    let constraints = MapConstraints { weights: vec![1.0; style.terrain.len()], ..MapConstraints::default() };
    for (cell, symbol) in Problem::on_grid(&compiled, &constraints, size, false)?
        .solve(&style.sample.legend, random, budget)?
        .into_iter()
        .enumerate()
    {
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
