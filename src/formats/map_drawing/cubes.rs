//! The isometric view of a map of cubes, from above its last row and column.
//!
//! A step along x goes two pixels right and one down, a step along y two left and one down, and a step up two up. The
//! same holds for the voxels of a cube and, scaled, for the cubes of the map.

use std::borrow::Cow;

use super::{Drawing, Face, Placement, Polygon, Sprite};
use crate::formats::pixels::{TRANSPARENT, over, shaded};
use crate::formats::raster::{Raster, Rgba};
use crate::formats::{TileMap, voxels};
use crate::level::{Point, Result, Size};
use crate::wfc::Budget;

/// Voxels along the side of a cube that has one colour.
const PLAIN_SIDE: usize = 8;
/// With more entries in the legend, pictures are drawn coarser, which keeps all the sprites within 64 MiB.
const MANY_ENTRIES: usize = 1024;

/// A face that can be seen.
#[derive(Clone, Copy)]
enum Facing {
    Above,
    Down,
    Right,
}

impl Facing {
    fn brightness(self) -> u32 {
        match self {
            Self::Above => 100,
            Self::Down => 84,
            Self::Right => 66,
        }
    }

    /// The pixels that this face has in a voxel's box of 4x4.
    fn pixels(self) -> [[usize; 2]; 4] {
        match self {
            Self::Above => [[1, 0], [2, 0], [1, 1], [2, 1]],
            Self::Down => [[0, 1], [0, 2], [1, 2], [1, 3]],
            Self::Right => [[3, 1], [3, 2], [2, 2], [2, 3]],
        }
    }

    /// Its corners in the same box.
    fn corners(self) -> [[usize; 2]; 4] {
        match self {
            Self::Above => [[2, 0], [4, 1], [2, 2], [0, 1]],
            Self::Down => [[0, 1], [2, 2], [2, 4], [0, 3]],
            Self::Right => [[4, 1], [4, 3], [2, 4], [2, 2]],
        }
    }
}

const FACINGS: [Facing; 3] = [Facing::Above, Facing::Down, Facing::Right];

/// The top left corner of a unit cube's box, in a block that has `rows` rows and `layers` layers.
fn project([x, y, z]: [usize; 3], rows: usize, layers: usize) -> [usize; 2] {
    [2 * (x + rows - 1 - y), x + y + 2 * (layers - 1 - z)]
}

pub fn drawing<'a>(map: &TileMap, budget: &mut Budget) -> Result<Drawing<'a>> {
    let side = voxels_per_side(map);
    let Size { width, height } = map.size;
    let depth = map.depth();
    let cells = &map.layers[0].1;
    let is_opaque: Vec<_> = (0..map.legend.len()).map(|entry| is_opaque(map, entry)).collect();
    let hides = |cell: usize| cells[cell].is_some_and(|entry| is_opaque[entry]);
    let mut sprites = Vec::new();
    for entry in 0..map.legend.len() {
        sprites.push(sprite(map, entry, side));
        budget.work(10 * side.pow(3))?;
    }
    let mut placements = Vec::new();
    for (cell, entry) in cells.iter().enumerate() {
        let Some(entry) = entry.filter(|&entry| sprites[entry].is_some()) else { continue };
        let [x, y, z] = [cell % width, cell / width % height, cell / map.size.cells()];
        let is_inside = x + 1 < width && y + 1 < height && z + 1 < depth;
        let is_hidden = is_inside && [1, width, map.size.cells()].into_iter().all(|step| hides(cell + step));
        if !is_hidden {
            let [left, top] = project([x, y, z], height, depth);
            placements.push(Placement::new(entry, left * side, top * side));
        }
        budget.work(10)?;
    }
    let face = |facing: Facing| Face {
        outline: Polygon::new(facing.corners().map(|corner| corner.map(|part| (part * side) as f64)).into()),
        brightness: facing.brightness(),
    };
    Ok(Drawing {
        size: Size { width: 2 * (width + height) * side, height: (width + height + 2 * depth) * side },
        cell: Size::square(4 * side),
        faces: FACINGS.map(face).into(),
        has_edges: true,
        sprites,
        placements,
    })
}

fn voxels_per_side(map: &TileMap) -> usize {
    let most = if map.legend.len() > MANY_ENTRIES { 16 } else { 32 };
    let for_picture = |picture: &Raster| PLAIN_SIDE.next_multiple_of(picture.size.width).min(most);
    map.art.model_side().or_else(|| map.art.first_picture().map(for_picture)).unwrap_or(PLAIN_SIDE)
}

/// Whether an entry hides all that is behind it.
fn is_opaque(map: &TileMap, entry: usize) -> bool {
    let is_opaque = |colour: &Rgba| colour[3] == 255;
    let has_opaque_picture = map.art.picture(entry).map(|picture| picture.pixels.iter().all(is_opaque));
    map.art.model(entry).is_none() && has_opaque_picture.unwrap_or(is_opaque(&map.colours[entry]))
}

/// `None` if there is nothing to see.
fn sprite<'a>(map: &TileMap, entry: usize, side: usize) -> Option<Sprite<'a>> {
    let picture = match (map.art.model(entry), map.art.picture(entry)) {
        (Some(model), _) => painted(side, |place, _| model.at(place)),
        (None, Some(picture)) => textured(side, &picture.resized(Size::square(side))),
        (None, None) => return (map.colours[entry][3] > 0).then_some(Sprite::Plain(map.colours[entry])),
    };
    picture.pixels.iter().any(|pixel| pixel[3] > 0).then_some(Sprite::Picture(Cow::Owned(picture)))
}

/// A cube with `texture` upright on each face.
fn textured(side: usize, texture: &Raster) -> Raster {
    let last = side - 1;
    painted(side, |[x, y, z], facing| match facing {
        Facing::Above if z == last => texture.at(Point(x, y)),
        Facing::Down if y == last => texture.at(Point(x, last - z)),
        Facing::Right if x == last => texture.at(Point(last - y, last - z)),
        _ => TRANSPARENT,
    })
}

/// Paints each face of each voxel of a cube, from the back to the front.
fn painted(side: usize, colour_of: impl Fn([usize; 3], Facing) -> Rgba) -> Raster {
    let mut picture = Raster::filled(Size::square(4 * side), TRANSPARENT);
    for place in voxels::places(side) {
        let [left, top] = project(place, side, side);
        for facing in FACINGS {
            let colour = colour_of(place, facing);
            if colour[3] == 0 {
                continue;
            }
            for [x, y] in facing.pixels() {
                let pixel = &mut picture.pixels[picture.size.cell(Point(left + x, top + y))];
                *pixel = over(shaded(colour, facing.brightness()), *pixel);
            }
        }
    }
    picture
}
