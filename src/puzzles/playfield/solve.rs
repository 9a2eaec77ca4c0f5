//! Solves a board by the real rules: A* from push to push, with the walks between them counted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::pushes::{PushDistances, Walks};
use super::rules::{Position, Room};
use crate::level::{Code, Error, Result, Side};
use crate::wfc::{Budget, Random};

/// Positions to keep while looking for a shortest solution, and then for any. They bound the memory.
const MAX_POSITIONS: [usize; 2] = [600_000, 1_200_000];
const MAX_BOX_ENTRIES: usize = 1 << 24;
/// A cost is moves times this, plus labour.
const MOVE: u64 = 1 << 20;
const GREED: u64 = 4;

pub struct Route {
    pub moves: Vec<Side>,
    /// Pushes, plus the pushes that go another way than the last.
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
    for (is_exact, most) in [true, false].into_iter().zip(MAX_POSITIONS) {
        let most = most.min(MAX_BOX_ENTRIES / start.boxes.len());
        match Solver::new(room, &distances, start, is_exact).run(start, most, budget)? {
            Ending::Solved(route) => return Ok(Some(route)),
            Ending::Unsolvable => return Ok(None),
            Ending::OutOfRoom => {}
        }
    }
    let detail = format!("{} positions held no solution, and no proof of none; send a smaller board", MAX_POSITIONS[1]);
    Err(Error::new(Code::Exhausted, detail).at("board"))
}

struct Solver<'a> {
    room: &'a Room,
    distances: &'a PushDistances,
    is_exact: bool,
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
    fn new(room: &'a Room, distances: &'a PushDistances, start: &Position, is_exact: bool) -> Self {
        let mut random = Random::new(b"positions");
        let mut code = |_| u128::from(random.word()) << 64 | u128::from(random.word());
        Self {
            room,
            distances,
            is_exact,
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

    fn run(mut self, start: &Position, most: usize, budget: &mut Budget) -> Result<Ending> {
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, index))) = open.pop() {
            let node = self.nodes[index];
            let boxes = self.boxes_of(index);
            let mut position = Position { player: node.player.into(), boxes };
            if self.room.is_solved(&position) {
                return Ok(Ending::Solved(self.route(start, index)));
            }
            if self.nodes.len() > most {
                return Ok(Ending::OutOfRoom);
            }
            self.walks.explore(self.room, position.player, &position.boxes);
            budget.work(4 * self.walks.reached().len())?;
            let code = position.boxes.iter().fold(0, |code, &cell| code ^ self.codes[cell][4]);
            // When any solution will do, it matters only which cells the player can reach.
            let region = self.walks.reached().iter().min().filter(|_| !self.is_exact);
            if region.is_some_and(|&cell| self.least_cost.insert(!(code ^ self.codes[cell][0]), 0).is_some()) {
                continue;
            }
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
                    let rank = if self.is_exact { cost + pushes * MOVE } else { pushes * GREED * MOVE + cost / GREED };
                    open.push(Reverse((rank, self.nodes.len())));
                    self.nodes.push(Node { parent: index as u32, player: from as u16, push: Some(side), cost });
                    self.boxes.extend(position.boxes.iter().map(|&cell| cell as u16));
                }
                position.boxes[moved] = from;
            }
        }
        Ok(Ending::Unsolvable)
    }

    fn route(&mut self, start: &Position, last: usize) -> Route {
        let mut chain: Vec<_> =
            std::iter::successors(Some(last), |&node| (node > 0).then(|| self.nodes[node].parent as usize)).collect();
        chain.reverse();
        let mut moves = Vec::new();
        let mut player = start.player;
        for pair in chain.windows(2) {
            let boxes = self.boxes_of(pair[0]);
            let Node { player: after, push, .. } = self.nodes[pair[1]];
            let side = push.expect("only the start follows no push");
            self.walks.explore(self.room, player, &boxes);
            player = after.into();
            moves.extend(self.walks.moves_to(self.room, self.room.size.beside(player, side.opposite())));
            moves.push(side);
        }
        Route { moves, labour: (self.nodes[last].cost % MOVE) as usize, is_shortest: self.is_exact }
    }
}
