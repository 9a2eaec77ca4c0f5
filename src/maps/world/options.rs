//! Refuses the parts of a job that have no meaning in a world. Each is about a whole map, its edges or one place in it.

use super::{Chunk, FIELD};
use crate::level::{Error, Job, Layout, Result, within};
use crate::maps::constraints::ConstraintOptions;
use crate::maps::shared::MapOptions;

/// The largest integer that every JSON parser holds exactly.
const FURTHEST: i64 = (1 << 53) - 1;
/// Of `max_run` and `separation`. A block's rim is as thick as they reach.
const MAX_REACH: usize = 16;

pub fn check(chunk: Chunk, job: &mut Job<impl MapOptions>, layout: Layout) -> Result<()> {
    for (index, number) in [chunk.0, chunk.1].into_iter().enumerate() {
        within(&format!("{FIELD}[{index}]"), number, -FURTHEST..=FURTHEST)?;
    }
    if let Some((field, reason)) = first_meaningless(job, layout) {
        let name = field.trim_start_matches("options.");
        return Err(Error::invalid(field, format!("an endless world {reason}; leave out `{name}` or `chunk`")));
    }
    check_reach(&job.options.constraints())?;
    check_stagger(layout)
}

/// Its field, and the reason.
fn first_meaningless(job: &mut Job<impl MapOptions>, layout: Layout) -> Option<(&'static str, &'static str)> {
    const NO_EDGES: &str = "has no edges";
    const NO_PINS: &str = "takes no pins, since the chunks next to them would not know of them";
    const NO_WHOLE: &str = "cannot be joined up as a whole, since each chunk is made alone";
    let has_fixed = job.options.fixed().is_some();
    // Every field is named, so that a new option cannot be passed over in silence.
    let ConstraintOptions { border, connected, counts, paths, mirror, heuristic: _, max_run: _, separation: _ } =
        job.options.constraints();
    let has_edges = border.is_some_and(|border| {
        [&border.all, &border.top, &border.bottom, &border.left, &border.right].iter().any(|tiles| !tiles.is_empty())
    });
    let parts = [
        (layout.periodic, "options.periodic", "does not wrap round"),
        (job.options.ground(), "options.ground", "has no bottom row"),
        (has_edges, "options.border", NO_EDGES),
        (!job.cells.is_empty(), "cells", NO_PINS),
        (has_fixed, "options.fixed", NO_PINS),
        (!connected.is_empty(), "options.connected", NO_WHOLE),
        (paths.is_some(), "options.paths", NO_WHOLE),
        (mirror.is_some(), "options.mirror", "has no middle to mirror in"),
        (
            !counts.is_empty(),
            "options.counts",
            "has no total to count, though `weights` make a tile more or less common",
        ),
    ];
    parts.into_iter().find(|&(is_given, ..)| is_given).map(|(_, field, reason)| (field, reason))
}

fn check_reach(options: &ConstraintOptions<'_>) -> Result<()> {
    for (list, entries) in [("max_run", options.max_run), ("separation", options.separation)] {
        if let Some((name, _)) = entries.iter().find(|&(_, &reach)| reach > MAX_REACH) {
            let detail =
                format!("in an endless world, `{list}` is at most {MAX_REACH}; lower it, or leave `chunk` out");
            return Err(Error::invalid(format!("options.{list}.{name}"), detail));
        }
    }
    Ok(())
}

/// Every chunk's board has the same stagger, so its first line must follow the last one of the chunk before.
fn check_stagger(layout: Layout) -> Result<()> {
    let Some((side, lines)) = layout.odd_staggered_side() else { return Ok(()) };
    let cells = layout.grid.cells_name();
    Err(Error::invalid("size", format!("chunks of {cells} join only if the {side} is even; make it {}", lines + 1)))
}
