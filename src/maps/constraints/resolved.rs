//! A job's constraints once they are checked: by symbol, and by the map's own cells.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::mirror::MirrorRule;
use super::network::NetworkRule;
use crate::level::CellSets;
use crate::wfc::Heuristic;

#[derive(Default)]
pub struct MapConstraints {
    /// For each symbol. 0 keeps it out.
    pub weights: Vec<f64>,
    pub pins: CellSets,
    /// The fields that pinned each cell. One that is not listed has only a pin from `cells`.
    pub pin_fields: BTreeMap<usize, Vec<&'static str>>,
    pub counts: Vec<(Vec<u64>, RangeInclusive<usize>)>,
    pub connected: Option<NetworkRule>,
    pub paths: Option<NetworkRule>,
    /// One for each axis that is mirrored.
    pub mirrors: Vec<MirrorRule>,
    /// A set of symbols, and the most of them in a straight line.
    pub max_runs: Vec<(Vec<u64>, usize)>,
    /// A set of symbols, and the fewest steps between two of them.
    pub separations: Vec<(Vec<u64>, usize)>,
    pub heuristic: Heuristic,
    /// The last pattern fills the bottom row, and occurs nowhere else.
    pub ground: bool,
}

/// The kinds of constraint, in the order in which a failure is blamed on them. A search at one stage applies those
/// before it too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Rules,
    Weights,
    Ground,
    Pins,
    Mirror,
    MaxRun,
    Separation,
    Connected,
    Paths,
    Counts,
}

impl Stage {
    pub fn field(self) -> &'static str {
        match self {
            Self::Rules => "options",
            Self::Weights => "weights",
            Self::Ground => "options.ground",
            Self::Pins => "cells",
            Self::Mirror => "options.mirror",
            Self::MaxRun => "options.max_run",
            Self::Separation => "options.separation",
            Self::Connected => "options.connected",
            Self::Paths => "options.paths",
            Self::Counts => "options.counts",
        }
    }
}

impl MapConstraints {
    /// Keeps a cell to the `allowed` symbols, within any pin that it already has. An error about it will name `field`.
    pub fn pin_from(&mut self, field: &'static str, cell: usize, allowed: &[u64]) {
        let earlier = self.pins.contains_key(&cell).then_some(Stage::Pins.field());
        let fields = self.pin_fields.entry(cell).or_insert_with(|| earlier.into_iter().collect());
        fields.extend((!fields.contains(&field)).then_some(field));
        let pin = self.pins.entry(cell).or_insert_with(|| allowed.to_vec());
        pin.iter_mut().zip(allowed).for_each(|(word, allowed)| *word &= allowed);
    }

    /// The stages at which the job has a constraint, in order.
    pub(super) fn stages(&self) -> impl Iterator<Item = Stage> {
        let stages = [
            (Stage::Rules, true),
            (Stage::Weights, self.weights.contains(&0.0)),
            (Stage::Ground, self.ground),
            (Stage::Pins, !self.pins.is_empty()),
            (Stage::Mirror, !self.mirrors.is_empty()),
            (Stage::MaxRun, !self.max_runs.is_empty()),
            (Stage::Separation, !self.separations.is_empty()),
            (Stage::Connected, self.connected.is_some()),
            (Stage::Paths, self.paths.is_some()),
            (Stage::Counts, !self.counts.is_empty()),
        ];
        stages.into_iter().filter_map(|(stage, applies)| applies.then_some(stage))
    }

    /// The field of each constraint that relates cells which need not be neighbours.
    pub fn global_fields(&self) -> impl Iterator<Item = &'static str> {
        self.stages().filter(|&stage| stage > Stage::Pins).map(Stage::field)
    }
}
