//! The natural layer under every segment: rock, and the caverns in it.
//!
//! A segment starts as its style's ground, or as WFC's caves. Rock of uneven depth then lines the map's edge and parts
//! of each border, and a cellular automaton smooths the cells near them, so that neighbours run into each other.

use super::board::{FLOOR, WALL};
use super::fill::Filler;
use super::noise::noise;
use super::segments::Segments;
use super::terrain::{Terrain, distances, edge_distance, flanks, inner_cells, line};
use crate::level::{Result, Side, Size};
use crate::wfc::{Budget, Random};

const LINING_WAVELENGTH: usize = 9;
/// The lining's greatest depth follows the map's shorter side, so that a small map keeps some floor.
const SIDE_PER_LINING_DEPTH: f64 = 5.0;
const MAX_LINING_DEPTH: f64 = 9.0;
/// Smaller bumps in the lining, which are the same on a map of any size.
const CRAG_WAVELENGTH: usize = 5;
const CRAG_DEPTH: f64 = 2.0;
const RIDGE_WAVELENGTH: usize = 12;
/// Added to the noise, so that a little over half of a border has a ridge.
const RIDGE_BIAS: f64 = 0.1;
/// About a ridge's greatest depth, on each side of a border.
const MAX_RIDGE_DEPTH: f64 = 4.0;
/// Cells this near to a border or to the lining are smoothed. The rest of a cave stays as WFC laid it.
const SMOOTHED_DEPTH: f64 = 3.0;
const SMOOTHING_PASSES: usize = 2;
/// A longer straight face of rock looks cut.
const MAX_FLAT_FACE: usize = 8;

pub fn lay(
    size: Size,
    fillers: &[Filler<'_>],
    segments: &Segments,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Terrain> {
    let mut terrain = Terrain { size, cells: vec![WALL; size.cells()], is_built: vec![false; size.cells()] };
    for (segment, cells) in segments.list.iter().zip(&segments.cells) {
        let filler = &fillers[segment.style];
        let area: Vec<_> = cells.iter().copied().filter(|&cell| edge_distance(size, cell) > 0).collect();
        let kinds = match filler.style.ground {
            Some(ground) => vec![ground; area.len()],
            None => filler.fill(size, &area, random, budget)?,
        };
        area.into_iter().zip(kinds).for_each(|(cell, kind)| terrain.cells[cell] = kind);
    }
    let mut smoothed = Vec::new();
    for (cell, clearance) in inner_cells(size).zip(clearances(size, segments, random)) {
        if clearance < 0.0 {
            terrain.cells[cell] = WALL;
        }
        if clearance < SMOOTHED_DEPTH {
            smoothed.push(cell);
        }
    }
    for _ in 0..SMOOTHING_PASSES {
        budget.work(20 * size.cells())?;
        let is_rock: Vec<_> = smoothed.iter().map(|&cell| terrain.count_around(cell, WALL) > 4).collect();
        for (&cell, is_rock) in smoothed.iter().zip(is_rock) {
            terrain.cells[cell] = if is_rock { WALL } else { FLOOR };
        }
    }
    Side::ALL.into_iter().for_each(|side| roughen(&mut terrain, &smoothed, side, random));
    Ok(terrain)
}

/// Smoothing leaves some long, flat faces of rock. This puts a bump on each that lies on `side` of the `cells`.
fn roughen(terrain: &mut Terrain, cells: &[usize], side: Side, random: &mut Random) {
    let size = terrain.size;
    let [along, _] = flanks(side);
    for &first in cells {
        let is_at_face = |&cell: &usize| terrain.is_walkable(cell) && !terrain.is_walkable(size.beside(cell, side));
        let face: Vec<_> = line(size, first, along).take_while(is_at_face).take(MAX_FLAT_FACE + 1).collect();
        if face.len() > MAX_FLAT_FACE {
            let bump = face.into_iter().skip(2 + random.index(3)).take(2 + random.index(3));
            bump.for_each(|cell| terrain.cells[cell] = WALL);
        }
    }
}

/// How far each inner cell is from the lining, or from a border and its ridge. It is negative in their rock.
fn clearances(size: Size, segments: &Segments, random: &mut Random) -> Vec<f64> {
    let segment_of = &segments.segment_of;
    let is_on_border = |&cell: &usize| size.around(cell).any(|next| segment_of[next] != segment_of[cell]);
    let border_distances = distances(size, inner_cells(size).filter(is_on_border).collect(), |_| true);
    let lining = noise(size, LINING_WAVELENGTH, random);
    let crags = noise(size, CRAG_WAVELENGTH, random);
    let ridges = noise(size, RIDGE_WAVELENGTH, random);
    let max_lining = (size.width.min(size.height) as f64 / SIDE_PER_LINING_DEPTH).min(MAX_LINING_DEPTH);
    let clearance = |cell: usize| {
        let from_lining =
            edge_distance(size, cell) as f64 - max_lining * (0.5 + 0.7 * lining[cell]) - CRAG_DEPTH * crags[cell];
        let ridge = MAX_RIDGE_DEPTH * (ridges[cell] + RIDGE_BIAS).max(0.0);
        border_distances[cell].map_or(from_lining, |distance| from_lining.min(distance as f64 - ridge))
    };
    inner_cells(size).map(clearance).collect()
}
