//! Small pictures, drawn as text in `sprites.txt`: a name, rows of [`BY_CHARACTER`]'s characters, and a blank line.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::palette::{BY_CHARACTER, DARK_GRASS, GRASS, LIGHT_GRASS};
use crate::formats::raster::{Raster, Rgba};
use crate::level::{Point, Size};

/// The size of a square tile.
pub const TILE: Size = Size::square(16);

static SPRITES: LazyLock<BTreeMap<&str, Raster>> = LazyLock::new(|| {
    let lines: Vec<_> = include_str!("sprites.txt").lines().collect();
    let blocks = lines.split(|line| line.is_empty()).filter_map(<[_]>::split_first);
    blocks.map(|(&name, rows)| (name, read(rows))).collect()
});

fn read(rows: &[&str]) -> Raster {
    let colour = |character| BY_CHARACTER.iter().find(|&&(known, _)| known == character).expect("in the palette").1;
    let size = Size { width: rows[0].len(), height: rows.len() };
    assert!(rows.iter().all(|row| row.len() == size.width), "a sprite's rows are of one length");
    Raster { size, pixels: rows.concat().chars().map(colour).collect() }
}

/// Paints a sprite with its middle at a place.
pub fn paint(picture: &mut Raster, name: &str, [x, y]: [isize; 2]) {
    let sprite = &SPRITES[name];
    picture.paint(sprite, [x - sprite.size.width as isize / 2, y - sprite.size.height as isize / 2]);
}

/// A tile with a sprite in its middle.
pub fn on(mut tile: Raster, name: &str) -> Raster {
    paint(&mut tile, name, [TILE.width, TILE.height].map(|side| side as isize / 2));
    tile
}

/// A tile that is filled with copies of a sprite.
pub fn repeated(name: &str) -> Raster {
    let sprite = &SPRITES[name];
    Raster::from_fn(TILE, |Point(x, y)| sprite.at(Point(x % sprite.size.width, y % sprite.size.height)))
}

/// `base`, with one in `rarity` of the pixels in each of `specks`. Which ones is fixed, but shows no pattern.
pub fn speckled(Point(x, y): Point, base: Rgba, specks: &[Rgba], rarity: u32) -> Rgba {
    let stir = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x9e37_79b1);
    let noise = stir(stir(stir(x as u32 + 1) ^ y as u32)) >> 16;
    specks.get((noise % rarity) as usize).copied().unwrap_or(base)
}

pub fn grass(pixel: Point) -> Rgba {
    speckled(pixel, GRASS, &[DARK_GRASS, LIGHT_GRASS], 28)
}
