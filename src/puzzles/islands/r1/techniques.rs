//! The ladder of Islands techniques.

use crate::family::Technique;
use crate::level::Difficulty::{Easy, Expert, Hard, Medium};
use crate::logic::look_ahead::Rung;
use crate::puzzles::islands::laws::{Law, Laws};

pub const NO_SQUARE: Technique = Technique::new("no_square", Easy, "The other colour would make a 2x2 square.");
pub const ONLY_EXIT: Technique = Technique::new("only_exit", Easy, "It is the only way for a group that must grow.");
pub const FULL_ISLAND: Technique = Technique::new("full_island", Easy, "The island beside it has all its cells.");
pub const BETWEEN_ISLANDS: Technique =
    Technique::new("between_islands", Easy, "It lies between two islands that must stay apart.");
pub const NO_JUNCTION: Technique =
    Technique::new("no_junction", Easy, "A wall there would give some wall cell three wall neighbours.");
pub const WALL_OF_THREE: Technique =
    Technique::new("wall_of_three", Easy, "A wall there would make a group of more than three.");
pub const NO_CHEQUER: Technique =
    Technique::new("no_chequer", Easy, "A chequered 2x2 square would cut one colour in two.");
pub const OUT_OF_REACH: Technique = Technique::new("out_of_reach", Medium, "No island can reach it.");
pub const JUST_ENOUGH_ROOM: Technique =
    Technique::new("just_enough_room", Medium, "An island needs every cell that it can reach.");
pub const SEALED_OFF: Technique = Technique::new("sealed_off", Medium, "The other colour cannot get there.");
pub const AROUND_THE_RIM: Technique =
    Technique::new("around_the_rim", Medium, "Each colour takes one unbroken stretch of the board's edge.");
pub const LOOK_AHEAD: Technique =
    Technique::new("look_ahead", Hard, "The other colour breaks a rule within a few easier steps.");
pub const LONG_LOOK_AHEAD: Technique =
    Technique::new("long_look_ahead", Expert, "The other colour breaks a rule after a long chain of forced steps.");

/// Each way of looking ahead, and for how many rounds it follows its assumption. With two joined
/// colours a round sees so much that after two, hardly any board would be left for `expert`.
pub fn look_aheads(laws: Laws) -> [Rung; 2] {
    [
        Rung { technique: &LOOK_AHEAD, depth: if laws.joins_both() { 1 } else { 2 } },
        Rung { technique: &LONG_LOOK_AHEAD, depth: usize::MAX },
    ]
}

/// The techniques that can apply under these laws.
pub fn ladder(laws: Laws) -> Vec<Technique> {
    let has_clues = laws.has(Law::Clues);
    let rungs = [
        (NO_SQUARE, laws.has(Law::NoWallSquare) || laws.has(Law::NoIslandSquare)),
        (ONLY_EXIT, true),
        (FULL_ISLAND, has_clues),
        (BETWEEN_ISLANDS, has_clues),
        (NO_JUNCTION, laws.has(Law::NoJunction)),
        (WALL_OF_THREE, laws.has(Law::WallsOfThree)),
        (NO_CHEQUER, laws.joins_both()),
        (OUT_OF_REACH, has_clues),
        (JUST_ENOUGH_ROOM, has_clues),
        (SEALED_OFF, laws.has(Law::WallsJoined) || laws.has(Law::IslandsJoined)),
        (AROUND_THE_RIM, laws.joins_both()),
        (LOOK_AHEAD, true),
        (LONG_LOOK_AHEAD, true),
    ];
    rungs.into_iter().filter_map(|(technique, applies)| applies.then_some(technique)).collect()
}
