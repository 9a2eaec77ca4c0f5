//! The ladder of Islands techniques. In a hint, each reason follows "Make P wall" or "Make P island".

use crate::family::Technique;
use crate::level::Difficulty::{Easy, Expert, Hard, Medium};
use crate::puzzles::islands::laws::{Law, Laws};

pub const FULL_ISLAND: Technique = Technique::new("full_island", Easy, "The island beside it has all its cells.");
pub const BETWEEN_ISLANDS: Technique =
    Technique::new("between_islands", Easy, "It lies between two islands that must stay apart.");
pub const NO_SQUARE: Technique = Technique::new("no_square", Easy, "The other colour would make a 2x2 square.");
pub const ONLY_EXIT: Technique = Technique::new("only_exit", Easy, "It is the only way for a group that must grow.");
pub const LAST_CELL_CORNER: Technique =
    Technique::new("last_cell_corner", Easy, "An island's last cell has two places to go, and this cell touches both.");
pub const NO_JUNCTION: Technique =
    Technique::new("no_junction", Easy, "A wall there would give some wall cell three wall neighbours.");
pub const WALL_OF_THREE: Technique =
    Technique::new("wall_of_three", Easy, "A wall there would make a group of more than three.");
pub const NO_CHEQUER: Technique =
    Technique::new("no_chequer", Easy, "A chequered 2x2 square would cut one colour in two.");
pub const OUT_OF_REACH: Technique = Technique::new("out_of_reach", Easy, "No island can reach it.");
pub const JUST_ENOUGH_ROOM: Technique =
    Technique::new("just_enough_room", Medium, "An island needs every cell that it can reach.");
pub const SEALED_OFF: Technique = Technique::new("sealed_off", Medium, "The other colour cannot get there.");
pub const AROUND_THE_RIM: Technique =
    Technique::new("around_the_rim", Medium, "Each colour takes one unbroken stretch of the board's edge.");
pub const THREE_CORNERS: Technique = Technique::new(
    "three_corners",
    Medium,
    "Three corners of a 2x3 block have the other colour, which here would force a square or a chequer.",
);
pub const BOTTLENECK: Technique =
    Technique::new("bottleneck", Medium, "Two parts of a colour that must be joined can meet only through it.");
pub const WAY_TO_ROOM: Technique =
    Technique::new("way_to_room", Medium, "An island has too little room unless it passes through this cell.");
pub const ONLY_ROUTE: Technique = Technique::new(
    "only_route",
    Medium,
    "An island must get to an orb, or to a place that no other can reach, and every route passes through this cell.",
);
pub const NO_CELLS_TO_SPARE: Technique = Technique::new(
    "no_cells_to_spare",
    Medium,
    "An island that came here would have too few cells left for the others that it must take.",
);
pub const LOOK_AHEAD: Technique =
    Technique::new("look_ahead", Hard, "The other colour breaks a rule within a few easier steps.");
pub const LONG_LOOK_AHEAD: Technique =
    Technique::new("long_look_ahead", Expert, "The other colour breaks a rule after a long chain of forced steps.");

/// The techniques that can apply under these laws, easiest first.
pub fn ladder(laws: Laws) -> Vec<Technique> {
    let has_clues = laws.has(Law::Clues);
    let joins_a_colour = laws.has(Law::WallsJoined) || laws.has(Law::IslandsJoined);
    let rungs = [
        (FULL_ISLAND, has_clues),
        (BETWEEN_ISLANDS, has_clues),
        (NO_SQUARE, laws.has(Law::NoWallSquare) || laws.has(Law::NoIslandSquare)),
        (ONLY_EXIT, true),
        (LAST_CELL_CORNER, has_clues),
        (NO_JUNCTION, laws.has(Law::NoJunction)),
        (WALL_OF_THREE, laws.has(Law::WallsOfThree)),
        (NO_CHEQUER, laws.joins_both()),
        (OUT_OF_REACH, has_clues),
        (JUST_ENOUGH_ROOM, has_clues),
        (SEALED_OFF, joins_a_colour),
        (AROUND_THE_RIM, laws.joins_both()),
        (THREE_CORNERS, laws.joins_both()),
        (BOTTLENECK, joins_a_colour),
        (WAY_TO_ROOM, has_clues),
        (ONLY_ROUTE, has_clues),
        (NO_CELLS_TO_SPARE, has_clues),
        (LOOK_AHEAD, true),
        (LONG_LOOK_AHEAD, true),
    ];
    rungs.into_iter().filter_map(|(technique, applies)| applies.then_some(technique)).collect()
}
