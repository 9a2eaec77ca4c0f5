//! The links that follow from those a player has drawn, for hints.

use super::solver::Solver;
use super::solver_state::Step;
use super::standard_board::StandardBoard;
use super::techniques::LADDER;
use crate::family::Technique;
use crate::level::Difficulty;
use crate::puzzles::flow::graph::{Graph, Links};
use crate::wfc::{Budget, Stop};

/// One deduction about the link between two nodes of the graph.
#[derive(Clone, Copy)]
pub struct Key {
    pub nodes: [usize; 2],
    pub is_drawn: bool,
    pub technique: &'static Technique,
}

pub struct Forced {
    /// The player's links, and those that follow from them.
    pub links: Links,
    keys: Vec<Key>,
}

impl Forced {
    /// Deduces until some flow is longer than the player has it, and then as far as direct steps go. The `drawn` links
    /// are among those of `solution`, and each is linked to a dot.
    pub fn after(
        graph: &Graph,
        solution: &[bool],
        is_unique: bool,
        drawn: &[bool],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let image = StandardBoard::new(graph, solution);
        let mut solver = Solver::new(&image, is_unique && image.keeps_apart());
        for (&(node, direction), _) in image.edges.iter().zip(drawn).filter(|&(_, &is_drawn)| is_drawn) {
            solver.state.draw(node, direction).expect("links of one solution agree");
        }
        let length = |solver: &Solver| {
            let on_flows = solver.state.marks.iter().filter(|marks| solver.state.is_flow(marks.piece));
            on_flows.map(|marks| marks.drawn.count_ones()).sum::<u32>()
        };
        let before = length(&solver);
        while (length(&solver) == before || !solver.state.is_settled())
            && (solver.advance(Difficulty::Expert, budget)? || solver.guess())
        {}
        let key = |&Step { mark, technique }: &Step| Key {
            nodes: [image.sources[mark.node], image.sources[image.nodes[mark.node].next(mark.direction)]],
            is_drawn: mark.is_drawn,
            technique,
        };
        let is_drawn = |&(node, direction): &(usize, usize)| solver.state.marks[node].drawn & (1 << direction) != 0;
        Ok(Self {
            links: image.edges.iter().map(is_drawn).collect(),
            keys: solver.state.steps.iter().map(key).collect(),
        })
    }

    /// The deduction that best explains a stretch of nodes: of the hardest, the last, which set the stretch going. If
    /// all were direct, it is the least obvious one along the stretch.
    pub fn key_to(&self, stretch: &[usize]) -> Option<Key> {
        let rank = |key: &&Key| {
            let is_direct = key.technique.difficulty == Difficulty::Easy;
            let is_along = is_direct && key.nodes.iter().any(|node| stretch.contains(node));
            let rung = LADDER.iter().position(|technique| technique.name == key.technique.name);
            (key.technique.difficulty, rung.is_none(), rung.filter(|_| is_along))
        };
        self.keys.iter().max_by_key(rank).copied()
    }
}
