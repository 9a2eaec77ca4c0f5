//! The pipe tiles that WFC lays, one to a room. A pattern's number is its set of open sides.

use crate::level::{Side, Tile, Tiles};
use crate::wfc::{Model, Weights};

const PATTERNS: usize = 16;
/// The rim leaves a room few other tiles, and would grow long corridors that lead the way round the maze.
const STRAIGHT_ON_RIM: f64 = 0.35;
const SHAPES: [&str; 5] = ["dead_end", "straight", "bend", "fork", "crossing"];

/// The shapes that `weights` may name, all equally likely.
pub fn shapes() -> Tiles {
    Tiles(SHAPES.map(|name| Tile { name: name.to_owned(), group: name.to_owned(), weight: 1.0 }).into())
}

pub fn model() -> Model {
    Model::from_rule(PATTERNS, 2, |axis, first, second| {
        let side = Side::ALL[2 * axis];
        (first as u8 & side.bit() == 0) == (second as u8 & side.opposite().bit() == 0)
    })
}

/// Gives each pattern the weight of its shape.
pub fn weights(of_shapes: &[f64], is_on_rim: bool) -> Weights {
    let straight = if is_on_rim { of_shapes[1] * STRAIGHT_ON_RIM } else { of_shapes[1] };
    let weight = |sides: u8| match Side::count(sides) {
        0 => 0.0,
        1 => of_shapes[0],
        2 if sides == Side::Right.bit() | Side::Left.bit() || sides == Side::Down.bit() | Side::Up.bit() => straight,
        count => of_shapes[count as usize],
    };
    Weights::new(&(0..PATTERNS as u8).map(weight).collect::<Vec<_>>())
}

/// The set of patterns that have all of `open`, none of `closed`, and some way out.
pub fn patterns_with(open: u8, closed: u8) -> u64 {
    let fitting = (1..PATTERNS as u8).filter(|sides| sides & open == open && sides & closed == 0);
    fitting.fold(0, |set, sides| set | 1 << sides)
}
