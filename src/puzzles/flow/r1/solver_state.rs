//! A Flow board as a person marks it: links drawn, links ruled out, and the direct steps between.

use std::collections::VecDeque;

use super::techniques::{NO_LOOP, NO_MIXING, NO_TOUCHING, ONLY_WAY, SHORTEST_JOIN};
use crate::family::Technique;
use crate::level::Side;
use crate::puzzles::flow::network::Network;
use crate::wfc::Conflict;

/// What is known of one node's sides, as bits.
#[derive(Clone, Copy)]
pub struct Marks {
    pub drawn: u8,
    /// The sides that are neither drawn nor ruled out.
    pub open: u8,
    /// The flow that the node is known to be on. Numbers past the flows name loose pieces.
    piece: u16,
}

/// One mark, and what justified it.
#[derive(Clone, Copy)]
pub struct Step {
    pub node: usize,
    pub side: Side,
    pub is_drawn: bool,
    pub technique: &'static Technique,
}

/// Each node's marks, the steps that made them, and the queue of nodes to examine.
pub struct SolverState<'a> {
    pub network: &'a Network,
    pub marks: Vec<Marks>,
    /// Every step so far, apart from ruling out the spare sides of a finished cell.
    pub steps: Vec<Step>,
    /// Whether to assume that no path runs beside itself.
    keeps_apart: bool,
    waiting: VecDeque<u16>,
    is_waiting: Vec<bool>,
}

impl<'a> SolverState<'a> {
    pub fn new(network: &'a Network, keeps_apart: bool) -> Self {
        let marks = network.nodes.iter().enumerate();
        let marks = marks.map(|(index, node)| Marks {
            drawn: 0,
            open: node.exits,
            piece: node.dot.unwrap_or((network.flows + index) as u16),
        });
        let count = network.nodes.len();
        Self {
            network,
            marks: marks.collect(),
            steps: Vec::new(),
            keeps_apart,
            waiting: (0..count as u16).collect(),
            is_waiting: vec![true; count],
        }
    }

    /// Draws links that are known to be part of a solution, without recording steps.
    pub fn assume_links(&mut self, links: &[(usize, Side)]) {
        for &(node, side) in links {
            self.draw(node, side).expect("links of one solution agree");
        }
    }

    pub fn is_finished(&self) -> bool {
        self.marks.iter().all(|marks| marks.open == 0)
    }

    /// Marks the cells that are not yet settled.
    pub fn open_cells(&self) -> Vec<bool> {
        self.network.layout(self.marks.iter().map(|marks| marks.open)).links.iter().map(|&open| open != 0).collect()
    }

    /// Undoes everything since `marks` were copied, when there were `steps` steps.
    pub fn restore(&mut self, marks: &[Marks], steps: usize) {
        self.marks.copy_from_slice(marks);
        self.steps.truncate(steps);
        for node in self.waiting.drain(..) {
            self.is_waiting[usize::from(node)] = false;
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_waiting[node], true) {
            self.waiting.push_back(node as u16);
        }
    }

    #[inline(always)]
    fn is_flow(&self, piece: u16) -> bool {
        usize::from(piece) < self.network.flows
    }

    /// Marks an open side.
    pub fn take(&mut self, step: Step) -> Result<(), Conflict> {
        self.steps.push(step);
        if step.is_drawn {
            self.draw(step.node, step.side)
        } else {
            self.close(step.node, step.side);
            Ok(())
        }
    }

    #[inline(always)]
    fn close(&mut self, node: usize, side: Side) {
        for (node, side) in [(node, side), (self.network.nodes[node].next(side), side.opposite())] {
            self.marks[node].open &= !side.bit();
            self.enqueue(node);
        }
    }

    fn draw(&mut self, node: usize, side: Side) -> Result<(), Conflict> {
        let nodes = &self.network.nodes;
        let next = nodes[node].next(side);
        let (kept, lost) = if self.marks[node].piece < self.marks[next].piece { (node, next) } else { (next, node) };
        let piece = self.marks[kept].piece;
        let lost_piece = self.marks[lost].piece;
        let is_full = |node: usize| Side::count(self.marks[node].drawn) == nodes[node].links;
        // The same loose piece would be a loop, and two different flows may not meet.
        if is_full(node) || is_full(next) || (piece == lost_piece) != self.is_flow(lost_piece) {
            return Err(Conflict);
        }
        let mut at = lost;
        let mut came_by = 0;
        while self.marks[at].piece != piece {
            self.marks[at].piece = piece;
            self.enqueue(at);
            Side::each(nodes[at].exits).for_each(|side| self.enqueue(nodes[at].next(side)));
            let Some(onwards) = Side::each(self.marks[at].drawn & !came_by).next() else { break };
            at = nodes[at].next(onwards);
            came_by = onwards.opposite().bit();
        }
        self.marks[node].drawn |= side.bit();
        self.marks[next].drawn |= side.opposite().bit();
        self.close(node, side);
        Ok(())
    }

    /// Takes direct steps until there are none, or until there are `max_steps` in all.
    pub fn follow(&mut self, max_steps: usize) -> Result<(), Conflict> {
        while self.steps.len() < max_steps {
            let Some(node) = self.waiting.pop_front().map(usize::from) else { break };
            self.is_waiting[node] = false;
            self.examine(node)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn examine(&mut self, node: usize) -> Result<(), Conflict> {
        let keeps_apart = self.keeps_apart;
        let place = &self.network.nodes[node];
        let Marks { drawn, open, piece } = self.marks[node];
        let missing = place.links - Side::count(drawn);
        let closed = place.exits & !drawn & !open;
        let piece_at = |side| self.marks[place.next(side)].piece;
        if Side::count(open) < missing || keeps_apart && Side::each(closed).any(|side| piece_at(side) == piece) {
            return Err(Conflict);
        }
        if missing == 0 {
            Side::each(open).for_each(|side| self.close(node, side));
            return Ok(());
        }
        for side in Side::each(open) {
            let other = piece_at(side);
            let (is_drawn, technique) = if Side::count(open) == missing {
                (true, &ONLY_WAY)
            } else if other == piece && !self.is_flow(piece) {
                (false, &NO_LOOP)
            } else if other != piece && self.is_flow(other) && self.is_flow(piece) {
                (false, &NO_MIXING)
            } else if keeps_apart && other == piece {
                (true, &SHORTEST_JOIN)
            } else if keeps_apart && Side::each(closed).any(|side| piece_at(side) == other) {
                (false, &NO_TOUCHING)
            } else {
                continue;
            };
            return self.take(Step { node, side, is_drawn, technique });
        }
        Ok(())
    }
}
