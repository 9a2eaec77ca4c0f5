//! What the art of a built-in tile set is drawn from. Ground follows the sockets, so the art always fits the rules.

use crate::level::Grid;
use crate::maps::shared::Symbols;

pub struct Variant<'a> {
    pub tile: &'a str,
    pub turns: usize,
    /// After its turns, in the order in which sockets are written.
    pub sockets: Vec<&'a str>,
}

impl<'a> Variant<'a> {
    pub fn all(symbols: &'a Symbols, turns: &'a [usize], grid: Grid) -> impl Iterator<Item = Self> {
        symbols.tiles.0.iter().zip(turns).enumerate().map(move |(variant, (tile, &turns))| {
            let socket = |&direction: &usize| {
                let number = symbols.sockets.of(variant)[direction];
                symbols.sockets.names().find(|name| symbols.sockets.number(name) == Some(number))
            };
            Self { tile: &tile.group, turns, sockets: grid.socket_directions().iter().filter_map(socket).collect() }
        })
    }

    pub fn sides_with(&self, socket: &str) -> impl Iterator<Item = usize> {
        (0..self.sockets.len()).filter(move |&side| self.sockets[side] == socket)
    }
}
