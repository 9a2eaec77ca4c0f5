//! Solves a board by the real rules: A* from push to push, with the walks between them counted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::any_solution;
use super::positions::BoxStep;
use super::pushes::{PushDistances, Walks};
use super::rules::{Position, Room};
use crate::level::{Result, Side};
use crate::wfc::{Budget, Random};

/// Positions to keep while looking for a shortest solution. With the next, it bounds the memory.
const MAX_POSITIONS: usize = 600_000;
const MAX_BOX_ENTRIES: usize = 1 << 24;
/// A cost is moves times this, plus labour.
const MOVE: u64 = 1 << 20;

pub struct Route {
    pub moves: Vec<Side>,
    /// Pushes, plus the pushes that go another way than the last. Counted only if `is_shortest`.
    pub labour: usize,
    /// Whether it is proved to have the fewest moves, and of those the least labour.
    pub is_shortest: bool,
}

/// The position after a push.
#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    player: u16,
    push: Option<Side>,
    cost: u64,
}

enum Ending {
    Solved(Route),
    Unsolvable,
    OutOfRoom,
}

/// `None` is a proof that there is no solution.
pub fn solve(room: &Room, start: &Position, budget: &mut Budget) -> Result<Option<Route>> {
    if start.boxes.is_empty() {
        let mut walks = Walks::default();
        walks.explore(room, start.player, &[]);
        let exit = walks.reached().iter().find(|&&player| room.is_solved(&Position { player, boxes: Vec::new() }));
        return Ok(exit.map(|&cell| Route { moves: walks.moves_to(room, cell), labour: 0, is_shortest: true }));
    }
    let distances = PushDistances::new(room, budget)?;
    let max_positions = MAX_POSITIONS.min(MAX_BOX_ENTRIES / start.boxes.len());
    let ending = Solver::new(room, &distances, start).run(start, max_positions, budget)?;
    Ok(match ending {
        Ending::Solved(route) => Some(route),
        Ending::Unsolvable => None,
        Ending::OutOfRoom => {
            any_solution::find(room, start, budget)?.map(|moves| Route { moves, labour: 0, is_shortest: false })
        }
    })
}

struct Solver<'a> {
    room: &'a Room,
    distances: &'a PushDistances,
    nodes: Vec<Node>,
    /// Each node's boxes in turn.
    boxes: Vec<u16>,
    box_count: usize,
    /// A position is known by the XOR of these: for each cell, one for a box and one for a player after each push.
    codes: Vec<[u128; 5]>,
    least_cost: FxHashMap<u128, u64>,
    walks: Walks,
}

impl<'a> Solver<'a> {
    fn new(room: &'a Room, distances: &'a PushDistances, start: &Position) -> Self {
        let mut random = Random::new(b"positions");
        let mut code = |_| u128::from(random.word()) << 64 | u128::from(random.word());
        Self {
            room,
            distances,
            nodes: vec![Node { parent: 0, player: start.player as u16, push: None, cost: 0 }],
            boxes: start.boxes.iter().map(|&cell| cell as u16).collect(),
            box_count: start.boxes.len(),
            codes: (0..room.size.cells()).map(|_| std::array::from_fn(&mut code)).collect(),
            least_cost: FxHashMap::default(),
            walks: Walks::default(),
        }
    }

    fn boxes_of(&self, node: usize) -> Vec<usize> {
        self.boxes[node * self.box_count..][..self.box_count].iter().map(|&cell| cell.into()).collect()
    }

    fn run(mut self, start: &Position, max_positions: usize, budget: &mut Budget) -> Result<Ending> {
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, index))) = open.pop() {
            let node = self.nodes[index];
            let boxes = self.boxes_of(index);
            let mut position = Position { player: node.player.into(), boxes };
            if self.room.is_solved(&position) {
                return Ok(Ending::Solved(self.route(start, index)));
            }
            if self.nodes.len() > max_positions {
                return Ok(Ending::OutOfRoom);
            }
            self.walks.explore(self.room, position.player, &position.boxes);
            budget.work(4 * self.walks.reached().len())?;
            let code = position.boxes.iter().fold(0, |code, &cell| code ^ self.codes[cell][4]);
            for (moved, side) in (0..self.box_count).flat_map(|moved| Side::ALL.map(|side| (moved, side))) {
                let from = position.boxes[moved];
                let walk = self.room.way(from, side.opposite()).and_then(|behind| self.walks.length(behind));
                let Some((walk, to)) = walk.zip(self.room.way(from, side)) else { continue };
                let labour = 1 + u64::from(node.push.is_some_and(|last| last != side));
                let cost = node.cost + (walk as u64 + 1) * MOVE + labour;
                let key = code ^ self.codes[from][4] ^ self.codes[to][4] ^ self.codes[from][side as usize];
                if position.boxes.contains(&to) || self.least_cost.get(&key).is_some_and(|&least| least <= cost) {
                    continue;
                }
                position.boxes[moved] = to;
                budget.work(4 * self.box_count * self.box_count)?;
                if let Some(pushes) = self.distances.fewest_pushes(self.room, &position.boxes, to) {
                    self.least_cost.insert(key, cost);
                    open.push(Reverse((cost + pushes * MOVE, self.nodes.len())));
                    self.nodes.push(Node { parent: index as u32, player: from as u16, push: Some(side), cost });
                    self.boxes.extend(position.boxes.iter().map(|&cell| cell as u16));
                }
                position.boxes[moved] = from;
            }
        }
        Ok(Ending::Unsolvable)
    }

    fn route(&self, start: &Position, last: usize) -> Route {
        let chain = std::iter::successors(Some(self.nodes[last]), |node| Some(self.nodes[node.parent as usize]));
        let mut pushes: Vec<_> =
            chain.map_while(|node| Some(BoxStep { from: node.player.into(), side: node.push? })).collect();
        pushes.reverse();
        let moves = any_solution::with_walks(self.room, start, &pushes);
        Route { moves, labour: (self.nodes[last].cost % MOVE) as usize, is_shortest: true }
    }
}
