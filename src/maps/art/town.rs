//! The art of the `town` tile set. Each tile is built with its first socket towards y = 0, and then turned.

use std::ops::Range;

use super::palette::{
    DARK_FLOOR, DARK_GOLD, DARK_LEAF, DARK_ROOF, DARK_WOOD, EARTH, FLOOR, GOLD, LEAF, LIGHT_EARTH, LIGHT_LEAF, PLASTER,
    RED, ROCK, ROOF, STONE, WATER, WOOD, rgb,
};
use super::sprites::{self, speckled};
use super::variant::Variant;
use crate::formats::pixels::{TRANSPARENT, shaded};
use crate::formats::raster::Rgba;
use crate::formats::{Voxels, voxels};
use crate::level::Point;

const SIDE: usize = 12;
const ALL: Range<usize> = 0..SIDE;
/// The thickness of the ground.
const GROUND: usize = 2;
const HOUSE: Range<usize> = 1..11;
const TOWER: Range<usize> = 2..10;
const ROAD: Range<usize> = 3..9;
const SLATE: Rgba = rgb(0x5673a8);
const MASONRY: Rgba = rgb(0xc4c3c8);

pub fn model(variant: &Variant<'_>) -> Voxels {
    let mut model = Voxels::empty(SIDE);
    let build = &mut model;
    match variant.tile {
        "tree" => tree(build),
        "well" => well(build),
        "door" => room(build, GROUND, PLASTER),
        "storey" => room(build, 0, PLASTER),
        "hall_door" | "hall_end" => room(build, GROUND, LIGHT_EARTH),
        "roof" => roof(build, false, [ROOF, DARK_ROOF], PLASTER),
        "high_roof" => roof(build, false, [SLATE, shaded(SLATE, 82)], PLASTER),
        "hall_roof" => roof(build, true, [GOLD, DARK_GOLD], LIGHT_EARTH),
        "tower_base" | "tower" | "loft" | "landing" | "corner_landing" => tower(build),
        "turret" => turret(build),
        "belfry" => belfry(build),
        "spire" => spire(build),
        _ => {}
    }
    // So that the two kinds of house have their gables on different sides.
    model = model.turned(variant.turns + usize::from(variant.tile == "roof"));
    if variant.sockets[5] == "earth" {
        ground(&mut model);
    }
    for socket in &variant.sockets[..4] {
        side(&mut model, variant.tile, socket);
        model = model.turned(1);
    }
    model
}

/// What meets the neighbour towards y = 0.
fn side(model: &mut Voxels, tile: &str, socket: &str) {
    match socket {
        "road" => {
            let cobble = |[x, y, _]: [usize; 3]| speckled(Point(x, y), FLOOR, &[DARK_FLOOR], 3);
            fill_with(model, [ROAD, 0..ROAD.end, GROUND - 1..GROUND], cobble);
            if tile.ends_with("door") {
                model.fill(3..9, 1..2, GROUND..10, DARK_WOOD);
                model.fill(4..8, 1..2, GROUND..9, DARK_ROOF);
            }
        }
        "hall" => {
            model.fill(HOUSE, 0..1, GROUND..SIDE, LIGHT_EARTH);
            model.fill(HOUSE, 0..1, GROUND..GROUND + 1, STONE);
        }
        "bridge" => {
            let reach = if tile == "bridge" { SIDE / 2 } else { TOWER.start };
            let plank = |[_, y, _]: [usize; 3]| if y % 2 == 0 { EARTH } else { LIGHT_EARTH };
            fill_with(model, [ROAD, 0..reach, 0..1], plank);
            for x in [ROAD.start, ROAD.end - 1] {
                let rail = |[_, y, z]: [usize; 3]| if z == 3 || y % 3 == 1 { WOOD } else { TRANSPARENT };
                fill_with(model, [x..x + 1, 0..reach, 1..4], rail);
            }
            if tile != "bridge" {
                model.fill(4..8, 2..3, 1..9, ROCK);
            }
        }
        _ => {}
    }
}

fn fill_with(model: &mut Voxels, ranges: [Range<usize>; 3], colour: impl Fn([usize; 3]) -> Rgba) {
    let is_inside = |place: &[usize; 3]| ranges.iter().zip(place).all(|(range, part)| range.contains(part));
    voxels::places(SIDE).filter(is_inside).for_each(|place| model.set(place, colour(place)));
}

/// Builds the same thing on all four sides.
fn on_each_side(model: &mut Voxels, build: impl Fn(&mut Voxels)) {
    for _ in 0..4 {
        build(model);
        *model = model.turned(1);
    }
}

