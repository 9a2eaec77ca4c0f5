//! The ladder of Flow techniques. In a hint, each reason follows "P must be linked to Q" or "P cannot be linked to Q".

use crate::family::Technique;
use crate::level::Difficulty::{Easy, Expert, Hard, Medium};

pub const ONLY_WAY: Technique =
    Technique::new("only_way", Easy, "Every cell must be filled, and there is no other way left to go.");
pub const NO_LOOP: Technique = Technique::new("no_loop", Easy, "That link would close a loop.");
pub const NO_MIXING: Technique = Technique::new("no_mixing", Easy, "That link would join two different flows.");
pub const SHORTEST_JOIN: Technique =
    Technique::new("shortest_join", Easy, "The two ends of a flow join as soon as they are side by side.");
pub const NO_TOUCHING: Technique =
    Technique::new("no_touching", Easy, "That link would make a path run beside itself.");
pub const CORNER_DIAGONAL: Technique =
    Technique::new("corner_diagonal", Easy, "That link would make a path double back into its own corner.");
pub const GLANCE: Technique = Technique::new("glance", Medium, "Otherwise a cell or a flow is stuck almost at once.");
pub const LOOK_AHEAD: Technique =
    Technique::new("look_ahead", Hard, "Otherwise a cell or a flow is stuck after a few forced moves.");
pub const REACH: Technique = Technique::new("reach", Hard, "No flow can pass through both cells.");
pub const LONG_LOOK_AHEAD: Technique = Technique::new(
    "long_look_ahead",
    Expert,
    "Otherwise a cell or a flow is stuck after a long chain of forced moves.",
);
pub const CUT_OFF: Technique = Technique::new("cut_off", Expert, "Otherwise a dot ends up cut off from its partner.");
pub const DEAD_POCKET: Technique =
    Technique::new("dead_pocket", Expert, "Otherwise a pocket of cells is left that no flow can fill.");
pub const RIM_ROUTE: Technique = Technique::new(
    "rim_route",
    Expert,
    "Otherwise the ends of two flows come by turns along the rim of the empty space, and the flows would have to cross.",
);
pub const NARROW_GAP: Technique =
    Technique::new("narrow_gap", Expert, "Otherwise a gap is left too narrow for all the flows that must pass it.");

pub const LADDER: &[Technique] = &[
    ONLY_WAY,
    NO_LOOP,
    NO_MIXING,
    SHORTEST_JOIN,
    NO_TOUCHING,
    CORNER_DIAGONAL,
    GLANCE,
    LOOK_AHEAD,
    REACH,
    LONG_LOOK_AHEAD,
    CUT_OFF,
    DEAD_POCKET,
    RIM_ROUTE,
    NARROW_GAP,
];
