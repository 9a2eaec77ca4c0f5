//! What a map's tiles look like, and where they came from.

use std::sync::Arc;

use super::raster::Raster;
use super::tiled::Origin;

/// Follows a legend.
#[derive(Clone, Default)]
pub struct Art {
    /// A picture for each entry of the legend that has one. Empty if none has.
    pub pictures: Vec<Option<Raster>>,
    /// The Tiled map or tile set that the legend was learnt from.
    pub origin: Option<Arc<Origin>>,
}

impl Art {
    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        let pictures: usize = self.pictures.iter().flatten().map(|picture| size_of_val(&*picture.pixels)).sum();
        pictures + self.origin.as_ref().map_or(0, |origin| origin.bytes())
    }
}
