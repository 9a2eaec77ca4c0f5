//! `options.mirror`: what a mirror does to symbols and to counts, and the places that it leaves where they are.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::{Layout, MirrorAxis};
use crate::maps::shared::Symbols;
use crate::wfc::bits;

/// With `x`, each row reads the same backwards, with its tiles mirrored. With `y`, each column does.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = MapMirror)]
pub enum MirrorOption {
    X,
    Y,
    Both,
}

pub struct MirrorRule {
    pub axis: MirrorAxis,
    /// Each symbol's image, if it has one.
    pub images: Vec<Option<usize>>,
}

impl MirrorOption {
    pub(super) fn rules(self, symbols: &Symbols) -> Vec<MirrorRule> {
        let axes: &[_] = match self {
            Self::X => &[MirrorAxis::X],
            Self::Y => &[MirrorAxis::Y],
            Self::Both => &[MirrorAxis::X, MirrorAxis::Y],
        };
        let images = |axis| (0..symbols.count()).map(|symbol| symbols.mirrored(symbol, axis)).collect();
        axes.iter().map(|&axis| MirrorRule { axis, images: images(axis) }).collect()
    }
}

impl MirrorRule {
    /// Whether a set of symbols always stands in pairs: it holds its own images, and none can lie on the mirror.
    pub(super) fn doubles(&self, set: &[u64], layout: Layout) -> bool {
        let is_closed =
            bits::members(set).filter_map(|symbol| self.images[symbol]).all(|image| bits::contains(set, image));
        let has_symmetric = bits::members(set).any(|symbol| self.images[symbol] == Some(symbol));
        let is_paired = |cell| layout.mirrored(cell, self.axis).is_some_and(|image| image != cell || !has_symmetric);
        is_closed && (0..layout.cells()).all(is_paired)
    }
}

/// A cell, or the edge that leaves it in one direction.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub cell: usize,
    pub direction: Option<usize>,
}

/// The cells that all of `mirrors` leave in place, and the edges that they do with one of them reversing it.
pub(super) fn fixed_places(mirrors: &[MirrorRule], layout: Layout) -> Vec<Place> {
    let mut places = Vec::new();
    for cell in 0..layout.cells() {
        let images = || mirrors.iter().map(|mirror| layout.mirrored(cell, mirror.axis));
        let Some(moved) = images().find(|&image| image != Some(cell)) else {
            places.push(Place { cell, direction: None });
            continue;
        };
        if moved.is_some() && images().all(|image| image == moved || image == Some(cell)) {
            let forwards = (0..layout.grid.directions()).step_by(2).filter(|&to| layout.step(cell, to) == moved);
            places.extend(forwards.map(|direction| Place { cell, direction: Some(direction) }));
        }
    }
    places
}
