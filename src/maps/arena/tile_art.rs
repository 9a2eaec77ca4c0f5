//! An arena's tiles as seen from above, for Tiled. An asset is a translucent colour, through which its greyblock shows.

use super::board::Board;
use super::modules::{Piece, Role};
use crate::formats::Art;
use crate::formats::pixels::shaded;
use crate::formats::raster::{Raster, Rgba, named_colour};
use crate::level::{Point, Side, Size};

const SIDE: usize = 16;
const TREAD: usize = 4;
const ASSET_ALPHA: u8 = 150;

/// Follows the legend of [`Board::both_layers`].
pub fn art(board: &Board) -> Art {
    let asset = |colour: &String| {
        let [red, green, blue, _] = named_colour(colour).unwrap_or_default();
        Raster::filled(Size::square(SIDE), [red, green, blue, ASSET_ALPHA])
    };
    Art::built_in(board.pieces.iter().map(greyblock).chain(board.dressed.colours.iter().map(asset)).map(Some))
}

/// Higher is lighter.
fn grey(quarter_levels: usize) -> Rgba {
    let level = (110 + 12 * quarter_levels).min(255) as u8;
    [level, level, level, 255]
}

fn greyblock(piece: &Piece) -> Raster {
    const LAST: usize = SIDE - 1;
    let top = if piece.role == Some(Role::Border) { [50, 50, 50, 255] } else { grey(4 * piece.height) };
    Raster::from_fn(Size::square(SIDE), |Point(x, y)| {
        let behind_front = piece.facing.map(|side| match side {
            Side::Right => LAST - x,
            Side::Left => x,
            Side::Down => LAST - y,
            Side::Up => y,
        });
        let from_middle = (2 * x).abs_diff(LAST).pow(2) + (2 * y).abs_diff(LAST).pow(2);
        match behind_front {
            Some(behind) if piece.stairs && behind % TREAD == TREAD - 1 => shaded(top, 30),
            Some(behind) if piece.stairs => grey((4 * piece.height).saturating_sub(behind / TREAD)),
            Some(2) => shaded(top, 30),
            _ if piece.role == Some(Role::Spawn) && (50..130).contains(&from_middle) => [255; 4],
            _ if piece.height > 0 && x.max(y) >= LAST - 1 => shaded(top, 35),
            _ if piece.height > 0 && x.min(y) == 0 => shaded(top, 140),
            _ => top,
        }
    })
}
