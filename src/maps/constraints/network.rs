//! `options.connected` and `options.paths`: which symbols belong to a network, and through which sides they join.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::{Error, Grid, Result};
use crate::maps::shared::Symbols;
use crate::wfc::bits;

/// The sides with these sockets make one network.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = MapPaths)]
pub struct Paths {
    pub sockets: Vec<String>,
    /// With `false`, the network is a tree.
    #[serde(default = "allows_loops")]
    #[schema(default = true)]
    pub loops: bool,
}

fn allows_loops() -> bool {
    true
}

/// The cells that hold a member make at most one network. Two neighbours are joined if both their facing sides join.
pub struct NetworkRule {
    pub members: Vec<u64>,
    /// By direction, the members whose side joins. `None` if every side of every member does.
    pub sides: Option<Vec<Vec<u64>>>,
    pub forbids_loops: bool,
    pub forbids_empty: bool,
}

impl NetworkRule {
    /// A member with no sockets joins on every side.
    pub(super) fn connected(members: Vec<u64>, symbols: &Symbols, grid: Grid) -> Self {
        let joining = distinctive_sockets(&members, symbols);
        let side = |direction: usize| {
            let joins =
                |&member: &usize| symbols.sockets.of(member).get(direction).is_none_or(|at| joining.contains(at));
            bits::set_of(symbols.count(), bits::members(&members).filter(joins))
        };
        let sides: Vec<_> = (0..grid.directions()).map(side).collect();
        let sides = sides.iter().any(|side| *side != members).then_some(sides);
        Self { members, sides, forbids_loops: false, forbids_empty: false }
    }

    pub(super) fn paths(paths: &Paths, symbols: &Symbols, grid: Grid) -> Result<Self> {
        const FIELD: &str = "options.paths.sockets";
        let sockets = &symbols.sockets;
        if sockets.is_empty() {
            let detail = "`paths` follows sockets, and these rules have none; name the tiles in `connected` instead";
            return Err(Error::invalid("options.paths", detail));
        }
        if paths.sockets.is_empty() {
            return Err(Error::invalid(FIELD, "`paths` has no sockets; list those that carry the path"));
        }
        let number = |name: &String| {
            sockets.number(name).ok_or_else(|| Error::unknown("socket", name, sockets.names()).at(FIELD))
        };
        let joining = paths.sockets.iter().map(number).collect::<Result<BTreeSet<_>>>()?;
        let having = |is_wanted: &dyn Fn(&[u32]) -> bool| {
            bits::set_of(symbols.count(), (0..symbols.count()).filter(|&symbol| is_wanted(sockets.of(symbol))))
        };
        let side = |direction: usize| having(&|own| own.get(direction).is_some_and(|at| joining.contains(at)));
        Ok(Self {
            members: having(&|own| own.iter().any(|socket| joining.contains(socket))),
            sides: Some((0..grid.directions()).map(side).collect()),
            forbids_loops: !paths.loops,
            forbids_empty: true,
        })
    }

    /// How many of a symbol's sides have a socket that joins.
    pub(super) fn degree(&self, symbol: usize) -> usize {
        self.sides.iter().flatten().filter(|side| bits::contains(side, symbol)).count()
    }

    /// Whether a symbol is a member whose side in that direction joins.
    pub(super) fn joins(&self, symbol: usize, direction: usize) -> bool {
        bits::contains(self.sides.as_ref().map_or(&self.members, |sides| &sides[direction]), symbol)
    }
}

/// How one socket is shared between the members of a network and the other tiles.
#[derive(Default)]
struct SocketUse {
    /// Whether some other tile has it on every side, as plain grass does.
    fills_other_tile: bool,
    /// The weight of the sides that have it.
    on_members: f64,
    on_others: f64,
}

/// The sockets through which `members` join: of each member's own, those that belong least to other tiles. For a
/// road, that is `road` and not `grass`, even if some tile with a road is not listed.
fn distinctive_sockets(members: &[u64], symbols: &Symbols) -> BTreeSet<u32> {
    // A tile that is kept out by default still says what its sockets are for.
    const LEAST_WEIGHT: f64 = 1e-6;
    let mut uses = BTreeMap::<u32, SocketUse>::new();
    for (symbol, tile) in symbols.tiles.0.iter().enumerate() {
        let own = symbols.sockets.of(symbol);
        for socket in own {
            let used = uses.entry(*socket).or_default();
            if bits::contains(members, symbol) {
                used.on_members += tile.weight.max(LEAST_WEIGHT);
            } else {
                used.on_others += tile.weight.max(LEAST_WEIGHT);
                used.fills_other_tile |= own.iter().all(|other| other == socket);
            }
        }
    }
    // The bits of a positive number are in the same order as its value.
    let rank = |socket: &u32| {
        let used = &uses[socket];
        (used.fills_other_tile, (used.on_others / used.on_members).to_bits())
    };
    let best_of = |member: usize| {
        let own = symbols.sockets.of(member);
        let best = own.iter().map(rank).min();
        own.iter().copied().filter(move |socket| Some(rank(socket)) == best)
    };
    bits::members(members).flat_map(best_of).collect()
}
