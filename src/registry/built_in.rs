//! The games that are built in: one line for each family and revision.

use super::{Registry, Ruleset};
use crate::maps::{arena, dungeon, graph, overlapping, tiled};
use crate::puzzles::{flow, islands, maze, playfield, sokoban, spacetime, strimko};

impl Registry {
    pub fn built_in() -> Self {
        let mut registry = Self::default();
        registry.add_family::<flow::r1::Flow>(1);
        registry.add_family::<flow::r2::Flow>(2);
        registry.add_later_games::<flow::r2::Flow>("flow-variant", flow::r2::Flow::VARIANTS);
        registry.add_family::<strimko::r1::Strimko>(1);
        registry.add_family::<strimko::r2::Strimko>(2);
        registry.add_family::<islands::r1::Islands>(1);
        registry.add_family::<islands::r2::Islands>(2);
        registry.add_family::<playfield::r1::Game>(1);
        registry.add_family::<sokoban::Sokoban>(2);
        registry.add_family::<maze::Maze>(2);
        // These take their rules from each job, and so have no file.
        registry.add(Ruleset::new(spacetime::Spacetime, 1));
        registry.add(Ruleset::new(overlapping::r1::Overlapping, 1));
        registry.add(Ruleset::new(overlapping::Overlapping, 2));
        registry.add(Ruleset::new(tiled::r1::Tiled, 1));
        registry.add(Ruleset::new(tiled::Tiled, 2));
        registry.add(Ruleset::new(graph::Graph, 1));
        registry.add(Ruleset::new(dungeon::r1::Dungeon, 1));
        registry.add(Ruleset::new(dungeon::Dungeon, 2));
        registry.add(Ruleset::new(arena::Arena, 1));
        registry
    }
}
