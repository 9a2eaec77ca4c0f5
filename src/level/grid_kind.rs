//! The kinds of grid that a map can have, and the directions on each.
//!
//! Directions are numbered as the engine numbers them: `2 * axis` looks forwards and `2 * axis + 1` backwards, so
//! `direction ^ 1` is the opposite one. Cells are stored in rows and columns, but on a staggered grid a step depends on
//! the row. Lattice coordinates remove that: in them, each direction is one vector everywhere.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The shape of a map's cells, and how they meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Grid {
    /// Directions: right, left, down, up. Tiled's isometric maps are squares too.
    #[default]
    Square,
    /// Directions, where rows are staggered: east, west, south-east, north-west, south-west, north-east.
    Hex(Stagger),
    /// Tiled's staggered isometric grid. Directions, where rows are staggered: south-east, north-west, south-west,
    /// north-east.
    Diamond(Stagger),
    /// Directions: right, left, down, up, above, below.
    Cube,
}

/// Which lines of a grid are shifted by half a cell. By default, the odd rows stand to the right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
pub struct Stagger {
    /// Columns are shifted down, in place of rows to the right.
    pub columns: bool,
    /// The even lines are shifted, in place of the odd ones.
    pub even: bool,
}

/// What a mirror reverses: each row, or each column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MirrorAxis {
    X,
    Y,
}

/// A place or a step along x, y and z. It may lie outside a map.
pub type Position = [i64; 3];

impl Stagger {
    /// Swaps x and y if columns are staggered, so that the rest can be written for rows.
    fn as_rows(self, [x, y, z]: Position) -> Position {
        if self.columns { [y, x, z] } else { [x, y, z] }
    }

    /// How far the lattice's origin has moved along a line, by the line numbered `line`.
    fn drift(self, line: i64) -> i64 {
        (line + i64::from(self.even)).div_euclid(2)
    }

    /// Whether the row or column numbered `line` is shifted.
    pub fn shifts(self, line: i64) -> bool {
        (line % 2 == 0) == self.even
    }
}

impl Grid {
    /// Hexes pointed at the top, with odd rows half a cell to the right.
    pub const HEX: Self = Self::Hex(Stagger { columns: false, even: false });

    pub fn stagger(self) -> Option<Stagger> {
        match self {
            Self::Hex(stagger) | Self::Diamond(stagger) => Some(stagger),
            Self::Square | Self::Cube => None,
        }
    }

    /// What a message calls its cells.
    pub fn cells_name(self) -> &'static str {
        match self {
            Self::Square => "squares",
            Self::Hex(_) => "hexes",
            Self::Diamond(_) => "staggered diamonds",
            Self::Cube => "cubes",
        }
    }

    /// The forward step of each axis, in lattice coordinates.
    pub fn steps(self) -> &'static [Position] {
        match self {
            Self::Square | Self::Diamond(_) => &[[1, 0, 0], [0, 1, 0]],
            Self::Hex(_) => &[[1, 0, 0], [0, 1, 0], [-1, 1, 0]],
            Self::Cube => &[[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        }
    }

    pub fn axes(self) -> usize {
        self.steps().len()
    }

    pub fn directions(self) -> usize {
        2 * self.axes()
    }

    /// The direction of each of a tile's `sockets`, in the order in which they are written.
    pub fn socket_directions(self) -> &'static [usize] {
        match self {
            Self::Square | Self::Diamond(_) => &[3, 0, 2, 1],
            Self::Hex(_) => &[0, 2, 4, 1, 3, 5],
            Self::Cube => &[3, 0, 2, 1, 4, 5],
        }
    }

    /// How many turns make a full circle. They move that many of the sockets, from the first.
    pub fn turns(self) -> usize {
        if matches!(self, Self::Hex(_)) { 6 } else { 4 }
    }

    /// Ends a phrase such as "has no neighbour".
    pub fn direction_phrase(self, direction: usize) -> &'static str {
        const RIGHT: &str = "to its right";
        const LEFT: &str = "to its left";
        const ABOVE: &str = "above it";
        const BELOW: &str = "below it";
        let (straight, [third, fourth]) = if self.stagger().is_some_and(|stagger| stagger.columns) {
            ([BELOW, ABOVE], ["to its upper right", "to its lower left"])
        } else {
            ([RIGHT, LEFT], ["to its lower left", "to its upper right"])
        };
        let diagonals = ["to its lower right", "to its upper left", third, fourth];
        match self {
            Self::Square => [RIGHT, LEFT, BELOW, ABOVE][direction],
            Self::Cube => [RIGHT, LEFT, "on its `down` side", "on its `up` side", ABOVE, BELOW][direction],
            Self::Hex(_) if direction < 2 => straight[direction],
            Self::Hex(_) => diagonals[direction - 2],
            Self::Diamond(_) => diagonals[direction],
        }
    }

    /// From column, row and layer to lattice coordinates.
    pub fn to_lattice(self, position: Position) -> Position {
        let Some(stagger) = self.stagger() else { return position };
        let [along, line, z] = stagger.as_rows(position);
        let across = along - stagger.drift(line);
        if matches!(self, Self::Hex(_)) { [across, line, z] } else { [line + across, -across, z] }
    }

    /// From lattice coordinates to column, row and layer.
    pub fn to_position(self, [first, second, z]: Position) -> Position {
        let Some(stagger) = self.stagger() else { return [first, second, z] };
        let [across, line] = if matches!(self, Self::Hex(_)) { [first, second] } else { [-second, first + second] };
        stagger.as_rows([across + stagger.drift(line), line, z])
    }

    /// The position that lies `offset` away in lattice coordinates.
    pub fn moved(self, position: Position, offset: Position) -> Position {
        let from = self.to_lattice(position);
        self.to_position(std::array::from_fn(|axis| from[axis] + offset[axis]))
    }

    /// The neighbour in one direction, on a grid without edges.
    pub fn step(self, position: Position, direction: usize) -> Position {
        let sign = if direction.is_multiple_of(2) { 1 } else { -1 };
        self.moved(position, self.steps()[direction / 2].map(|part| sign * part))
    }

    /// The fewest steps between two positions.
    pub fn distance(self, from: Position, to: Position) -> usize {
        let from = self.to_lattice(from);
        let to = self.to_lattice(to);
        let [x, y, z] = std::array::from_fn(|axis| to[axis] - from[axis]);
        let steps = match self {
            Self::Hex(_) => x.abs().max(y.abs()).max((x + y).abs()),
            _ => x.abs() + y.abs() + z.abs(),
        };
        steps as usize
    }

    /// Where a direction points in a mirror.
    pub fn mirrored_direction(self, direction: usize, axis: MirrorAxis) -> usize {
        let reverses_lines = (axis == MirrorAxis::X) != self.stagger().is_some_and(|stagger| stagger.columns);
        let images: &[usize] = match (self, reverses_lines) {
            (Self::Square | Self::Cube, true) => &[1, 0, 2, 3, 4, 5],
            (Self::Square | Self::Cube, false) => &[0, 1, 3, 2, 4, 5],
            (Self::Hex(_), true) => &[1, 0, 4, 5, 2, 3],
            (Self::Hex(_), false) => &[0, 1, 5, 4, 3, 2],
            (Self::Diamond(_), true) => &[2, 3, 0, 1],
            (Self::Diamond(_), false) => &[3, 2, 1, 0],
        };
        images[direction]
    }
}
