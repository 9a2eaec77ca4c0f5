//! Which shapes may lie diagonally next to each other on paths that are pulled taut.
//!
//! A shape is a node's set of linked sides, and a `u16` is a set of shapes. The cell inside a bend cannot be linked to
//! either arm, which would be a U-turn. So it is a dot, a like bend, or empty, and a bend starts a diagonal line of
//! like bends.

use crate::level::Side;

pub const RIGHT: u8 = Side::Right.bit();
pub const LEFT: u8 = Side::Left.bit();
pub const DOWN: u8 = Side::Down.bit();
pub const UP: u8 = Side::Up.bit();
pub const EMPTY: u8 = 0;
/// Stands for a diagonal neighbour that constrains nothing, such as one beyond a hole. No node has three links.
pub const UNRELATED: u8 = RIGHT | LEFT | DOWN;

/// Which joinings of the pairs a sweep looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fill {
    /// Those that fill the board with no U-turn.
    Full,
    /// Those that may leave cells empty. Any joining becomes one of them when its detours are cut short and its bends
    /// are pushed down into empty cells, and either change leaves a cell empty.
    Partial,
}

/// The shapes that a node may have, for each shape of its neighbour up and to the left.
pub const BY_UP_LEFT: [u16; 16] = below(RIGHT | DOWN, LEFT | UP);
/// The same for its neighbour up and to the right.
pub const BY_UP_RIGHT: [u16; 16] = below(LEFT | DOWN, RIGHT | UP);

/// The shapes with exactly this many links, all among `exits`.
pub fn with_links(count: u32, exits: u8) -> u16 {
    const BY_COUNT: [u16; 3] = [0x0001, 0x0116, 0x1668];
    let lacking = Side::each(!exits % 16).fold(0, |shapes, side| shapes | having(side.bit()));
    BY_COUNT[count as usize] & !lacking
}

/// The shapes that have a link on this side.
pub const fn having(side: u8) -> u16 {
    [0xAAAA, 0xCCCC, 0xF0F0, 0xFF00][side.trailing_zeros() as usize]
}

const fn fits_inside(bend: u8, shape: u8) -> bool {
    shape == bend || shape.is_power_of_two() && shape & bend != 0
}

/// For each shape of the upper cell of a diagonal, the shapes of the lower. `downward` is the bend of the upper that
/// opens onto the lower, and `upward` the reverse. Only the second may open onto an empty cell.
const fn below(downward: u8, upward: u8) -> [u16; 16] {
    let mut table = [0; 16];
    let mut pair = 0_usize;
    while pair < 256 {
        let upper = (pair / 16) as u8;
        let lower = (pair % 16) as u8;
        let upper_fits = lower != upward || upper == EMPTY || upper == UNRELATED || fits_inside(upward, upper);
        if upper_fits && (upper != downward || fits_inside(downward, lower)) {
            table[upper as usize] |= 1 << lower;
        }
        pair += 1;
    }
    table
}
