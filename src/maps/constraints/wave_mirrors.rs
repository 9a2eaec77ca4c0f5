//! A job's mirrors, restated for the wave's cells and patterns.

use std::collections::HashMap;

use super::Problem;
use super::mirror::MirrorRule;
use crate::level::{Grid, Layout, MirrorAxis};
use crate::maps::shared::compiled::Compiled;
use crate::wfc::constraints::{Mirror, Reflection, Site};
use crate::wfc::{Search, Topology, bits};

pub(super) struct WaveMirrors {
    reflections: Vec<Reflection>,
    /// The wave's topology, with each cell also next to its images.
    patch_topology: Topology,
}

impl WaveMirrors {
    /// `None` if there are no rules.
    pub fn new(
        rules: &[MirrorRule],
        compiled: &Compiled,
        layout: Layout,
        sites: &[Site],
        wave: &Topology,
    ) -> Option<Self> {
        let reflections: Vec<_> =
            rules.iter().map(|rule| rule.reflection(compiled, layout, sites, wave.cells())).collect();
        (!rules.is_empty()).then(|| Self { patch_topology: with_mirror_edges(wave, &reflections), reflections })
    }

    pub fn add_to<'s>(&'s self, search: &mut Search<'s>, problem: &Problem<'_>) {
        let model = &problem.compiled.model;
        let those = |is_kept: &dyn Fn(usize) -> bool| {
            bits::set_of(model.patterns(), (0..model.patterns()).filter(|&pattern| is_kept(pattern)))
        };
        for reflection in &self.reflections {
            // Propagation would miss that a pattern on the mirror must be its own image, and one beside it fit its own.
            let symmetric = those(&|pattern| reflection.matches(pattern, pattern));
            let fits_image = |pattern: usize, direction: usize| {
                reflection.class_of.is_some()
                    || reflection.class_images[pattern].is_some_and(|image| model.fits(pattern, direction, image))
            };
            let fitting: Vec<_> =
                (0..problem.layout.grid.directions()).map(|to| those(&|pattern| fits_image(pattern, to))).collect();
            for (cell, &image) in reflection.cell_images.iter().enumerate() {
                if image == Some(cell) {
                    search.allow(cell, &symmetric);
                }
                for next in problem.topology.neighbours(cell).iter().filter(|next| Some(next.cell()) == image) {
                    search.allow(cell, &fitting[next.direction()]);
                }
            }
            search.constrain(|_| Mirror::new(reflection));
        }
        search.set_patch_topology(&self.patch_topology);
    }
}

/// A patch that is erased on one side of a mirror alone would be filled in again from the other.
fn with_mirror_edges(topology: &Topology, reflections: &[Reflection]) -> Topology {
    let pairs = reflections.iter().flat_map(|reflection| reflection.cell_images.iter().enumerate());
    let mirror_edges = pairs.filter_map(|(cell, image)| image.filter(|&image| image > cell).map(|image| (cell, image)));
    let edges: Vec<_> = topology.edges().map(|(from, to, _)| (from, to)).chain(mirror_edges).collect();
    Topology::graph(topology.cells(), &edges)
}

impl MirrorRule {
    /// The same mirror for a wave of `cells`, in which `sites` place the map's cells.
    fn reflection(&self, compiled: &Compiled, layout: Layout, sites: &[Site], cells: usize) -> Reflection {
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
}
