//! Restates a job's constraints for the engine: symbols become patterns, and the map's cells become sites of the wave.

use std::collections::HashMap;
use std::rc::Rc;
use std::slice;

use super::MapConstraints;
use super::mirror::{Place, fixed_places};
use super::network::NetworkRule;
use super::resolved::Stage;
use crate::level::{Error, Grid, Layout, Point, Result, Size};
use crate::maps::shared::compiled::Compiled;
use crate::wfc::constraints::{
    Count, JoiningSides, MaxRun, Mirror, Network, NetworkGraph, NetworkRules, Reflection, Separation, Site, Sites,
};
use crate::wfc::{Search, Topology, Wave, Weights, bits};

/// The wave's memory, and the trail's, follow this product.
const MAX_CELLS_TIMES_PATTERNS: usize = 20_000_000;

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
    reflections: Vec<Reflection>,
    /// The wave's topology, with each cell also next to its mirror images.
    patch_topology: Option<Topology>,
    networks: Vec<(Stage, &'a NetworkRule, Option<JoiningSides>)>,
    graph: Option<NetworkGraph>,
    tree_crossings: Vec<TreeCrossing>,
}

pub(super) struct Pin {
    pub site: usize,
    /// What the site's cell may hold.
    pub patterns: Rc<[u64]>,
}

/// The places on a mirror, or on both. Those that a mirrored tree uses are one stretch: two would close a loop.
struct TreeCrossing {
    places: Vec<Place>,
    graph: NetworkGraph,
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
        check_wave_size(wave.cells(), compiled)?;
        let site = |cell| {
            let [x, y, z] = layout.position(cell).map(|part| part as usize);
            let corner = Point(x.min(size.width - 1), y.min(size.height - 1));
            Site { cell: z * size.cells() + size.cell(corner), view: (y - corner.1) * compiled.side + x - corner.0 }
        };
        let sites: Vec<_> = (0..layout.cells()).map(site).collect();
        let topology = wave.topology();
        let mirrors = constraints.mirrors.iter();
        let reflections: Vec<_> = mirrors.map(|rule| rule.reflection(compiled, layout, &sites, wave.cells())).collect();
        let site_topology = (overhang > 0 && constraints.global_fields().next().is_some()).then(|| layout.topology());
        let networks = networks(compiled, constraints);
        let clockwise = &layout.grid.socket_directions()[..layout.grid.turns()];
        let graph = || NetworkGraph::new(site_topology.as_ref().unwrap_or(&topology), clockwise);
        Ok(Self {
            compiled,
            constraints,
            layout,
            bottom_row: wave.cells() - size.width,
            pins: pins(compiled, constraints, &sites),
            patch_topology: (!reflections.is_empty()).then(|| with_mirror_edges(&topology, &reflections)),
            graph: (!networks.is_empty()).then(graph),
            tree_crossings: tree_crossings(constraints, layout),
            topology,
            sites,
            site_topology,
            reflections,
            networks,
        })
    }

    pub(super) fn site_topology(&self) -> &Topology {
        self.site_topology.as_ref().unwrap_or(&self.topology)
    }

    /// A pattern's weight is its frequency, times the fourth root of each of its symbols' weights.
    fn pattern_weights(&self, by_symbol: &[f64]) -> Weights {
        let factors: Vec<_> = by_symbol
            .iter()
            .map(|&weight| if self.compiled.side == 1 { weight } else { weight.sqrt().sqrt() })
            .collect();
        let patterns = self.compiled.symbols.chunks(self.compiled.views()).zip(&self.compiled.frequencies);
        let weight = |(symbols, &frequency): (&[u16], &f64)| {
            symbols.iter().fold(frequency, |weight, &symbol| weight * factors[usize::from(symbol)])
        };
        let weights: Vec<_> = patterns.map(weight).collect();
        Weights::new(&weights)
    }

    pub(super) fn search(&self, scope: Scope, by_symbol: &[f64]) -> Search<'_> {
        let constraints = self.constraints;
        let mut search = Search::new(&self.compiled.model, &self.topology, self.pattern_weights(by_symbol));
        search.set_heuristic(constraints.heuristic);
        self.restrict_cells(&mut search, scope);
        if scope.stage >= Stage::Mirror {
            self.add_mirrors(&mut search);
        }
        let touching = self.site_topology();
        for (symbols, longest) in constraints.max_runs.iter().filter(|_| scope.stage >= Stage::MaxRun) {
            let axes = self.layout.grid.axes();
            search.constrain(|wave| MaxRun::new(self.sites_holding(wave, symbols), touching, axes, *longest));
        }
        for (symbols, distance) in constraints.separations.iter().filter(|_| scope.stage >= Stage::Separation) {
            search.constrain(|wave| Separation::new(self.sites_holding(wave, symbols), touching, *distance));
        }
        self.add_networks(&mut search, scope);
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

    fn add_mirrors<'s>(&'s self, search: &mut Search<'s>) {
        let model = &self.compiled.model;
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
                (0..self.layout.grid.directions()).map(|to| those(&|pattern| fits_image(pattern, to))).collect();
            for (cell, &image) in reflection.cell_images.iter().enumerate() {
                if image == Some(cell) {
                    search.allow(cell, &symmetric);
                }
                for next in self.topology.neighbours(cell).iter().filter(|next| Some(next.cell()) == image) {
                    search.allow(cell, &fitting[next.direction()]);
                }
            }
            search.constrain(|_| Mirror::new(reflection));
        }
        self.patch_topology.iter().for_each(|topology| search.set_patch_topology(topology));
    }

    fn add_networks<'s>(&'s self, search: &mut Search<'s>, scope: Scope) {
        let Some(graph) = &self.graph else { return };
        for (_, rule, sides) in self.networks.iter().filter(|(stage, ..)| scope.stage >= *stage) {
            let rules = NetworkRules {
                sides: sides.as_ref(),
                forbids_loops: rule.forbids_loops,
                forbids_empty: rule.forbids_empty,
                spreads: scope.has_preferences,
            };
            search.constrain(|wave| {
                let sites = self.sites_holding(wave, &rule.members);
                Network::new(wave, sites, graph, rules)
            });
            for crossing in self.tree_crossings.iter().filter(|_| rule.forbids_loops && scope.has_preferences) {
                // Only tiles have sockets, so the symbols are the patterns, and the map's cells are the wave's.
                let sets = rule.sides.iter().flatten().chain([&rule.members]).cloned().collect();
                let whole = self.layout.grid.directions();
                let site = |place: &Place| Site { cell: place.cell, view: place.direction.unwrap_or(whole) };
                search.constrain(|wave| {
                    let sites = Sites::new(wave, crossing.places.iter().map(site).collect(), sets);
                    Network::new(wave, sites, &crossing.graph, NetworkRules { spreads: false, ..rules })
                });
            }
        }
    }

    /// Tracks which of the map's cells hold one of `symbols`.
    fn sites_holding(&self, wave: &mut Wave, symbols: &[u64]) -> Sites {
        let patterns_by_view = (0..self.compiled.views()).map(|view| self.compiled.showing(symbols, view)).collect();
        Sites::new(wave, self.sites.clone(), patterns_by_view)
    }
}

