//! Finds some solution of a Sokoban level that is too large to solve in the fewest moves.
//!
//! One greedy search pushes from the start while another pulls from the solved position, until they meet. A level
//! that is open at one end is often narrow at the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::corral;
use super::frozen::FrozenBound;
use super::positions::{BoxStep, PositionSet};
use super::pushes::{Play, PushDistances, Walks};
use super::rules::{FLOOR, Position, Room, TARGET};
use crate::level::{Code, Error, Result, Side};
use crate::wfc::Budget;

/// Positions to keep in both searches together. With the next, it bounds the memory.
const MAX_POSITIONS: usize = 1_600_000;
const MAX_BOX_ENTRIES: usize = 1 << 24;
/// How much more the distance to go counts than the pushes so far.
const GREED: u64 = 20;

struct Node {
    /// The position before, and the step from it. `None` for a start.
    came_from: Option<(u32, u16, Side)>,
    depth: u32,
}

struct HalfSearch<'a> {
    room: &'a Room,
    play: Play,
    distances: PushDistances,
    /// Only pushes can freeze a box.
    frozen_bound: Option<FrozenBound<'a>>,
    positions: PositionSet<'a>,
    nodes: Vec<Node>,
    open: BinaryHeap<Reverse<(u64, u32)>>,
}

/// `None` is a proof that there is no solution. The start is not solved.
pub fn find(room: &Room, start: &Position, budget: &mut Budget) -> Result<Option<Vec<Side>>> {
    let targets: Vec<_> = room.cells_of(TARGET).collect();
    let solved = room.cells_of(FLOOR).map(|player| Position { player, boxes: targets.clone() });
    let mut forwards = HalfSearch::new(room, Play::Forwards, [start.clone()], &targets, budget)?;
    let mut backwards = HalfSearch::new(room, Play::Backwards, solved, &start.boxes, budget)?;
    let max_positions = MAX_POSITIONS.min(MAX_BOX_ENTRIES / targets.len());
    while forwards.nodes.len() + backwards.nodes.len() < max_positions {
        if forwards.open.is_empty() || backwards.open.is_empty() {
            return Ok(None);
        }
        let meeting = if forwards.nodes.len() <= backwards.nodes.len() {
            forwards.expand(&backwards, budget)?
        } else {
            backwards.expand(&forwards, budget)?.map(|(own, other)| (other, own))
        };
        if let Some((pushed_to, pulled_to)) = meeting {
            let mut pushes: Vec<_> = forwards.steps_back_from(pushed_to).collect();
            pushes.reverse();
            let undone =
                |pull: BoxStep| BoxStep { from: room.size.beside(pull.from, pull.side), side: pull.side.opposite() };
            pushes.extend(backwards.steps_back_from(pulled_to).map(undone));
            return Ok(Some(with_walks(room, start, &pushes)));
        }
        budget.work(room.size.cells() * targets.len())?;
    }
    let detail = format!("{max_positions} positions held no solution, and no proof of none; send a smaller board");
    Err(Error::new(Code::Exhausted, detail).at("board"))
}

impl<'a> HalfSearch<'a> {
    fn new(
        room: &'a Room,
        play: Play,
        starts: impl IntoIterator<Item = Position>,
        goals: &[usize],
        budget: &mut Budget,
    ) -> Result<Self> {
        let distances = PushDistances::to(room, goals, play, budget)?;
        let positions = PositionSet::new(room, goals.len());
        let frozen_bound = (play == Play::Forwards).then(|| FrozenBound::new(room, budget)).transpose()?;
        let mut search =
            Self { room, play, distances, frozen_bound, positions, nodes: Vec::new(), open: BinaryHeap::new() };
        for start in starts {
            let key = search.positions.key(&start);
            if search.positions.find(key).is_none() {
                search.open.push(Reverse((0, search.positions.add(key, &start) as u32)));
                search.nodes.push(Node { came_from: None, depth: 0 });
            }
            budget.work(4 * room.size.cells())?;
        }
        Ok(search)
    }

    /// Takes the best open position one step on. If that meets `other`, it gives the position's number in each.
    fn expand(&mut self, other: &Self, budget: &mut Budget) -> Result<Option<(usize, usize)>> {
        let Some(Reverse((_, parent))) = self.open.pop() else { return Ok(None) };
        let depth = self.nodes[parent as usize].depth + 1;
        let first_new = self.nodes.len();
        let urgent = (self.play == Play::Forwards).then(|| self.urgent_boxes(parent as usize)).flatten();
        let mut meeting = None;
        self.positions.each_after(parent as usize, self.play, |positions, position, BoxStep { from, side }| {
            if urgent.as_ref().is_some_and(|boxes| !boxes.contains(&from)) {
                return;
            }
            let distance = match self.play {
                Play::Forwards => {
                    self.distances.fewest_pushes(self.room, &position.boxes, self.room.size.beside(from, side))
                }
                Play::Backwards => self.distances.lower_bound(&position.boxes),
            };
            let Some(key) = distance.map(|_| positions.key(position)) else { return };
            if positions.find(key).is_none() {
                let number = positions.add(key, position);
                self.nodes.push(Node { came_from: Some((parent, from as u16, side)), depth });
                meeting = meeting.or(other.positions.find(key).map(|theirs| (number, theirs)));
            }
        });
        for number in first_new..self.nodes.len() {
            let boxes = self.positions.get(number).boxes;
            let distance = match &mut self.frozen_bound {
                Some(bound) => bound.fewest_pushes(&boxes, budget)?,
                None => self.distances.assigned_bound(&boxes),
            };
            self.open.extend(distance.map(|distance| Reverse((GREED * distance + u64::from(depth), number as u32))));
            budget.work(self.room.size.cells() + 8 * boxes.len() * boxes.len())?;
        }
        Ok(meeting)
    }

    fn urgent_boxes(&self, number: usize) -> Option<Vec<usize>> {
        let Position { player, boxes } = self.positions.get(number);
        let mut walks = Walks::default();
        walks.explore(self.room, player, &boxes);
        corral::urgent_boxes(self.room, &boxes, &walks, &self.distances)
    }

    fn steps_back_from(&self, mut number: usize) -> impl Iterator<Item = BoxStep> {
        std::iter::from_fn(move || {
            let (parent, from, side) = self.nodes[number].came_from?;
            number = parent as usize;
            Some(BoxStep { from: from.into(), side })
        })
    }
}

/// The moves that make these pushes, with the shortest walk before each.
pub fn with_walks(room: &Room, start: &Position, pushes: &[BoxStep]) -> Vec<Side> {
    let mut position = start.clone();
    let mut walks = Walks::default();
    let mut moves = Vec::new();
    for &BoxStep { from, side } in pushes {
        walks.explore(room, position.player, &position.boxes);
        position.player = room.size.beside(from, side.opposite());
        moves.extend(walks.moves_to(room, position.player));
        moves.push(side);
        position = room.step(&position, side).expect("the search made this push");
    }
    moves
}
