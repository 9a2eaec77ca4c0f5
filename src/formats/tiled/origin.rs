//! What a map keeps of the Tiled file that it was learnt from.

/// The tile sets and layers of a Tiled map, and the stack of tiles that each entry of a legend stands for.
pub struct Origin {}

impl Origin {
    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
    }
}
