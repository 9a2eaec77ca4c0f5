//! The ladder of Flow techniques.

use crate::family::Technique;
use crate::level::Difficulty::{Easy, Expert, Hard, Medium};
use crate::logic::look_ahead::Rung;

pub const ONLY_WAY: Technique =
    Technique::new("only_way", Easy, "A cell must be filled, and has no other way left to go.");
pub const NO_LOOP: Technique = Technique::new("no_loop", Easy, "The other way would close a loop.");
pub const NO_MIXING: Technique = Technique::new("no_mixing", Easy, "The other way would join two different flows.");
pub const SHORTEST_JOIN: Technique =
    Technique::new("shortest_join", Easy, "Two neighbouring cells of one flow are always joined.");
pub const NO_TOUCHING: Technique =
    Technique::new("no_touching", Easy, "The other way would make a path run beside itself.");
pub const GLANCE: Technique = Technique::new("glance", Medium, "The other choice breaks a rule within three steps.");
pub const LOOK_AHEAD: Technique =
    Technique::new("look_ahead", Hard, "The other choice breaks a rule within seven steps.");
pub const LONG_LOOK_AHEAD: Technique =
    Technique::new("long_look_ahead", Expert, "The other choice breaks a rule after a long chain of forced steps.");

pub const LADDER: [Technique; 8] =
    [ONLY_WAY, NO_LOOP, NO_MIXING, SHORTEST_JOIN, NO_TOUCHING, GLANCE, LOOK_AHEAD, LONG_LOOK_AHEAD];

/// Each way of looking ahead, and how many direct steps it may follow from its assumption.
pub const LOOK_AHEADS: [Rung; 3] = [
    Rung { technique: &GLANCE, depth: 3 },
    Rung { technique: &LOOK_AHEAD, depth: 7 },
    Rung { technique: &LONG_LOOK_AHEAD, depth: usize::MAX / 2 },
];
