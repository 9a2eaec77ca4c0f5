//! `options.mirror`: what a mirror does to symbols, to patterns and to counts, and where a mirrored tree crosses it.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::{Grid, Layout, MirrorAxis};
use crate::maps::shared::Symbols;
use crate::maps::shared::compiled::Compiled;
use crate::wfc::bits;
use crate::wfc::constraints::{Reflection, Site};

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
    /// The same mirror for a wave of `cells`, in which `sites` place the map's cells.
    pub(super) fn reflection(&self, compiled: &Compiled, layout: Layout, sites: &[Site], cells: usize) -> Reflection {
        // A window on a staggered grid is a rhombus, whose image is no window. There, only its first symbol is matched.
        let matches_patterns = layout.grid == Grid::Square || compiled.side == 1;
        let reach = if matches_patterns { compiled.side as i64 - 1 } else { 0 };
        let mut cell_images = vec![None; cells];
        for (corner, site) in sites.iter().enumerate().filter(|(_, site)| site.view == 0) {
            // The image of a window begins at the image of its far side.
            let mut far_side = layout.position(corner);
            far_side[self.axis as usize] += reach;
            let image = layout.cell_at(far_side).and_then(|far_side| layout.mirrored(far_side, self.axis));
            cell_images[site.cell] = image.map(|image| sites[image].cell);
        }
        if matches_patterns {
            return Reflection { cell_images, class_of: None, class_images: self.pattern_images(compiled) };
        }
        let first_symbols = compiled.symbols.iter().step_by(compiled.views()).map(|&symbol| symbol.into());
        Reflection { cell_images, class_of: Some(first_symbols.collect()), class_images: self.images.clone() }
    }

    fn pattern_images(&self, compiled: &Compiled) -> Vec<Option<usize>> {
        let side = compiled.side;
        let patterns = || compiled.symbols.chunks(compiled.views());
        let numbers: HashMap<_, _> = patterns().zip(0..).collect();
        let source = |view: usize| match self.axis {
            MirrorAxis::X => view / side * side + side - 1 - view % side,
            MirrorAxis::Y => (side - 1 - view / side) * side + view % side,
        };
        let image = |pattern: &[u16]| {
            let symbol = |view| self.images[usize::from(pattern[source(view)])].map(|symbol| symbol as u16);
            let mirrored: Vec<_> = (0..pattern.len()).map(symbol).collect::<Option<_>>()?;
            numbers.get(mirrored.as_slice()).copied()
        };
        patterns().map(image).collect()
    }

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
