//! A board as a person marks it: links drawn, links ruled out, and the direct steps between.

use super::standard_board::{StandardBoard, count, each};
use super::techniques::{CORNER_DIAGONAL, NO_LOOP, NO_MIXING, NO_TOUCHING, ONLY_WAY, SHORTEST_JOIN};
use crate::family::Technique;
use crate::puzzles::flow::grid::Direction;
use crate::wfc::Conflict;

/// What is known of one node's directions, as bits.
#[derive(Clone, Copy)]
pub struct Marks {
    pub drawn: u8,
    /// The directions that are neither drawn nor ruled out.
    pub open: u8,
    /// The flow to whose dot the node is linked. Numbers past the flows name loose pieces.
    pub piece: u16,
}

/// A link, drawn or ruled out.
#[derive(Clone, Copy)]
pub struct Mark {
    pub node: usize,
    pub direction: Direction,
    pub is_drawn: bool,
}

/// A mark, and what justified it.
#[derive(Clone, Copy)]
pub struct Step {
    pub mark: Mark,
    pub technique: &'static Technique,
}

pub struct SolverState<'a> {
    pub image: &'a StandardBoard,
    pub marks: Vec<Marks>,
    /// Every step so far, apart from ruling out the spare links of a finished cell.
    pub steps: Vec<Step>,
    /// Whether to assume that no path runs beside itself.
    pub keeps_apart: bool,
    /// The zones of the nodes that have been examined, as bits.
    pub zones: u64,
    flows: u16,
    queue: Vec<u16>,
    examined: usize,
    is_waiting: Vec<bool>,
}

impl<'a> SolverState<'a> {
    pub fn new(image: &'a StandardBoard, keeps_apart: bool) -> Self {
        let flows = image.dots.len() as u16;
        let blank = image.nodes.iter().zip(flows..).map(|(node, piece)| Marks { drawn: 0, open: node.exits, piece });
        let mut marks: Vec<_> = blank.collect();
        for (pair, flow) in image.dots.iter().zip(0..) {
            pair.iter().for_each(|&dot| marks[dot].piece = flow);
        }
        let (queue, is_waiting) = ((0..marks.len() as u16).collect(), vec![true; marks.len()]);
        let steps = Vec::with_capacity(2 * marks.len());
        Self { image, marks, steps, keeps_apart, zones: 0, flows, queue, examined: 0, is_waiting }
    }

    pub fn is_finished(&self) -> bool {
        self.marks.iter().all(|marks| marks.open == 0)
    }

    /// Whether there is nothing left for direct steps to look at.
    pub fn is_settled(&self) -> bool {
        self.examined == self.queue.len()
    }

    #[inline(always)]
    pub fn is_flow(&self, piece: u16) -> bool {
        piece < self.flows
    }

    /// Undoes everything since `marks` were copied from a settled state that had `steps` steps.
    pub fn restore(&mut self, marks: &[Marks], steps: usize) {
        // Every node whose marks change is queued.
        self.queue.iter().for_each(|&node| self.marks[usize::from(node)] = marks[usize::from(node)]);
        self.steps.truncate(steps);
        self.queue[self.examined..].iter().for_each(|&node| self.is_waiting[usize::from(node)] = false);
        self.queue.clear();
        self.examined = 0;
    }

    /// Marks an open link.
    #[inline]
    pub fn take(&mut self, mark: Mark, technique: &'static Technique) -> Result<(), Conflict> {
        self.steps.push(Step { mark, technique });
        if mark.is_drawn {
            self.draw(mark.node, mark.direction)
        } else {
            self.close(mark.node, mark.direction);
            Ok(())
        }
    }

    /// Takes direct steps until there are none, or until there are `max_steps` in all.
    pub fn follow(&mut self, max_steps: usize) -> Result<(), Conflict> {
        while self.steps.len() < max_steps && !self.is_settled() {
            let node = usize::from(self.queue[self.examined]);
            self.examined += 1;
            self.is_waiting[node] = false;
            self.examine(node)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn enqueue(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_waiting[node], true) {
            self.queue.push(node as u16);
        }
    }

    #[inline(always)]
    fn close(&mut self, node: usize, direction: Direction) {
        let next = self.image.nodes[node].next(direction);
        self.marks[node].open &= !(1 << direction);
        self.marks[next].open &= !(1 << self.image.opposite(direction));
        self.enqueue(node);
        self.enqueue(next);
    }

    pub fn draw(&mut self, node: usize, direction: Direction) -> Result<(), Conflict> {
        let image = self.image;
        let next = image.nodes[node].next(direction);
        let (kept, mut at) = if self.marks[node].piece < self.marks[next].piece { (node, next) } else { (next, node) };
        let (piece, lost_piece) = (self.marks[kept].piece, self.marks[at].piece);
        let is_full = |node: usize| count(self.marks[node].drawn) == image.nodes[node].degree;
        // The same loose piece would be a loop, and two different flows may not meet.
        if is_full(node) || is_full(next) || (piece == lost_piece) != self.is_flow(lost_piece) {
            return Err(Conflict);
        }
        self.close(node, direction);
        let mut came_by = 0;
        while self.marks[at].piece != piece {
            self.marks[at].piece = piece;
            self.enqueue(at);
            for beside in each(image.nodes[at].exits).map(|direction| image.nodes[at].next(direction)) {
                if self.marks[beside].open != 0 {
                    self.enqueue(beside);
                }
            }
            let Some(onwards) = each(self.marks[at].drawn & !came_by).next() else { break };
            at = image.nodes[at].next(onwards);
            came_by = 1 << image.opposite(onwards);
        }
        self.marks[node].drawn |= 1 << direction;
        self.marks[next].drawn |= 1 << image.opposite(direction);
        Ok(())
    }

    #[inline(always)]
    fn examine(&mut self, node: usize) -> Result<(), Conflict> {
        let place = &self.image.nodes[node];
        self.zones |= 1 << place.zone;
        let Marks { drawn, open, piece } = self.marks[node];
        let missing = place.degree - count(drawn);
        let closed = place.exits & !drawn & !open;
        let has = |directions, piece| each(directions).any(|side| self.marks[place.next(side)].piece == piece);
        if count(open) < missing || self.keeps_apart && has(closed, piece) {
            return Err(Conflict);
        }
        if missing == 0 {
            each(open).for_each(|direction| self.close(node, direction));
            return Ok(());
        }
        for direction in each(open) {
            let other = self.marks[place.next(direction)].piece;
            let (is_drawn, technique) = if count(open) == missing {
                (true, &ONLY_WAY)
            } else if other == piece && !self.is_flow(piece) {
                (false, &NO_LOOP)
            } else if other != piece && self.is_flow(other) && self.is_flow(piece) {
                (false, &NO_MIXING)
            } else if !self.keeps_apart {
                continue;
            } else if other == piece {
                (true, &SHORTEST_JOIN)
            } else if has(closed, other) {
                (false, &NO_TOUCHING)
            } else if !self.is_flow(other) && has(open & !(1 << direction), other) {
                (false, &CORNER_DIAGONAL)
            } else {
                continue;
            };
            return self.take(Mark { node, direction, is_drawn }, technique);
        }
        Ok(())
    }
}
