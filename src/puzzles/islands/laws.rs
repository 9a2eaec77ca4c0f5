//! The rules from which each of the six games takes some.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Law {
    /// Each island holds exactly one clue, which is its size.
    Clues,
    /// Each island also holds exactly one orb, and is more than one cell.
    Orbs,
    WallsJoined,
    IslandsJoined,
    NoWallSquare,
    NoIslandSquare,
    /// No wall cell has three or more wall neighbours.
    NoJunction,
    /// Each group of wall cells has exactly three.
    WallsOfThree,
}

/// A set of [`Law`]s, as bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Laws(u8);

impl Laws {
    pub fn of(laws: &[Law]) -> Self {
        Self(laws.iter().fold(0, |set, &law| set | 1 << law as u8))
    }

    #[inline]
    pub fn has(self, law: Law) -> bool {
        self.0 >> law as u8 & 1 == 1
    }

    /// Those that a pattern must keep before it has clues.
    pub fn of_pattern(self) -> Self {
        Self(self.0 & !Self::of(&[Law::Clues, Law::Orbs]).0)
    }

    #[inline]
    pub fn joins(self, colour: Colour) -> bool {
        self.has([Law::WallsJoined, Law::IslandsJoined][colour as usize])
    }

    #[inline]
    pub fn forbids_square(self, colour: Colour) -> bool {
        self.has([Law::NoWallSquare, Law::NoIslandSquare][colour as usize])
    }

    #[inline]
    pub fn joins_both(self) -> bool {
        self.has(Law::WallsJoined) && self.has(Law::IslandsJoined)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Colour {
    Wall,
    Island,
}

impl Colour {
    pub const BOTH: [Self; 2] = [Self::Wall, Self::Island];

    #[inline]
    pub fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    pub fn name(self) -> &'static str {
        ["wall", "island"][self as usize]
    }

    pub fn symbol(self) -> u8 {
        b"#."[self as usize]
    }
}