fn check_wave_size(cells: usize, compiled: &Compiled) -> Result<()> {
    let patterns = compiled.model.patterns();
    if cells * patterns <= MAX_CELLS_TIMES_PATTERNS {
        return Ok(());
    }
    let detail = format!(
        "{cells} cells times {patterns} patterns is over {MAX_CELLS_TIMES_PATTERNS}; make the map smaller, or the rules simpler"
    );
    Err(Error::invalid("size", detail))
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

fn networks<'a>(
    compiled: &Compiled,
    constraints: &'a MapConstraints,
) -> Vec<(Stage, &'a NetworkRule, Option<JoiningSides>)> {
    let sides = |rule: &NetworkRule| rule.sides.clone().map(|sides| JoiningSides::new(&compiled.model, sides));
    let rules = [(Stage::Connected, &constraints.connected), (Stage::Paths, &constraints.paths)];
    rules.into_iter().filter_map(|(stage, rule)| rule.as_ref().map(|rule| (stage, rule, sides(rule)))).collect()
}

/// A patch that is erased on one side of a mirror alone would be filled in again from the other.
fn with_mirror_edges(topology: &Topology, reflections: &[Reflection]) -> Topology {
    let pairs = reflections.iter().flat_map(|reflection| reflection.cell_images.iter().enumerate());
    let mirror_edges = pairs.filter_map(|(cell, image)| image.filter(|&image| image > cell).map(|image| (cell, image)));
    let edges: Vec<_> = topology.edges().map(|(from, to, _)| (from, to)).chain(mirror_edges).collect();
    Topology::graph(topology.cells(), &edges)
}

fn tree_crossings(constraints: &MapConstraints, layout: Layout) -> Vec<TreeCrossing> {
    let mirrors = constraints.mirrors.as_slice();
    let is_tree = constraints.paths.as_ref().is_some_and(|paths| paths.forbids_loops);
    let groups = mirrors.iter().map(slice::from_ref).chain((mirrors.len() > 1).then_some(mirrors));
    let crossing = |mirrors| {
        let places = fixed_places(mirrors, layout);
        let whole_cell = |cell| {
            let index = places.binary_search_by_key(&cell, |place| place.cell).ok()?;
            places[index].direction.is_none().then_some(index)
        };
        let steps = places.iter().flat_map(|place| (0..layout.grid.axes()).map(|axis| (place.cell, axis)));
        let edge = |(cell, axis)| Some((whole_cell(cell)?, whole_cell(layout.step(cell, 2 * axis)?)?, axis));
        let edges: Vec<_> = steps.filter_map(edge).collect();
        let graph = NetworkGraph::new(&Topology::along_axes(places.len(), edges.iter().copied()), &[]);
        TreeCrossing { places, graph }
    };
    groups.filter(|_| is_tree).map(crossing).collect()
}
