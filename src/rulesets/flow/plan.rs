//! Checks a Flow job.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::tiles::TileSet;
use crate::level::{Code, Error, Holes, Job, Result, Size, within};

pub const SIDES: RangeInclusive<usize> = 3..=256;
pub const DEFAULT_SIDE: usize = 9;
const SHORTEST_FLOW: usize = 3;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = FlowOptions)]
pub struct Options {
    pub holes: Holes,
    /// The fewest flows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub min_flows: Option<usize>,
    /// The most flows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub max_flows: Option<usize>,
    /// The fewest cells in a flow, both ends included.
    #[schema(minimum = 3, default = 3)]
    pub min_length: Option<usize>,
}

pub struct Plan {
    pub size: Size,
    /// One for each pattern. 0 keeps it out.
    pub weights: Vec<f64>,
    /// The patterns allowed in each cell that has a rule.
    pub cells: BTreeMap<usize, Vec<u64>>,
    pub holes: Holes,
    /// `None` when any number will do.
    pub flows: Option<RangeInclusive<usize>>,
    pub min_length: usize,
}

impl Plan {
    pub fn new(tiles: &TileSet, job: &mut Job<Options>) -> Result<Self> {
        if *job.unique.get_or_insert(false) {
            return Err(Error::invalid("unique", "Flow levels are not yet proved unique; set `unique` to false"));
        }
        if job.difficulty.is_some() {
            return Err(Error::invalid("difficulty", "only a unique level has a grade; leave `difficulty` out"));
        }
        let size = job.size.get_or_insert(Size::square(DEFAULT_SIDE)).within("size", SIDES)?;
        let mut weights = tiles.names.resolve_weights(&mut job.weights)?;
        weights.push(0.0);
        let cells = tiles.names.resolve_cells(&mut job.cells, size)?;
        let options = &mut job.options;
        options.holes.resolve(size)?;
        if let Holes::Points(holes) = &options.holes
            && let Some(hole) = holes.iter().find(|&&hole| cells.contains_key(&size.cell(hole)))
        {
            return Err(Error::invalid(
                "cells",
                format!("{hole} is a hole, so it holds no tile; drop the rule or the hole"),
            ));
        }
        let open_cells = size.cells() - options.holes.count();
        let min_length = *options.min_length.get_or_insert(SHORTEST_FLOW);
        within("options.min_length", min_length, SHORTEST_FLOW..=open_cells)?;
        // A bridge lengthens two flows.
        let room = if tiles.bridges == 0 { open_cells } else { 2 * open_cells };
        let flows = flow_bounds(options, size, room / min_length)?;
        Ok(Self { size, weights, cells, holes: options.holes.clone(), flows, min_length })
    }
}

fn flow_bounds(options: &Options, size: Size, most_that_fit: usize) -> Result<Option<RangeInclusive<usize>>> {
    if options.min_flows.is_none() && options.max_flows.is_none() {
        return Ok(None);
    }
    let most = within("options.max_flows", options.max_flows.unwrap_or(size.cells()), 1..=size.cells())?;
    let least = within("options.min_flows", options.min_flows.unwrap_or(1), 1..=most)?;
    if least > most_that_fit {
        let detail =
            format!("at most {most_that_fit} flows fit this board; lower `min_flows` or `min_length`, or raise `size`");
        return Err(Error::new(Code::Unsatisfiable, detail).at("options.min_flows"));
    }
    Ok(Some(least..=most))
}
