//! Restates a job's constraints for the engine: symbols become patterns, and the map's cells become sites of the wave.

use std::collections::HashMap;
use std::rc::Rc;

use super::MapConstraints;
use super::resolved::Stage;
use super::wave_mirrors::WaveMirrors;
use super::wave_networks::WaveNetworks;
use crate::level::{Grid, Layout, Point, Result, Size};
use crate::maps::shared::compiled::Compiled;
use crate::wfc::constraints::{Count, MaxRun, Separation, Site, Sites};
use crate::wfc::{Search, Topology, Wave, bits};

/// A compiled model and a job's constraints, laid on a grid.
pub struct Problem<'a> {
    pub(super) compiled: &'a Compiled,
    pub(super) constraints: &'a MapConstraints,
    pub(super) layout: Layout,
    /// Of the wave's cells, and the first of its bottom row.
    pub(super) topology: Topology,
    bottom_row: usize,
    /// One for each cell of the map. `site_topology` says which touch, where the wave's does not.
    pub(super) sites: Vec<Site>,
    site_topology: Option<Topology>,
    pub(super) pins: Vec<Pin>,
    mirrors: Option<WaveMirrors>,
    networks: Option<WaveNetworks<'a>>,
}

pub(super) struct Pin {
    pub site: usize,
    /// What the site's cell may hold.
    pub patterns: Rc<[u64]>,
}

/// Which constraints a search applies.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub stage: Stage,
    pub has_pins: bool,
    /// Whether to add rules that make a network look better or quicker to find, but may refuse a valid map.
    pub has_preferences: bool,
}

impl<'a> Problem<'a> {
    /// Unless the map wraps round or is staggered, the wave stops short of its edges by the overhang of a pattern.
    pub fn new(compiled: &'a Compiled, constraints: &'a MapConstraints, layout: Layout) -> Result<Self> {
        let overhang = if layout.periodic || layout.grid != Grid::Square { 0 } else { compiled.side - 1 };
        let size = Size { width: layout.size.width - overhang, height: layout.size.height - overhang };
        let wave = Layout { size, ..layout };
        compiled.check_wave_size("size", wave.cells())?;
        let site = |cell| {
            let [x, y, z] = layout.position(cell).map(|part| part as usize);
            let corner = Point(x.min(size.width - 1), y.min(size.height - 1));
            Site { cell: z * size.cells() + size.cell(corner), view: (y - corner.1) * compiled.side + x - corner.0 }
        };
        let sites: Vec<_> = (0..layout.cells()).map(site).collect();
        let topology = wave.topology();
        let site_topology = (overhang > 0 && constraints.global_fields().next().is_some()).then(|| layout.topology());
        Ok(Self {
            compiled,
            constraints,
            layout,
            bottom_row: wave.cells() - size.width,
            pins: pins(compiled, constraints, &sites),
            mirrors: WaveMirrors::new(&constraints.mirrors, compiled, layout, &sites, &topology),
            networks: WaveNetworks::new(constraints, compiled, layout, site_topology.as_ref().unwrap_or(&topology)),
            topology,
            sites,
            site_topology,
        })
    }

    pub(super) fn site_topology(&self) -> &Topology {
        self.site_topology.as_ref().unwrap_or(&self.topology)
    }

