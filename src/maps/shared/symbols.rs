//! All that is known of a map's symbols, apart from which may meet.

use super::Sockets;
use crate::formats::Art;
use crate::level::{MirrorAxis, Tiles};

/// A sample's symbols, or a tile set's variants. Every list follows `tiles`, which is the board's legend.
#[derive(Clone, Default)]
pub struct Symbols {
    pub tiles: Tiles,
    /// Empty unless the tile set has sockets.
    pub sockets: Sockets,
    /// Each symbol's mirror images, by [`MirrorAxis`]. Empty if every symbol is its own.
    pub mirror_images: Vec<[Option<u16>; 2]>,
    pub art: Art,
}

impl Symbols {
    pub fn count(&self) -> usize {
        self.tiles.0.len()
    }

    pub fn legend(&self) -> Vec<String> {
        self.tiles.0.iter().map(|tile| tile.name.clone()).collect()
    }

    /// The symbol that looks like this one in a mirror, if there is one. The image of an image is the symbol itself.
    pub fn mirrored(&self, symbol: usize, axis: MirrorAxis) -> Option<usize> {
        self.mirror_images.get(symbol).map_or(Some(symbol), |images| images[axis as usize].map(usize::from))
    }
}
