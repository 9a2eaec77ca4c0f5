//! What a map's tiles look like, and where they came from.

use std::sync::Arc;

use super::Voxels;
use super::raster::{Raster, Rgba};
use super::tiled::Origin;

/// Each list follows a legend, and may stop short of its end.
#[derive(Clone, Default)]
pub struct Art {
    /// All are of one size, that of a cell. On a cube that has no model, a picture covers each face.
    pub pictures: Vec<Option<Raster>>,
    /// For cubes. All are of one size.
    pub models: Vec<Option<Voxels>>,
    /// For entries that have no picture.
    pub colours: Vec<Option<Rgba>>,
    /// Whether a PNG that would be too large is scaled down. One of a caller's own pictures is refused.
    pub may_shrink: bool,
    /// The Tiled map or tile set that the legend was learnt from.
    pub origin: Option<Arc<Origin>>,
}

impl Art {
    /// Pictures that are part of the program.
    pub fn built_in(pictures: impl IntoIterator<Item = Option<Raster>>) -> Self {
        Self { pictures: pictures.into_iter().collect(), may_shrink: true, ..Self::default() }
    }

    pub fn picture(&self, entry: usize) -> Option<&Raster> {
        self.pictures.get(entry)?.as_ref()
    }

    pub fn first_picture(&self) -> Option<&Raster> {
        self.pictures.iter().flatten().next()
    }

    pub fn model(&self, entry: usize) -> Option<&Voxels> {
        self.models.get(entry)?.as_ref()
    }

    /// The number of voxels along each side of a model, if there are any.
    pub fn model_side(&self) -> Option<usize> {
        self.models.iter().flatten().next().map(Voxels::side)
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        let pixels: usize = self.pictures.iter().flatten().map(|picture| picture.pixels.len()).sum();
        let voxels: usize = self.models.iter().flatten().map(|model| model.side().pow(3)).sum();
        size_of::<Rgba>() * (pixels + voxels) + self.origin.as_ref().map_or(0, |origin| origin.bytes())
    }
}
