//! Checks a Flow job.

use std::ops::RangeInclusive;

use crate::family::SizeRange;
use crate::level::{CellSets, Code, Difficulty, Error, Holes, Job, Result, Size, within};
use crate::puzzles::flow::options::Options;
use crate::puzzles::flow::tiles::TileSet;
use crate::wfc::bits;

pub const SIDES: RangeInclusive<usize> = 3..=256;
pub const DEFAULT_SIDE: usize = 9;
const SHORTEST_FLOW: usize = 3;

/// A checked Flow job, with its defaults filled in.
pub struct Plan {
    pub size: Size,
    /// One for each pattern. 0 keeps it out.
    pub weights: Vec<f64>,
    /// The patterns allowed in each cell that has a rule.
    pub cells: CellSets,
    pub holes: Holes,
    /// `None` when any number will do.
    pub flows: Option<RangeInclusive<usize>>,
    pub min_length: usize,
    pub min_bridges: usize,
    /// Whether `weights` differ from the ruleset's.
    pub has_own_weights: bool,
    pub unique: bool,
    pub difficulty: Option<Difficulty>,
}

impl Plan {
    pub fn new(tiles: &TileSet, job: &mut Job<Options>) -> Result<Self> {
        let unique = job.resolve_unique()?;
        let difficulty = job.difficulty;
        let size = job.size.get_or_insert(Size::square(DEFAULT_SIDE)).within("size", SIDES)?;
        let mut weights = tiles.names.resolve_weights(&mut job.weights)?;
        weights.push(0.0);
        let cells = tiles.names.resolve_cells(&mut job.cells, size)?;
        let options = &mut job.options;
        options.holes.resolve(size, &cells)?;
        if unique {
            SizeRange::check(|grade| sizes_for(grade, tiles.bridges != 0), difficulty, size, options.holes.count())?;
        }
        let open_cells = size.cells() - options.holes.count();
        // Flows of three cells solve themselves, so large boards above easy leave them out.
        let is_roomy =
            open_cells >= 49 && options.holes.count() == 0 && options.min_flows.is_none() && cells.is_empty();
        let usual_length = SHORTEST_FLOW + usize::from(is_roomy && difficulty > Some(Difficulty::Easy));
        let min_length =
            within("options.min_length", *options.min_length.get_or_insert(usual_length), SHORTEST_FLOW..=open_cells)?;
        let min_bridges = min_bridges(tiles, &weights, options, size)?;
        // A bridge lengthens two flows.
        let room = if tiles.bridges == 0 { open_cells } else { 2 * open_cells };
        let flows = flow_bounds(options, size, room / min_length)?;
        let has_own_weights = tiles.names.differ_from(&weights);
        Ok(Self {
            size,
            weights,
            cells,
            holes: options.holes.clone(),
            flows,
            min_length,
            min_bridges,
            has_own_weights,
            unique,
            difficulty,
        })
    }
}

/// Smaller boards have no levels of the grade, or too few to find one reliably.
pub fn sizes_for(grade: Option<Difficulty>, has_bridges: bool) -> SizeRange {
    let (min_side, min_cells) = match (grade, has_bridges) {
        (None | Some(Difficulty::Easy), _) => (4, 12),
        (Some(Difficulty::Medium), _) => (4, 16),
        (Some(Difficulty::Hard), _) => (4, 25),
        (Some(Difficulty::Expert), false) => (5, 25),
        (Some(Difficulty::Expert), true) => (7, 49),
    };
    SizeRange { min_side, max_side: 20, min_cells }
}

fn min_bridges(tiles: &TileSet, weights: &[f64], options: &mut Options, size: Size) -> Result<usize> {
    if tiles.bridges == 0 && options.min_bridges.take().unwrap_or(0) > 0 {
        return Err(Error::invalid("options.min_bridges", "this ruleset has no bridge tile; use `flow-bridges`"));
    }
    let Some(bridge) = bits::ones(tiles.bridges).next() else { return Ok(0) };
    let wanted = *options.min_bridges.get_or_insert(usize::from(weights[bridge] > 0.0));
    within("options.min_bridges", wanted, 0..=(size.width - 2) * (size.height - 2))
}

fn flow_bounds(options: &Options, size: Size, most_that_fit: usize) -> Result<Option<RangeInclusive<usize>>> {
    if options.min_flows.is_none() && options.max_flows.is_none() {
        return Ok(None);
    }
    let max = within("options.max_flows", options.max_flows.unwrap_or(size.cells()), 1..=size.cells())?;
    let min = within("options.min_flows", options.min_flows.unwrap_or(1), 1..=max)?;
    if min > most_that_fit {
        let detail =
            format!("at most {most_that_fit} flows fit this board; lower `min_flows` or `min_length`, or raise `size`");
        return Err(Error::new(Code::Unsatisfiable, detail).at("options.min_flows"));
    }
    Ok(Some(min..=max))
}
