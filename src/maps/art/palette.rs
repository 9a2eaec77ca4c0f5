//! The colours of the built-in art.

use crate::formats::raster::Rgba;

pub const fn rgb(colour: u32) -> Rgba {
    (colour << 8 | 0xff).to_be_bytes()
}

pub const GRASS: Rgba = rgb(0x7cb85a);
pub const DARK_GRASS: Rgba = rgb(0x6ba850);
pub const LIGHT_GRASS: Rgba = rgb(0x93c968);
pub const LEAF: Rgba = rgb(0x3a8548);
pub const DARK_LEAF: Rgba = rgb(0x27613f);
pub const LIGHT_LEAF: Rgba = rgb(0x58a551);
pub const WOOD: Rgba = rgb(0x8f5f3a);
pub const DARK_WOOD: Rgba = rgb(0x5e3d2a);
pub const EARTH: Rgba = rgb(0xb98b57);
pub const LIGHT_EARTH: Rgba = rgb(0xd3b077);
pub const SAND: Rgba = rgb(0xecdc9f);
pub const ROOF: Rgba = rgb(0xcf5b43);
pub const DARK_ROOF: Rgba = rgb(0xa23f35);
pub const PLASTER: Rgba = rgb(0xf4ecd8);
pub const STONE: Rgba = rgb(0x7f8599);
pub const DARK_STONE: Rgba = rgb(0x555a6e);
pub const LIGHT_STONE: Rgba = rgb(0xabb0bf);
pub const ROCK: Rgba = rgb(0x34374a);
pub const FLOOR: Rgba = rgb(0xc9bfa5);
pub const DARK_FLOOR: Rgba = rgb(0xbab094);
pub const GOLD: Rgba = rgb(0xf2cb4e);
pub const DARK_GOLD: Rgba = rgb(0xc9992f);
pub const RED: Rgba = rgb(0xe8434f);
pub const SEA: Rgba = rgb(0x3a78c2);
pub const WATER: Rgba = rgb(0x529fdc);
pub const FOAM: Rgba = rgb(0xb4e2f5);

/// What each character of `sprites.txt` stands for.
pub const BY_CHARACTER: [(char, Rgba); 31] = [
    ('.', [0; 4]),
    ('-', [0, 0, 0, 56]),
    ('k', rgb(0x23202e)),
    ('g', GRASS),
    ('G', DARK_GRASS),
    ('h', LIGHT_GRASS),
    ('T', LEAF),
    ('t', DARK_LEAF),
    ('u', LIGHT_LEAF),
    ('B', WOOD),
    ('b', DARK_WOOD),
    ('n', EARTH),
    ('N', LIGHT_EARTH),
    ('R', ROOF),
    ('r', DARK_ROOF),
    ('w', PLASTER),
    ('W', rgb(0xd5c6a5)),
    ('S', STONE),
    ('s', DARK_STONE),
    ('L', LIGHT_STONE),
    ('d', ROCK),
    ('f', FLOOR),
    ('F', DARK_FLOOR),
    ('y', GOLD),
    ('Y', DARK_GOLD),
    ('x', RED),
    ('e', rgb(0x1fa971)),
    ('a', WATER),
    ('A', FOAM),
    ('p', rgb(0x9d5cf0)),
    ('P', rgb(0x6b3db0)),
];
