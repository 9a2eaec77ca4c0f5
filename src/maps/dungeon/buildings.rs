//! Puts each segment's buildings on the caverns' floor, or cuts its rooms and corridors into the rock.

use super::board::{FLOOR, INSIDE, WALL};
use super::fill::Filler;
use super::segments::Segments;
use super::terrain::{Terrain, block, edge_distance};
use crate::level::Result;
use crate::wfc::{Budget, Random};

pub fn build(
    fillers: &[Filler<'_>],
    segments: &Segments,
    terrain: &mut Terrain,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<()> {
    let size = terrain.size;
    for (segment, cells) in segments.list.iter().zip(&segments.cells) {
        let filler = &fillers[segment.style];
        let Some(ground) = filler.style.ground else { continue };
        // A cell of ground stays all round: a street round a house, and a wall round a room in the rock.
        let is_clear = |&cell: &usize| edge_distance(size, cell) > 0 && terrain.count_around(cell, ground) == 9;
        let area: Vec<_> = cells.iter().copied().filter(is_clear).collect();
        for (&cell, kind) in area.iter().zip(filler.fill(size, &area, random, budget)?) {
            // A fill that could not be pinned has buildings that the area's outline cuts open.
            let is_on_outline = || block(size, cell).iter().any(|near| area.binary_search(near).is_err());
            let is_exposed = kind == INSIDE && ground == FLOOR && is_on_outline();
            terrain.cells[cell] = if is_exposed { WALL } else { kind };
            terrain.is_built[cell] = kind != ground;
        }
    }
    Ok(())
}

/// Whether a style with buildings has segments, but found no room in any of them.
pub fn is_style_missing(fillers: &[Filler<'_>], segments: &Segments, terrain: &Terrain) -> bool {
    let mut is_shown: Vec<_> = fillers.iter().map(|filler| filler.style.ground.is_none()).collect();
    for cell in (0..terrain.size.cells()).filter(|&cell| terrain.is_built[cell]) {
        is_shown[segments.style_at(cell)] = true;
    }
    segments.list.iter().any(|segment| !is_shown[segment.style])
}
