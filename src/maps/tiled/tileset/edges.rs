//! Learns a tile set from a sprite sheet: two tiles may meet where their facing edges look alike.
//!
//! With a tolerance of 0 the edges must have the same pixels, and each different edge is a socket. Textured art never
//! matches so closely, so with a tolerance a thin band along each edge is reduced to the mean colours of a few stretches.

use std::collections::{HashMap, HashSet};

use super::{FIELD, TileSetBuilder};
use crate::formats::raster::{Raster, Rgba};
use crate::level::{Error, Grid, Point, Result, Size};
use crate::maps::sample;
use crate::wfc::Budget;

/// Enough to tell a road in the middle of an edge from a shore at its end, and few enough to even out a texture.
const STRETCHES: usize = 4;
/// A band is this part of a tile deep. The outermost pixels alone are often the mortar of a wall, or an outline.
const BANDS_IN_A_TILE: usize = 16;
/// Tried in turn if the job gives none. Above the last, different terrains begin to match.
const TOLERANCES: [u8; 5] = [0, 8, 16, 24, 32];

/// A tile's edges by direction: right, left, down, up. Each runs from the top or the left.
type Edges = [Vec<Rgba>; 4];
/// By direction, the channels of each stretch's mean colour.
type Means = [[u8; 4 * STRETCHES]; 4];

/// The tile set, and the tolerance that it was matched with.
pub fn learn(
    tiles: &[(String, &Raster)],
    turns: bool,
    tolerance: Option<u8>,
    budget: &mut Budget,
) -> Result<(TileSetBuilder, u8)> {
    let mut set = TileSetBuilder::new(Grid::Square);
    for (name, picture) in tiles {
        budget.work(20 * picture.size.cells())?;
        let variants = if turns { turns_of(picture)? } else { vec![(*picture).clone()] };
        set.add(name, 1.0, variants.len())?;
        set.symbols.art.pictures.extend(variants.into_iter().map(Some));
    }
    set.symbols.mirror_images = sample::mirror_images(&set.symbols.art, budget)?;
    let edges: Vec<_> = set.symbols.art.pictures.iter().flatten().map(|picture| lines_at(picture, 0)).collect();
    let means: Vec<_> = set.symbols.art.pictures.iter().flatten().map(mean_colours).collect();
    let tolerance = match tolerance {
        Some(given) => given,
        None => least_tolerance(&edges, &means, budget)?,
    };
    if tolerance == 0 {
        add_sockets(&mut set, &edges);
        return Ok((set, 0));
    }
    for (first, axis) in (0..means.len()).flat_map(|first| [(first, 0), (first, 1)]) {
        budget.work(20 * means.len())?;
        let fits = |&second: &usize| difference(&means[first][2 * axis], &means[second][2 * axis + 1]) <= tolerance;
        set.allow(axis, &[first], &(0..means.len()).filter(fits).collect::<Vec<_>>());
    }
    Ok((set, tolerance))
}

/// The tile after each quarter turn anticlockwise, until it looks as it did.
fn turns_of(picture: &Raster) -> Result<Vec<Raster>> {
    if picture.size.width != picture.size.height {
        let detail = format!("tiles of {} do not turn; make them square, or leave `turns` out", picture.size);
        return Err(Error::invalid(format!("{FIELD}.turns"), detail));
    }
    let next = |last: &Raster| Some(last.turned()).filter(|turned| turned != picture);
    Ok(std::iter::successors(Some(picture.clone()), next).collect())
}

/// The lines of pixels that lie `inset` from each edge.
fn lines_at(picture: &Raster, inset: usize) -> Edges {
    let Size { width, height } = picture.size;
    let column = |x| (0..height).map(|y| picture.at(Point(x, y))).collect();
    let row = |y| (0..width).map(|x| picture.at(Point(x, y))).collect();
    [column(width - 1 - inset), column(inset), row(height - 1 - inset), row(inset)]
}

fn mean_colours(picture: &Raster) -> Means {
    let depth = picture.size.width.min(picture.size.height).div_ceil(BANDS_IN_A_TILE);
    let band: Vec<_> = (0..depth).map(|inset| lines_at(picture, inset)).collect();
    let mean = |direction: usize, stretch: usize| -> Rgba {
        let length = band[0][direction].len();
        let span = stretch * length / STRETCHES..((stretch + 1) * length).div_ceil(STRETCHES);
        let pixels = || band.iter().flat_map(|lines| &lines[direction][span.clone()]);
        let sum = |channel: usize| pixels().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
        std::array::from_fn(|channel| (sum(channel) / (depth * span.len())) as u8)
    };
    std::array::from_fn(|direction| {
        let colours: [Rgba; STRETCHES] = std::array::from_fn(|stretch| mean(direction, stretch));
        std::array::from_fn(|channel| colours.as_flattened()[channel])
    })
}

fn difference(one: &[u8; 4 * STRETCHES], other: &[u8; 4 * STRETCHES]) -> u8 {
    one.iter().zip(other).fold(0, |largest, (one, &other)| largest.max(one.abs_diff(other)))
}

/// The least tolerance at which nine in ten of the tiles that can have a neighbour on every side do.
fn least_tolerance(edges: &[Edges], means: &[Means], budget: &mut Budget) -> Result<u8> {
    let by_direction: [HashSet<_>; 4] =
        std::array::from_fn(|direction| edges.iter().map(|own| &own[direction]).collect());
    let mut needs = Vec::new();
    for tile in 0..edges.len() {
        budget.work(100 * edges.len())?;
        let need = |direction: usize| {
            if by_direction[direction ^ 1].contains(&edges[tile][direction]) {
                return 0;
            }
            let differences = means.iter().map(|other| difference(&other[direction ^ 1], &means[tile][direction]));
            differences.min().unwrap_or(0).max(1)
        };
        needs.extend((0..4).map(need).max());
    }
    let usable = |tolerance: u8| needs.iter().filter(|&&need| need <= tolerance).count();
    let most = usable(TOLERANCES[TOLERANCES.len() - 1]);
    TOLERANCES.into_iter().find(|&tolerance| most > 0 && 10 * usable(tolerance) >= 9 * most).ok_or_else(|| {
        let detail = "every tile has an edge that no other matches; check `tile_size`, `margin` and `spacing`, give \
                      `turns` or `edge_tolerance`, or for a map set `neighbors` to \"drawn\"";
        Error::invalid(FIELD, detail)
    })
}

/// The sockets are named `edge0`, `edge1` and so on, in the order in which they first occur.
fn add_sockets(set: &mut TileSetBuilder, edges: &[Edges]) {
    let mut names = HashMap::new();
    for (variant, edges) in edges.iter().enumerate() {
        let sockets = edges.each_ref().map(|edge| {
            let next = format!("edge{}", names.len());
            names.entry(edge).or_insert(next).clone()
        });
        set.symbols.sockets.set(variant, sockets.iter().map(String::as_str));
    }
    set.allow_equal_sockets();
}
