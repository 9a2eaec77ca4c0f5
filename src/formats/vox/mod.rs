//! MagicaVoxel's `.vox`: `read` takes one tile's model from it, and `write` writes a whole map.
//!
//! A file is a list of chunks, each a name, the lengths of its content and of its children, and then those. Numbers
//! have 32 bits, with the lowest byte first. Its z runs up, as ours does, but its y runs against the map's rows.

mod read;
mod write;

pub use self::read::{is_vox, read};
pub use self::write::write;

const MAGIC: &[u8] = b"VOX ";
/// A voxel's colour is one byte, and 0 is no voxel.
const COLOURS: usize = 255;
