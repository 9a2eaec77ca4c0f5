//! The ladder of Strimko techniques. A unit is a row, a column or a stream.

use crate::family::Technique;
use crate::level::Difficulty::{Easy, Expert, Hard, Medium};

pub const NAKED_SINGLE: Technique =
    Technique::new("naked_single", Easy, "Every other number is already in its row, column or stream.");
pub const HIDDEN_SINGLE: Technique =
    Technique::new("hidden_single", Easy, "It is the only place for that number in a row, column or stream.");
pub const LOCKED: Technique = Technique::new(
    "locked_candidates",
    Medium,
    "A number's places in one row, column or stream all lie in another, so the rest of that one cannot have it.",
);
pub const NAKED_PAIR: Technique = Technique::new(
    "naked_pair",
    Medium,
    "Two cells share the same two numbers, so their neighbours cannot have those.",
);
pub const HIDDEN_PAIR: Technique =
    Technique::new("hidden_pair", Medium, "Two numbers fit only the same two cells, so no other number goes there.");
pub const COMMON_PEER: Technique = Technique::new(
    "common_peer",
    Hard,
    "A cell that sees every place for a number in some row, column or stream cannot have that number.",
);
pub const NAKED_TRIPLE: Technique =
    Technique::new("naked_triple", Hard, "Three cells share three numbers, so their neighbours cannot have those.");
pub const HIDDEN_TRIPLE: Technique = Technique::new(
    "hidden_triple",
    Hard,
    "Three numbers fit only the same three cells, so no other number goes there.",
);
pub const X_WING: Technique = Technique::new(
    "x_wing",
    Hard,
    "Two parallel lines have a number only in the same two crossing lines, so the rest of those cannot have it.",
);
pub const FORCING_CHAIN: Technique =
    Technique::new("forcing_chain", Expert, "Of two possibilities, one leads by single steps to a broken rule.");

pub const LADDER: [Technique; 10] = [
    NAKED_SINGLE,
    HIDDEN_SINGLE,
    LOCKED,
    NAKED_PAIR,
    HIDDEN_PAIR,
    COMMON_PEER,
    NAKED_TRIPLE,
    HIDDEN_TRIPLE,
    X_WING,
    FORCING_CHAIN,
];
