//! Puts each segment's buildings on the caverns' floor, or cuts its rooms and corridors into the rock.

use super::Plan;
use super::board::{FLOOR, INSIDE, WALL};
use super::fill::fill;
use super::segments::Segments;
use super::terrain::{Terrain, block, edge_distance};
use crate::level::Result;
use crate::wfc::{Budget, Random};

pub fn build(
    plan: &Plan,
    segments: &Segments,
    terrain: &mut Terrain,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<()> {
    let size = plan.size;
    for (segment, cells) in segments.list.iter().zip(&segments.cells) {
        let style = &plan.styles[segment.style];
        let Some(ground) = style.ground else { continue };
        // A cell of ground stays all round: a street round a house, and a wall round a room in the rock.
        let is_clear = |&cell: &usize| edge_distance(size, cell) > 0 && terrain.count_around(cell, ground) == 9;
        let area: Vec<_> = cells.iter().copied().filter(is_clear).collect();
        for (&cell, kind) in area.iter().zip(fill(size, &area, style, random, budget)?) {
            // A fill that could not be pinned has buildings that the area's outline cuts open.
            let is_on_outline = || block(size, cell).iter().any(|near| area.binary_search(near).is_err());
            let is_exposed = kind == INSIDE && ground == FLOOR && is_on_outline();
            terrain.cells[cell] = if is_exposed { WALL } else { kind };
            terrain.is_built[cell] = kind != ground;
        }
    }
    Ok(())
}
