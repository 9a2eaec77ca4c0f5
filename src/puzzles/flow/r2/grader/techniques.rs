//! The ladder of Flow techniques.

use crate::family::Technique;
use crate::level::Difficulty::{Easy, Expert, Hard, Medium};

pub const ONLY_WAY: Technique =
    Technique::new("only_way", Easy, "Every cell must be filled, and there is no other way left to go.");
pub const NO_LOOP: Technique = Technique::new("no_loop", Easy, "Any other way would close a loop.");
pub const NO_MIXING: Technique = Technique::new("no_mixing", Easy, "Any other way would run into another flow.");
pub const SHORTEST_JOIN: Technique =
    Technique::new("shortest_join", Easy, "The two ends of a flow join as soon as they are side by side.");
pub const NO_TOUCHING: Technique =
    Technique::new("no_touching", Easy, "Any other way would make a path run beside itself.");
pub const CORNER_DIAGONAL: Technique = Technique::new(
    "corner_diagonal",
    Easy,
    "A path never doubles back, so the cell inside a corner holds a dot or another path that turns the same way.",
);
pub const GLANCE: Technique =
    Technique::new("glance", Medium, "Any other way leaves a cell or a flow stuck almost at once.");
pub const LOOK_AHEAD: Technique =
    Technique::new("look_ahead", Hard, "Any other way leaves a cell or a flow stuck after some forced moves.");
pub const REACH: Technique =
    Technique::new("reach", Hard, "See which flows can still reach the cells nearby: none can go any other way.");
pub const LONG_LOOK_AHEAD: Technique = Technique::new(
    "long_look_ahead",
    Expert,
    "Any other way leaves a cell or a flow stuck after a long chain of forced moves.",
);
pub const CUT_OFF: Technique =
    Technique::new("cut_off", Expert, "Any other way ends up cutting a dot off from its partner.");
pub const DEAD_POCKET: Technique =
    Technique::new("dead_pocket", Expert, "Any other way leaves a pocket of cells that no flow can fill.");
pub const RIM_ROUTE: Technique = Technique::new(
    "rim_route",
    Expert,
    "Any other way leaves two pairs by turns along the rim of the empty space, where they would have to cross.",
);
pub const NARROW_GAP: Technique =
    Technique::new("narrow_gap", Expert, "Any other way leaves a gap too narrow for the flows that must pass it.");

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
