//! A job's `connected` and `paths`, restated for the engine.
//!
//! Only tiles have sockets. So wherever sides matter, the symbols are the patterns and the map's cells are the wave's.

use std::slice;

use super::mirror::{Place, fixed_places};
use super::network::NetworkRule;
use super::problem::Scope;
use super::resolved::Stage;
use super::{MapConstraints, Problem};
use crate::level::Layout;
use crate::maps::shared::compiled::Compiled;
use crate::wfc::constraints::{JoiningSides, Network, NetworkGraph, NetworkRules, Site, Sites};
use crate::wfc::{Search, Topology};

pub(super) struct WaveNetworks<'a> {
    networks: Vec<WaveNetwork<'a>>,
    graph: NetworkGraph,
    tree_crossings: Vec<TreeCrossing>,
}

struct WaveNetwork<'a> {
    stage: Stage,
    rule: &'a NetworkRule,
    sides: Option<JoiningSides>,
}

/// The places on a mirror, or on both. Those that a mirrored tree uses are one stretch, since two would close a loop.
/// Saying so keeps the search from finding it out only when the two meet, far away.
struct TreeCrossing {
    places: Vec<Place>,
    graph: NetworkGraph,
}

impl<'a> WaveNetworks<'a> {
    /// `None` if the job asks for no network. `touching` is of the map's own cells.
    pub fn new(
        constraints: &'a MapConstraints,
        compiled: &Compiled,
        layout: Layout,
        touching: &Topology,
    ) -> Option<Self> {
        let network = |(stage, rule): (Stage, &'a Option<NetworkRule>)| {
            let rule = rule.as_ref()?;
            let sides = rule.sides.clone().map(|sides| JoiningSides::new(&compiled.model, sides));
            Some(WaveNetwork { stage, rule, sides })
        };
        let rules = [(Stage::Connected, &constraints.connected), (Stage::Paths, &constraints.paths)];
        let networks: Vec<_> = rules.into_iter().filter_map(network).collect();
        let clockwise = &layout.grid.socket_directions()[..layout.grid.turns()];
        (!networks.is_empty()).then(|| Self {
            networks,
            graph: NetworkGraph::new(touching, clockwise),
            tree_crossings: tree_crossings(constraints, layout),
        })
    }

    pub fn add_to<'s>(&'s self, search: &mut Search<'s>, problem: &Problem<'_>, scope: Scope) {
        for WaveNetwork { rule, sides, .. } in self.networks.iter().filter(|network| scope.stage >= network.stage) {
            let rules = NetworkRules {
                sides: sides.as_ref(),
                forbids_loops: rule.forbids_loops,
                forbids_empty: rule.forbids_empty || scope.has_preferences,
                spreads: scope.has_preferences,
            };
            search.constrain(|wave| {
                let sites = problem.sites_holding(wave, &rule.members);
                Network::new(wave, sites, &self.graph, rules)
            });
            // A preference, because a staggered grid has cells with no image, through which two stretches could meet.
            for crossing in self.tree_crossings.iter().filter(|_| rule.forbids_loops && scope.has_preferences) {
                let sets = rule.sides.iter().flatten().chain([&rule.members]).cloned().collect();
                let whole_cell = problem.layout.grid.directions();
                let site = |place: &Place| Site { cell: place.cell, view: place.direction.unwrap_or(whole_cell) };
                search.constrain(|wave| {
                    let sites = Sites::new(wave, crossing.places.iter().map(site).collect(), sets);
                    Network::new(wave, sites, &crossing.graph, NetworkRules { spreads: false, ..rules })
                });
            }
        }
    }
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
