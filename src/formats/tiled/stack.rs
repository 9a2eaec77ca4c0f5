//! The tiles that lie on one cell, and their name in a legend.

use std::fmt;

pub const FLIP_HORIZONTAL: u32 = 1 << 31;
pub const FLIP_VERTICAL: u32 = 1 << 30;
/// Swaps x and y, before the other flips. On hexes, it is a turn of 60 degrees.
pub const FLIP_DIAGONAL: u32 = 1 << 29;
/// On hexes, a turn of 120 degrees.
pub const ROTATE_HEX: u32 = 1 << 28;
/// The bits of a global tile id that are not flips.
pub const ID_BITS: u32 = ROTATE_HEX - 1;

const LETTERS: [(u32, char); 4] =
    [(FLIP_HORIZONTAL, 'h'), (FLIP_VERTICAL, 'v'), (FLIP_DIAGONAL, 'd'), (ROTATE_HEX, 'r')];

/// A global tile id with its flips for each tile layer, from the bottom up, and 0 for none. It never ends in a 0.
///
/// Its name, such as `30+0+145h`, says all of that, so a board can be written for Tiled from its legend alone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stack(Vec<u32>);

impl Stack {
    pub fn new(mut tiles: Vec<u32>) -> Self {
        while tiles.pop_if(|tile| *tile == 0).is_some() {}
        Self(tiles)
    }

    /// Reads a name, with or without the number of a variant after it.
    pub fn named(name: &str) -> Option<Self> {
        let tile = |word: &str| {
            let flips: u32 = LETTERS.iter().filter(|(_, letter)| word.contains(*letter)).map(|(flip, _)| flip).sum();
            Some(word.trim_end_matches(LETTERS.map(|(_, letter)| letter)).parse::<u32>().ok()? | flips)
        };
        name.split(' ').next()?.split('+').map(tile).collect::<Option<_>>().map(Self::new)
    }

    pub fn tiles(&self) -> &[u32] {
        &self.0
    }

    pub fn on_layer(&self, layer: usize) -> u32 {
        self.0.get(layer).copied().unwrap_or(0)
    }

    /// Whether this has every tile of `part`, on the same layer.
    pub fn contains(&self, part: &Self) -> bool {
        part.0.iter().enumerate().all(|(layer, &tile)| tile == 0 || tile == self.on_layer(layer))
    }

    /// With `flip` toggled on every tile.
    #[must_use]
    pub fn flipped(&self, flip: u32) -> Self {
        Self(self.0.iter().map(|&tile| if tile == 0 { 0 } else { tile ^ flip }).collect())
    }
}

impl fmt::Display for Stack {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for layer in 0..self.0.len().max(1) {
            let tile = self.on_layer(layer);
            write!(out, "{}{}", if layer > 0 { "+" } else { "" }, tile & ID_BITS)?;
            LETTERS.iter().filter(|(flip, _)| tile & flip != 0).try_for_each(|(_, letter)| write!(out, "{letter}"))?;
        }
        Ok(())
    }
}
