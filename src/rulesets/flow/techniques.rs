//! The ladder of Flow techniques.

use crate::level::Difficulty::{Easy, Expert, Hard, Medium};
use crate::rulesets::Technique;

pub const ONLY_WAY: Technique =
    Technique { name: "only_way", difficulty: Easy, reason: "A cell must be filled, and has no other way left to go." };
pub const NO_LOOP: Technique =
    Technique { name: "no_loop", difficulty: Easy, reason: "The other way would close a loop." };
pub const NO_MIXING: Technique =
    Technique { name: "no_mixing", difficulty: Easy, reason: "The other way would join two different flows." };
pub const SHORTEST_JOIN: Technique = Technique {
    name: "shortest_join",
    difficulty: Easy,
    reason: "Two neighbouring cells of one flow are always joined.",
};
pub const NO_TOUCHING: Technique =
    Technique { name: "no_touching", difficulty: Easy, reason: "The other way would make a path run beside itself." };
pub const GLANCE: Technique =
    Technique { name: "glance", difficulty: Medium, reason: "The other choice breaks a rule within three steps." };
pub const LOOK_AHEAD: Technique =
    Technique { name: "look_ahead", difficulty: Hard, reason: "The other choice breaks a rule within seven steps." };
pub const LONG_LOOK_AHEAD: Technique = Technique {
    name: "long_look_ahead",
    difficulty: Expert,
    reason: "The other choice breaks a rule after a long chain of forced steps.",
};

pub const LADDER: [Technique; 8] =
    [ONLY_WAY, NO_LOOP, NO_MIXING, SHORTEST_JOIN, NO_TOUCHING, GLANCE, LOOK_AHEAD, LONG_LOOK_AHEAD];

/// Each way of looking ahead, and how many direct steps it may follow from its assumption.
pub const LOOK_AHEADS: [(&Technique, usize); 3] = [(&GLANCE, 3), (&LOOK_AHEAD, 7), (&LONG_LOOK_AHEAD, usize::MAX / 2)];
