//! A compact copy of a solved board in its standard position. Whatever is worked out from it is the same however the
//! board was turned, mirrored or labelled.

use super::symmetry::{Position, Symmetry};
use crate::puzzles::flow::graph::Graph;
use crate::puzzles::flow::grid::{Direction, Grid, MAX_DIRECTIONS};

/// A board is cut into this many zones each way, so that a set of zones is one word.
const ZONES: i16 = 8;

#[derive(Clone, Copy)]
pub struct Node {
    next: [u16; MAX_DIRECTIONS],
    /// The directions that lead somewhere, as bits.
    pub exits: u8,
    /// The directions that the solution links, as bits.
    pub solution: u8,
    pub degree: u8,
    pub zone: u8,
    pub position: Position,
}

impl Node {
    #[inline(always)]
    pub fn next(&self, direction: Direction) -> usize {
        usize::from(self.next[direction])
    }
}

/// Nodes are in reading order, and flows in the order of their first dots. Both are numbered in 16 bits, which is
/// enough for boards of up to 128 a side.
pub struct StandardBoard {
    pub grid: Grid,
    pub nodes: Vec<Node>,
    pub dots: Vec<[usize; 2]>,
    /// The graph's number for each node.
    pub sources: Vec<usize>,
    /// Each edge of the graph, as a node here and a direction from it.
    pub edges: Vec<(usize, Direction)>,
    /// Whether no two paths can cross, as they can with bridges or warps.
    pub is_flat: bool,
    opposites: [u8; MAX_DIRECTIONS],
}

impl StandardBoard {
    pub fn new(graph: &Graph, links: &[bool]) -> Self {
        let grid = graph.grid;
        let symmetry = Symmetry::standard(graph);
        let order = symmetry.nodes(graph);
        let mut numbers = vec![0; graph.nodes.len()];
        let (mut least, mut most) = ([i16::MAX; 2], [i16::MIN; 2]);
        for (number, &(position, _, node)) in order.iter().enumerate() {
            numbers[node] = number;
            for axis in 0..2 {
                least[axis] = least[axis].min(position[axis]);
                most[axis] = most[axis].max(position[axis]);
            }
        }
        let mut opposites = [0; MAX_DIRECTIONS];
        let mut turned = [0; MAX_DIRECTIONS];
        for direction in 0..grid.directions() {
            opposites[direction] = grid.opposite(direction) as u8;
            turned[direction] = symmetry.direction(direction);
        }
        let mut is_flat = graph.nodes.len() == graph.size.cells();
        let mut edges = vec![(0, 0); graph.edges.len()];
        let mut nodes = Vec::with_capacity(order.len());
        for &([row, column], exits, source) in &order {
            let position = [row - least[0], column - least[1]];
            let band = |axis: usize| position[axis] * ZONES / (most[axis] - least[axis] + 1);
            let zone = (band(0) * ZONES + band(1)) as u8;
            let degree = graph.nodes[source].degree as u8;
            let mut node = Node { next: [0; MAX_DIRECTIONS], exits, solution: 0, degree, zone, position };
            for (exit, &direction) in graph.nodes[source].exits.iter().zip(&turned) {
                let Some(exit) = exit else { continue };
                let next = numbers[exit.node as usize];
                node.next[direction] = next as u16;
                edges[exit.edge as usize] = (nodes.len(), direction);
                node.solution |= u8::from(links[exit.edge as usize]) << direction;
                is_flat &= (order[next].0[0] - row).abs() <= 1 && (order[next].0[1] - column).abs() <= 1;
            }
            nodes.push(node);
        }
        let in_order =
            |&[one, other]: &[usize; 2]| [numbers[one].min(numbers[other]), numbers[one].max(numbers[other])];
        let mut dots: Vec<_> = graph.dots.iter().map(in_order).collect();
        dots.sort_unstable();
        let sources = order.iter().map(|&(_, _, source)| source).collect();
        Self { grid, nodes, dots, sources, edges, is_flat, opposites }
    }

    #[inline(always)]
    pub fn opposite(&self, direction: Direction) -> Direction {
        usize::from(self.opposites[direction])
    }

    /// Whether no path of the solution runs beside itself.
    pub fn keeps_apart(&self) -> bool {
        let mut owners = vec![usize::MAX; self.nodes.len()];
        for (flow, &[mut at, _]) in self.dots.iter().enumerate() {
            let mut came_by = 0;
            loop {
                let node = &self.nodes[at];
                if each(node.exits & !node.solution).any(|direction| owners[node.next(direction)] == flow) {
                    return false;
                }
                owners[at] = flow;
                let Some(onwards) = each(node.solution & !came_by).next() else { break };
                at = node.next(onwards);
                came_by = 1 << self.opposite(onwards);
            }
        }
        true
    }
}

/// The directions in a set of bits.
#[inline(always)]
pub fn each(mut directions: u8) -> impl Iterator<Item = Direction> {
    std::iter::from_fn(move || {
        let first = (directions != 0).then_some(directions.trailing_zeros() as usize);
        directions &= directions.wrapping_sub(1);
        first
    })
}

/// How many directions a set of bits has. A table is quicker where the processor has no instruction for it.
#[inline(always)]
pub fn count(directions: u8) -> u8 {
    const COUNTS: [u8; 1 << MAX_DIRECTIONS] = {
        let mut counts = [0; 1 << MAX_DIRECTIONS];
        let mut bits = 0;
        while bits < counts.len() {
            counts[bits] = bits.count_ones() as u8;
            bits += 1;
        }
        counts
    };
    COUNTS[usize::from(directions) % COUNTS.len()]
}
