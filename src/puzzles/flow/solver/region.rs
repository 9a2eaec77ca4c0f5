//! The part of a board that a search may draw on: all of it, or a window of a known solution.

use std::ops::Range;

use super::path_ends::PathEnds;
use crate::level::{Point, Side};
use crate::puzzles::flow::network::Network;

pub struct Region<'a> {
    pub network: &'a Network,
    /// The nodes that lack links.
    pub open: Vec<usize>,
    /// For each node, the sides on which a link may be drawn.
    pub exits: Vec<u8>,
    /// For each node, the links that stay.
    pub kept: Vec<u8>,
    /// The pieces that the kept links form.
    pub ends: PathEnds,
}

impl<'a> Region<'a> {
    pub fn whole(network: &'a Network) -> Self {
        Self::around(network, vec![0; network.nodes.len()])
    }

    /// Erases the links of `solution` that lie within these columns and rows.
    pub fn window(network: &'a Network, solution: &[u8], columns: Range<usize>, rows: Range<usize>) -> Self {
        let is_inside = |node: usize| {
            let Point(x, y) = network.size.point(network.nodes[node].cell);
            columns.contains(&x) && rows.contains(&y)
        };
        let mut kept = solution.to_vec();
        for node in (0..kept.len()).filter(|&node| is_inside(node)) {
            let leaving = Side::each(solution[node]).filter(|&side| !is_inside(network.nodes[node].next(side)));
            kept[node] = leaving.map(Side::bit).sum();
        }
        Self::around(network, kept)
    }

    fn around(network: &'a Network, kept: Vec<u8>) -> Self {
        let nodes = &network.nodes;
        let mut ends = PathEnds::new(nodes.iter().map(|node| node.dot));
        for (node, side) in network.edges().filter(|&(node, side)| kept[node] & side.bit() != 0) {
            ends.link(node as u16, nodes[node].next(side) as u16).expect("links of one solution agree");
        }
        let is_open = |node: usize| Side::count(kept[node]) < nodes[node].links;
        let open: Vec<_> = (0..nodes.len()).filter(|&node| is_open(node)).collect();
        let mut exits = vec![0; nodes.len()];
        for &node in &open {
            let free = Side::each(nodes[node].exits & !kept[node]).filter(|&side| is_open(nodes[node].next(side)));
            exits[node] = free.map(Side::bit).sum();
        }
        Self { network, open, exits, kept, ends }
    }

    /// How many links a node lacks.
    pub fn missing(&self, node: usize) -> u32 {
        self.network.nodes[node].links - Side::count(self.kept[node])
    }

    /// The node across a side, if a link may be drawn there.
    pub fn next(&self, node: usize, side: Side) -> Option<usize> {
        (self.exits[node] & side.bit() != 0).then(|| self.network.nodes[node].next(side))
    }

    /// The opposite corner of a square whose four links may all be drawn.
    pub fn diagonal(&self, node: usize, across: Side, along: Side) -> Option<usize> {
        let corner = self.next(self.next(node, across)?, along)?;
        (self.next(self.next(node, along)?, across)? == corner).then_some(corner)
    }
}