    pub(super) fn search(&self, scope: Scope, by_symbol: &[f64]) -> Search<'_> {
        let constraints = self.constraints;
        let mut search = Search::new(&self.compiled.model, &self.topology, self.compiled.pattern_weights(by_symbol));
        search.set_heuristic(constraints.heuristic);
        self.restrict_cells(&mut search, scope);
        if let Some(mirrors) = self.mirrors.as_ref().filter(|_| scope.stage >= Stage::Mirror) {
            mirrors.add_to(&mut search, self);
        }
        let touching = self.site_topology();
        for (symbols, longest) in constraints.max_runs.iter().filter(|_| scope.stage >= Stage::MaxRun) {
            let axes = self.layout.grid.axes();
            search.constrain(|wave| MaxRun::new(self.sites_holding(wave, symbols), touching, axes, *longest));
        }
        for (symbols, distance) in constraints.separations.iter().filter(|_| scope.stage >= Stage::Separation) {
            self.keep_from_own_images(&mut search, symbols, *distance);
            search.constrain(|wave| Separation::new(self.sites_holding(wave, symbols), touching, *distance));
        }
        self.networks.iter().for_each(|networks| networks.add_to(&mut search, self, scope));
        for (symbols, bounds) in constraints.counts.iter().filter(|_| scope.stage >= Stage::Counts) {
            search.constrain(|wave| {
                let sites = self.sites_holding(wave, symbols);
                Count::new(wave, sites, bounds.clone())
            });
        }
        search
    }

    /// Applies the constraints on single cells: weights of 0, the ground, and pins.
    fn restrict_cells(&self, search: &mut Search<'_>, scope: Scope) {
        let compiled = self.compiled;
        let constraints = self.constraints;
        let patterns = compiled.model.patterns();
        let has_zero_weight = |&symbol: &u16| constraints.weights[usize::from(symbol)] == 0.0;
        let is_unwanted = |&pattern: &usize| {
            scope.stage >= Stage::Weights && compiled.symbols_of(pattern).iter().any(has_zero_weight)
        };
        let unwanted = bits::set_of(patterns, (0..patterns).filter(is_unwanted));
        let ground = bits::set_of(patterns, [patterns - 1]);
        let has_ground = constraints.ground && scope.stage >= Stage::Ground;
        for cell in 0..self.topology.cells() {
            search.deny(cell, &unwanted);
            if has_ground && cell >= self.bottom_row {
                search.allow(cell, &ground);
            } else if has_ground {
                search.deny(cell, &ground);
            }
        }
        for pin in self.pins.iter().filter(|_| scope.has_pins && scope.stage >= Stage::Pins) {
            search.allow(self.sites[pin.site].cell, &pin.patterns);
        }
    }

    /// Denies `symbols` wherever a mirror would put another of them nearer than `distance`.
    fn keep_from_own_images(&self, search: &mut Search<'_>, symbols: &[u64], distance: usize) {
        for mirror in &self.constraints.mirrors {
            let has_image_in_set =
                |&symbol: &usize| mirror.images[symbol].is_some_and(|image| bits::contains(symbols, image));
            let denied = self
                .patterns_by_view(&bits::set_of(mirror.images.len(), bits::members(symbols).filter(has_image_in_set)));
            for (cell, site) in self.sites.iter().enumerate() {
                let image = self.layout.mirrored(cell, mirror.axis).filter(|&image| image != cell);
                if image.is_some_and(|image| self.layout.distance(cell, image) < distance) {
                    search.deny(site.cell, &denied[site.view]);
                }
            }
        }
    }

    fn patterns_by_view(&self, symbols: &[u64]) -> Vec<Vec<u64>> {
        (0..self.compiled.views()).map(|view| self.compiled.showing(symbols, view)).collect()
    }

    /// Tracks which of the map's cells hold one of `symbols`.
    pub(super) fn sites_holding(&self, wave: &mut Wave, symbols: &[u64]) -> Sites {
        Sites::new(wave, self.sites.clone(), self.patterns_by_view(symbols))
    }
}

/// Pins that are alike share their set of patterns.
fn pins(compiled: &Compiled, constraints: &MapConstraints, sites: &[Site]) -> Vec<Pin> {
    let mut sets = HashMap::<_, Rc<[u64]>>::new();
    let mut pins = Vec::new();
    for (&site, symbols) in &constraints.pins {
        let view = sites[site].view;
        let patterns = sets.entry((symbols, view)).or_insert_with(|| compiled.showing(symbols, view).into());
        pins.push(Pin { site, patterns: Rc::clone(patterns) });
    }
    pins
}
