//! Rules about the whole wave, which no table of neighbours can state.

mod connected;
mod count;
mod each_once;
mod max_run;
mod mirror;
mod network;
mod separation;
mod sites;
mod windows;

pub use connected::Connected;
pub use count::Count;
pub use each_once::EachOnce;
pub use max_run::MaxRun;
pub use mirror::{Mirror, Reflection};
pub use network::{JoiningSides, Network, NetworkGraph, NetworkRules};
pub use separation::Separation;
pub use sites::{Site, Sites};
pub use windows::Windows;

use super::{Conflict, Wave};

/// A plug-in that narrows the wave each time the model's own propagation settles.
///
/// It keeps its state in the wave (see [`Wave::add_state`]), so it needs no undo of its own. It may remove
/// only patterns that no valid filling uses, and must refuse any full wave that breaks its rule.
pub trait Constraint {
    /// `changed` holds each cell that lost patterns since the last call, perhaps more than once.
    /// The first call lists every cell.
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict>;

    /// Roughly how many steps a call takes beyond reading `changed`, so the deadline is polled in time.
    fn cost(&self) -> usize {
        1
    }

    /// Whether the last call returned early, to let the deadline be polled, and needs another.
    fn is_behind(&self) -> bool {
        false
    }

    /// The choice that it wants made next, ahead of the search's own order. It changes only its own state.
    fn suggest(&mut self, _wave: &mut Wave, _turn: Turn<'_>) -> Option<Suggestion> {
        None
    }
}

/// Where a search stands when it asks for a [`Suggestion`].
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    /// Whether only erased patches are left to fill.
    pub is_refill: bool,
    /// The cells that may not be chosen now. Empty when there are none.
    pub set_aside: &'a [bool],
}

/// An open cell, and some of its patterns to draw from.
pub struct Suggestion {
    pub cell: usize,
    pub patterns: Vec<u64>,
}
