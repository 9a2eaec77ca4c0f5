//! Which cells of a board a path may join, with its holes, bridges, walls, warps and grid all counted.

use super::board::{Board, CellContent, Solution};
use super::grid::{Direction, Grid, MAX_DIRECTIONS};
use super::variant;
use crate::level::{Point, Result, Size};

/// For each edge of a graph, whether a path uses it.
pub type Links = Vec<bool>;

/// A cell, or one of the two lanes of a bridge.
#[derive(Clone, Copy)]
pub struct Node {
    pub cell: usize,
    /// The flow whose dot this is.
    pub dot: Option<usize>,
    /// How many links a solution gives it: none in a hole, one at a dot, and otherwise two.
    pub degree: usize,
    pub exits: [Option<Exit>; MAX_DIRECTIONS],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    pub edge: u32,
    pub node: u32,
}

/// Node `c` is cell `c`. The downward lanes of bridges come after the cells.
#[derive(Clone)]
pub struct Graph {
    pub size: Size,
    pub grid: Grid,
    pub nodes: Vec<Node>,
    /// The two nodes of each possible link.
    pub edges: Vec<[usize; 2]>,
    /// The two dots of each flow, as nodes.
    pub dots: Vec<[usize; 2]>,
}

impl Graph {
    pub fn of(board: &Board) -> Result<Self> {
        Ok(Self::new(board, &board.contents()?))
    }

    /// `contents` are the board's. A board that is being made may have no dots yet.
    pub fn new(board: &Board, contents: &[CellContent]) -> Self {
        let size = board.size();
        let grid = board.grid;
        let node = |cell: usize| {
            let (dot, degree) = match contents[cell] {
                CellContent::End(flow) => (Some(flow), 1),
                CellContent::Hole => (None, 0),
                CellContent::Open | CellContent::Bridge => (None, 2),
            };
            Node { cell, dot, degree, exits: [None; MAX_DIRECTIONS] }
        };
        let mut nodes: Vec<_> = (0..size.cells()).map(node).collect();
        let mut downward_lanes: Vec<_> = (0..size.cells()).collect();
        for bridge in (0..size.cells()).filter(|&cell| contents[cell] == CellContent::Bridge) {
            downward_lanes[bridge] = nodes.len();
            nodes.push(node(bridge));
        }
        let in_order = |&pair: &[Point; 2]| variant::in_order(size, pair);
        let walls: rustc_hash::FxHashSet<_> = board.walls.iter().map(in_order).collect();
        let forwards =
            (0..size.cells()).flat_map(|cell| (0..grid.directions() / 2).map(move |direction| (cell, direction)));
        let steps = forwards.filter_map(|(cell, direction)| {
            Some((cell, direction, size.cell(grid.step(size, size.point(cell), direction)?)))
        });
        // A warp leaves its last cell eastwards or southwards.
        let warps = board
            .warps
            .iter()
            .map(in_order)
            .map(|[first, last]| (last, usize::from(last - first >= size.width), first));
        let mut edges = Vec::new();
        for (from, direction, to) in steps.filter(|&(from, _, to)| !walls.contains(&[from, to])).chain(warps) {
            if contents[from] != CellContent::Hole && contents[to] != CellContent::Hole {
                let [one, other] = [from, to].map(|cell| if direction == 1 { downward_lanes[cell] } else { cell });
                let edge = edges.len() as u32;
                nodes[one].exits[direction] = Some(Exit { edge, node: other as u32 });
                nodes[other].exits[grid.opposite(direction)] = Some(Exit { edge, node: one as u32 });
                edges.push([one, other]);
            }
        }
        let dots = board.endpoints.iter().map(|pair| pair.map(|point| size.cell(point))).collect();
        Self { size, grid, nodes, edges, dots }
    }

    /// Each way out of a node.
    pub fn exits(&self, node: usize) -> impl Iterator<Item = (Direction, Exit)> {
        self.nodes[node].exits.into_iter().enumerate().filter_map(|(direction, exit)| Some((direction, exit?)))
    }

    /// The nodes of the linked path that starts at `end`, which has at most one link.
    pub fn path_from(&self, end: usize, links: &[bool]) -> Vec<usize> {
        let mut path = vec![end];
        let mut last_edge = None;
        let onwards = |node, last_edge| {
            self.exits(node)
                .map(|(_, exit)| exit)
                .find(|exit| links[exit.edge as usize] && Some(exit.edge) != last_edge)
        };
        while let Some(exit) = onwards(path[path.len() - 1], last_edge) {
            path.push(exit.node as usize);
            last_edge = Some(exit.edge);
        }
        path
    }

    /// Each flow's path from its first dot, as far as it is linked.
    pub fn solution(&self, links: &[bool]) -> Solution {
        let point = |node: usize| self.size.point(self.nodes[node].cell);
        Solution {
            paths: self
                .dots
                .iter()
                .map(|&[first, _]| self.path_from(first, links).into_iter().map(point).collect())
                .collect(),
        }
    }

    /// The edge by which a path steps from one cell to another, if there is one.
    pub fn edge_between(&self, from: usize, to: usize) -> Option<usize> {
        let downward_lane = self.nodes[self.size.cells()..].binary_search_by_key(&from, |lane| lane.cell).ok();
        let lanes = [from].into_iter().chain(downward_lane.map(|lane| self.size.cells() + lane));
        let mut exits = lanes.flat_map(|node| self.exits(node));
        exits.find(|(_, exit)| self.nodes[exit.node as usize].cell == to).map(|(_, exit)| exit.edge as usize)
    }
}
