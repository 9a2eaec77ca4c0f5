//! Looks tiles up by name, in time that does not grow with their number.

use std::collections::HashMap;

use super::{Error, Result, Tiles, input};
use crate::wfc::bits;

pub struct TileIndex<'a> {
    tiles: &'a Tiles,
    /// The tiles that each name of a tile or a group stands for, in rising order.
    exact: HashMap<&'a str, Vec<usize>>,
    /// The same, for names in the form that [`input::folded_name`] gives.
    folded: HashMap<String, Vec<usize>>,
}

impl<'a> TileIndex<'a> {
    pub fn new(tiles: &'a Tiles) -> Self {
        let mut exact = HashMap::<_, Vec<_>>::new();
        let mut folded = HashMap::<_, Vec<_>>::new();
        for (index, tile) in tiles.0.iter().enumerate() {
            for name in [&tile.name, &tile.group] {
                for list in
                    [exact.entry(name.as_str()).or_default(), folded.entry(input::folded_name(name)).or_default()]
                {
                    list.extend((list.last() != Some(&index)).then_some(index));
                }
            }
        }
        Self { tiles, exact, folded }
    }

    /// The tiles that a tile's or a group's name stands for, if any.
    pub fn find(&self, name: &str) -> Option<&[usize]> {
        // A single character is a sample's symbol, where `a` is not `A`.
        let loosely = || self.folded.get(&input::folded_name(name.trim())).filter(|_| name.chars().nth(1).is_some());
        self.exact.get(name).or_else(loosely).map(Vec::as_slice)
    }

    pub fn named(&self, name: &str) -> Result<&[usize]> {
        self.find(name).ok_or_else(|| {
            let tiles = &self.tiles.0;
            let mut names: Vec<_> = tiles.iter().map(|tile| tile.group.as_str()).collect();
            names.dedup();
            names.extend(tiles.iter().filter(|tile| tile.name != tile.group).map(|tile| tile.name.as_str()));
            Error::unknown("tile", name, names)
        })
    }

    /// The set of the tiles that a list of names stands for.
    pub fn set_named(&self, names: &[String], field: impl FnOnce() -> String) -> Result<Vec<u64>> {
        let tiles: Result<Vec<_>> = names.iter().map(|name| self.named(name)).collect();
        Ok(bits::set_of(self.tiles.0.len(), tiles.map_err(|error| error.at(field()))?.into_iter().flatten().copied()))
    }

    /// Whether some name is one tile's and also a group's that holds others, like `wall 1` beside a `wall` that
    /// turns. Then not every set of tiles can be written as a list of names.
    pub fn is_ambiguous(&self) -> bool {
        self.tiles.0.iter().any(|tile| self.exact[tile.name.as_str()].len() > 1)
    }

    /// The tiles of a tile's group, unless names are ambiguous.
    pub fn group_of(&self, tile: usize) -> &[usize] {
        &self.exact[self.tiles.0[tile].group.as_str()]
    }

    /// The fewest names that stand for just this set, unless names are ambiguous.
    pub fn shortest_names(&self, set: &[u64]) -> Vec<String> {
        let name = |index: usize| {
            let group = self.group_of(index);
            if group.iter().all(|&other| bits::contains(set, other)) {
                (group[0] == index).then(|| self.tiles.0[index].group.clone())
            } else {
                Some(self.tiles.0[index].name.clone())
            }
        };
        bits::members(set).filter_map(name).collect()
    }
}
