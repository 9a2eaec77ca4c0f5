//! Reads a `.vox` file that holds one cube.

use super::{COLOURS, MAGIC};
use crate::formats::Voxels;
use crate::formats::raster::Rgba;
use crate::level::{Error, Result, quoted};

pub fn is_vox(file: &[u8]) -> bool {
    file.starts_with(MAGIC)
}

/// A model with a side over `longest_side` is refused.
pub fn read(field: &str, file: &[u8], longest_side: usize) -> Result<Voxels> {
    let refuse = |problem: &str| Error::invalid(field, format!("{} {problem}", quoted(field)));
    let damaged = || refuse("is cut short or damaged; send a whole .vox file, in base64");
    let parts = Parts::of(file).ok_or_else(damaged)?;
    if parts.models > 1 {
        return Err(refuse(&format!("holds {} models; save each tile in a file of its own", parts.models)));
    }
    let [Some(width), Some(side), Some(height)] = [0, 4, 8].map(|at| number(parts.size, at)) else {
        return Err(damaged());
    };
    if width != side || height != side || !(1..=longest_side).contains(&side) {
        return Err(refuse(&format!("is {width}x{side}x{height}; make it a cube of 1 to {longest_side} a side")));
    }
    let listed = number(parts.voxels, 0).and_then(|count| parts.voxels[4..].as_chunks::<4>().0.get(..count));
    let palette = parts.palette.map_or_else(default_palette, |palette| palette.as_chunks().0.to_vec());
    let mut model = Voxels::empty(side);
    for voxel in listed.ok_or_else(damaged)? {
        let [x, y, z, index] = voxel.map(usize::from);
        let colour = palette.get(index.wrapping_sub(1)).filter(|_| x.max(y).max(z) < side);
        let &[red, green, blue, _] = colour.ok_or_else(damaged)?;
        // MagicaVoxel ignores a palette's alpha.
        model.set([x, side - 1 - y, z], [red, green, blue, 255]);
    }
    Ok(model)
}

/// The content of the chunks that make a model.
#[derive(Default)]
struct Parts<'a> {
    models: usize,
    size: &'a [u8],
    voxels: &'a [u8],
    palette: Option<&'a [u8]>,
}

impl<'a> Parts<'a> {
    fn of(file: &'a [u8]) -> Option<Self> {
        let mut parts = Self::default();
        // The first chunk has no content, and all the others are its children.
        let mut rest = file.get(20..)?.get(..number(file, 16)?)?;
        while !rest.is_empty() {
            let (content, after) = rest.get(12..)?.split_at_checked(number(rest, 4)?)?;
            match &rest[..4] {
                b"SIZE" => parts.size = content,
                b"XYZI" => {
                    parts.voxels = content;
                    parts.models += 1;
                }
                b"RGBA" => parts.palette = Some(content),
                _ => {}
            }
            rest = after;
        }
        Some(parts)
    }
}

fn number(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

/// For a file that has none: the web-safe colours from white down, without black, then ramps of red, green, blue and grey.
fn default_palette() -> Vec<Rgba> {
    const RAMP: [u8; 10] = [0xee, 0xdd, 0xbb, 0xaa, 0x88, 0x77, 0x55, 0x44, 0x22, 0x11];
    let web_safe = |index: u8| [index / 36, index / 6 % 6, index % 6, 0].map(|step| 255 - 51 * step);
    let ramp = |[red, green, blue]: [u8; 3]| RAMP.map(|level| [red * level, green * level, blue * level, 255]);
    let ramps = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]].into_iter().flat_map(ramp);
    (0..215).map(web_safe).chain(ramps).take(COLOURS).collect()
}
