//! The last pass: small things on the floor. In a sample they would make WFC repeat it too closely.

use super::Plan;
use super::board::{DOOR, FLOOR, INSIDE, NO_DETAIL, WALL};
use super::noise::noise;
use super::segments::Segments;
use super::terrain::{Terrain, inner_cells};
use crate::wfc::Random;

const TREASURE: u8 = b'$';
const FURNITURE: u8 = b'=';
const URN: u8 = b'!';
const PLANTS: u8 = b'"';
const RUBBLE: u8 = b':';
const WATER: u8 = b'~';

const PATCH_WAVELENGTH: usize = 6;
/// A patch lies where the noise is above this, which is about a tenth of the floor.
const PATCH_LEVEL: f64 = 0.42;

/// What a style has on its floor.
struct Decor {
    /// Stands along the walls of a room.
    indoors: u8,
    /// Spreads in patches outside.
    patches: u8,
    /// Lies here and there at the foot of a wall outside.
    litter: u8,
}

fn decor_of(style: &str) -> Decor {
    match style {
        "village" => Decor { indoors: FURNITURE, patches: PLANTS, litter: NO_DETAIL },
        "crypt" => Decor { indoors: URN, patches: RUBBLE, litter: NO_DETAIL },
        "caves" => Decor { indoors: RUBBLE, patches: WATER, litter: RUBBLE },
        "ruins" => Decor { indoors: RUBBLE, patches: PLANTS, litter: RUBBLE },
        _ => Decor { indoors: FURNITURE, patches: PLANTS, litter: RUBBLE },
    }
}

pub fn scatter(plan: &Plan, segments: &Segments, terrain: &Terrain, random: &mut Random) -> Vec<u8> {
    let size = plan.size;
    let decor: Vec<_> = plan.styles.iter().map(|style| decor_of(&style.name)).collect();
    let mut details = vec![NO_DETAIL; size.cells()];
    let is_free = |cell: usize| matches!(terrain.cells[cell], FLOOR | INSIDE) && !terrain.is_beside(cell, DOOR);
    let levels = noise(size, PATCH_WAVELENGTH, random);
    let is_in_patch = |cell: usize| {
        levels[cell] > PATCH_LEVEL && terrain.cells[cell] == FLOOR && !terrain.is_built[cell] && is_free(cell)
    };
    // A patch is all of one thing, so that a pool does not turn to grass at a segment's border.
    for patch in size.regions(is_in_patch).into_iter().filter(|patch| patch.len() > 2) {
        let detail = decor[segments.style_at(patch[patch.len() / 2])].patches;
        patch.into_iter().for_each(|cell| details[cell] = detail);
    }
    for cell in inner_cells(size).filter(|&cell| is_free(cell)) {
        let decor = &decor[segments.style_at(cell)];
        let is_corner = terrain.exits(cell).count() == 2 && terrain.count_around(cell, WALL) == 5;
        let (detail, per_cent) = match terrain.cells[cell] {
            _ if details[cell] != NO_DETAIL || !terrain.is_beside(cell, WALL) => continue,
            INSIDE if is_corner && random.index(100) < 8 => (TREASURE, 100),
            INSIDE => (decor.indoors, if is_corner { 25 } else { 8 }),
            _ if is_corner && !terrain.is_doorway(cell) => (TREASURE, 4),
            _ => (decor.litter, if terrain.is_near_building(cell) { 8 } else { 2 }),
        };
        if random.index(100) < per_cent {
            details[cell] = detail;
        }
    }
    details
}
