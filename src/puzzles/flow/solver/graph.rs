//! A board as neighbour lists, which is all that the prover knows of it.

use crate::puzzles::flow::network::Network;

/// One entry of a node's neighbour list.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub node: usize,
    pub edge: usize,
}

pub struct Graph {
    /// For each node, the flow whose dot it is.
    pub dots: Vec<Option<u16>>,
    /// The two nodes of each possible link.
    pub edges: Vec<[usize; 2]>,
    pub neighbours: Vec<Vec<Neighbour>>,
}

/// Two edges that meet at a node, and the two that complete a square, a cycle of four, through `opposite`.
pub struct Bend {
    /// The arm to the earlier node comes first.
    pub arms: [Neighbour; 2],
    pub opposite: usize,
    /// Each meets the arm of the same index.
    pub far_sides: [usize; 2],
}

impl Graph {
    /// Edges are numbered in the order given. A node with no edges and no dot is not part of the board.
    pub fn new(dots: Vec<Option<u16>>, edges: Vec<[usize; 2]>) -> Self {
        let mut neighbours = vec![Vec::new(); dots.len()];
        for (edge, &[one, other]) in edges.iter().enumerate() {
            neighbours[one].push(Neighbour { node: other, edge });
            neighbours[other].push(Neighbour { node: one, edge });
        }
        Self { dots, edges, neighbours }
    }

    /// Its edges are in the order of [`Network::edges`].
    pub fn of(network: &Network) -> Self {
        let edges = network.edges().map(|(node, side)| [node, network.nodes[node].next(side)]);
        Self::new(network.nodes.iter().map(|node| node.dot).collect(), edges.collect())
    }

    /// The bends at one node.
    pub fn bends(&self, corner: usize) -> Vec<Bend> {
        let mut bends = Vec::new();
        let around = &self.neighbours[corner];
        for &first in around {
            for &second in around.iter().filter(|second| second.node > first.node) {
                for far in self.neighbours[first.node].iter().filter(|far| far.node != corner) {
                    let closing = self.neighbours[second.node].iter().filter(|last| last.node == far.node);
                    bends.extend(closing.map(|last| Bend {
                        arms: [first, second],
                        opposite: far.node,
                        far_sides: [far.edge, last.edge],
                    }));
                }
            }
        }
        bends
    }

    /// Splits links into the edges of the paths, and the edges of each closed loop.
    pub fn trace(&self, mut is_linked: Vec<bool>) -> (Vec<usize>, Vec<Vec<usize>>) {
        let mut take_from = |mut node: usize| {
            let mut edges = Vec::new();
            while let Some(next) = self.neighbours[node].iter().find(|next| is_linked[next.edge]) {
                is_linked[next.edge] = false;
                edges.push(next.edge);
                node = next.node;
            }
            edges
        };
        let nodes = 0..self.dots.len();
        let paths = nodes.clone().filter(|&node| self.dots[node].is_some()).flat_map(&mut take_from).collect();
        (paths, nodes.map(take_from).filter(|edges| !edges.is_empty()).collect())
    }
}
