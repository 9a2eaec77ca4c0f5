//! Finds each variant's mirror image from its sockets.

use std::collections::BTreeMap;

use crate::level::{Grid, MirrorAxis};
use crate::maps::shared::Symbols;

/// A variant's image is the turn of the same tile that has the mirrored sockets. Failing that, it is another tile that
/// has them and lacks an image too, such as a right-hand bend for a left-hand one; several such pair up in order.
/// A variant with no sockets is its own image.
pub fn images_by_sockets(symbols: &Symbols, grid: Grid) -> Vec<[Option<u16>; 2]> {
    let [across, down] = [MirrorAxis::X, MirrorAxis::Y].map(|axis| images_along(symbols, grid, axis));
    across.into_iter().zip(down).map(<[_; 2]>::from).collect()
}

fn images_along(symbols: &Symbols, grid: Grid, axis: MirrorAxis) -> Vec<Option<u16>> {
    let mirrored = |sockets: &[u32]| -> Vec<u32> {
        (0..sockets.len()).map(|direction| sockets[grid.mirrored_direction(direction, axis)]).collect()
    };
    let key = |variant: usize| (symbols.tiles.0[variant].group.as_str(), symbols.sockets.of(variant));
    let variants: BTreeMap<_, _> = (0..symbols.count()).map(|variant| (key(variant), variant as u16)).collect();
    let mut images = Vec::new();
    let mut unpaired = BTreeMap::<&[u32], Vec<u16>>::new();
    for variant in 0..symbols.count() {
        let (tile, sockets) = key(variant);
        let image = variants.get(&(tile, &mirrored(sockets))).copied();
        if image.is_none() {
            unpaired.entry(sockets).or_default().push(variant as u16);
        }
        images.push(image);
    }
    for (sockets, variants) in &unpaired {
        let others = unpaired.get(mirrored(sockets).as_slice()).into_iter().flatten();
        variants.iter().zip(others).for_each(|(&variant, &other)| images[usize::from(variant)] = Some(other));
    }
    images
}