fn ground(model: &mut Voxels) {
    model.fill(ALL, ALL, 0..GROUND - 1, WOOD);
    fill_with(model, [ALL, ALL, GROUND - 1..GROUND], |[x, y, _]| sprites::grass(Point(x, y)));
}

fn tree(model: &mut Voxels) {
    fill_with(model, [ALL, ALL, 5..SIDE], |[x, y, z]| {
        let squares =
            [2 * x, 2 * y, 2 * z].into_iter().zip([11, 11, 15]).map(|(at, middle)| at.abs_diff(middle).pow(2));
        let leaf = speckled(Point(x + SIDE * z, y), LEAF, &[if z > 7 { LIGHT_LEAF } else { DARK_LEAF }], 3);
        if squares.sum::<usize>() < 70 { leaf } else { TRANSPARENT }
    });
    model.fill(5..7, 5..7, GROUND..6, WOOD);
}

fn well(model: &mut Voxels) {
    model.fill(3..9, 3..9, GROUND..4, MASONRY);
    model.fill(4..8, 4..8, 3..4, WATER);
    model.fill(3..4, 5..6, 4..10, WOOD);
    model.fill(8..9, 5..6, 4..10, WOOD);
    model.fill(3..9, 5..6, 9..10, DARK_WOOD);
    model.fill(5..7, 5..6, 7..9, EARTH);
}

/// One floor of a timber-framed house.
fn room(model: &mut Voxels, floor: usize, wall: Rgba) {
    model.fill(HOUSE, HOUSE, floor..SIDE, wall);
    on_each_side(model, |model| {
        model.fill(1..2, 1..2, floor..SIDE, WOOD);
        model.fill(HOUSE, 1..2, floor..floor + 1, if floor > 0 { STONE } else { WOOD });
        for x in [3, 7] {
            model.fill(x..x + 2, 1..2, 5..8, SLATE);
            model.fill(x..x + 2, 1..2, 4..5, WOOD);
        }
    });
}

/// A roof whose ridge runs along y. If it `runs_on` into the neighbour towards y = 0, it has no gable there.
fn roof(model: &mut Voxels, runs_on: bool, tiles: [Rgba; 2], gable: Rgba) {
    for z in 0..SIDE / 2 {
        model.fill(z..SIDE - z, ALL, z..z + 1, tiles[z % 2]);
        let inside = z + 1..SIDE - z - 1;
        for (eaves, wall) in [(0, 1), (11, 10)].into_iter().skip(runs_on.into()) {
            model.fill(inside.clone(), eaves..eaves + 1, z..z + 1, TRANSPARENT);
            model.fill(inside.clone(), wall..wall + 1, z..z + 1, gable);
        }
    }
    if !runs_on {
        model.fill(7..9, 3..5, 3..8, STONE);
    }
}

fn masonry([x, y, z]: [usize; 3]) -> Rgba {
    speckled(Point((x + y + z % 2) / 2, z), MASONRY, &[shaded(MASONRY, 90)], 4)
}

fn tower(model: &mut Voxels) {
    fill_with(model, [TOWER, TOWER, ALL], masonry);
    on_each_side(model, |model| model.fill(5..7, 2..3, 5..9, ROCK));
}

fn turret(model: &mut Voxels) {
    fill_with(model, [HOUSE, HOUSE, 0..3], masonry);
    model.fill(TOWER, TOWER, 1..2, EARTH);
    model.fill(TOWER, TOWER, 2..3, TRANSPARENT);
    on_each_side(model, |model| [1, 5, 9].into_iter().for_each(|x| model.fill(x..x + 2, 1..2, 3..5, MASONRY)));
    model.fill(5..6, 5..6, 2..SIDE, DARK_WOOD);
    model.fill(6..10, 5..6, 9..SIDE, RED);
}

fn belfry(model: &mut Voxels) {
    fill_with(model, [TOWER, TOWER, ALL], masonry);
    model.fill(4..8, TOWER, 2..10, TRANSPARENT);
    model.fill(TOWER, 4..8, 2..10, TRANSPARENT);
    model.fill(4..8, 4..8, 4..7, GOLD);
    model.fill(5..7, 5..7, 7..10, DARK_GOLD);
}

fn spire(model: &mut Voxels) {
    for z in 0..10 {
        let span = 1 + z / 2..SIDE - 1 - z / 2;
        model.fill(span.clone(), span, z..z + 1, rgb(0x4fa391));
    }
    model.fill(5..7, 5..7, 10..SIDE, GOLD);
}
