//! A board as a graph. Each cell is a node, except that a bridge is two: across and down.

use super::board::CellContent;
use super::layout::Layout;
use crate::level::{Side, Size};

#[derive(Clone, Copy)]
pub struct Node {
    pub cell: usize,
    /// The sides that lead to another node.
    pub exits: u8,
    next: [u16; 4],
    /// The flow whose dot this is.
    pub dot: Option<u16>,
    /// How many links a solution gives it.
    pub links: u32,
}

impl Node {
    /// The node across a side that is one of `exits`.
    #[inline]
    pub fn next(&self, side: Side) -> usize {
        usize::from(self.next[side as usize])
    }
}

/// Node `c` is cell `c`. The downward lanes of bridges come after the cells.
pub struct Network {
    pub size: Size,
    pub nodes: Vec<Node>,
    pub flows: usize,
    /// For each cell, its node across and its node down.
    lanes: Vec<[usize; 2]>,
}

impl Network {
    /// The most cells whose nodes can be numbered.
    pub const MAX_CELLS: usize = 1 << 14;

    pub fn new(size: Size, contents: &[CellContent]) -> Self {
        assert!(size.cells() <= Self::MAX_CELLS);
        let node = |cell: usize| {
            let (dot, links) = match contents[cell] {
                CellContent::End(flow) => (Some(flow as u16), 1),
                CellContent::Hole => (None, 0),
                CellContent::Open | CellContent::Bridge => (None, 2),
            };
            Node { cell, exits: 0, next: [0; 4], dot, links }
        };
        let mut nodes: Vec<_> = (0..size.cells()).map(node).collect();
        let mut lanes: Vec<_> = (0..size.cells()).map(|cell| [cell; 2]).collect();
        for bridge in (0..size.cells()).filter(|&cell| contents[cell] == CellContent::Bridge) {
            lanes[bridge][1] = nodes.len();
            nodes.push(node(bridge));
        }
        for cell in (0..size.cells()).filter(|&cell| contents[cell] != CellContent::Hole) {
            for side in Side::ALL {
                if let Some(next) = size.step(cell, side).filter(|&next| contents[next] != CellContent::Hole) {
                    let node = &mut nodes[lanes[cell][side.axis()]];
                    node.exits |= side.bit();
                    node.next[side as usize] = lanes[next][side.axis()] as u16;
                }
            }
        }
        let flows = nodes.iter().filter(|node| node.dot.is_some()).count() / 2;
        Self { size, nodes, flows, lanes }
    }

    /// The node by which a link on `side` leaves `cell`.
    pub fn node_at(&self, cell: usize, side: Side) -> usize {
        self.lanes[cell][side.axis()]
    }

    /// Whether a cell is neither a bridge nor a hole.
    pub fn is_whole_cell(&self, cell: usize) -> bool {
        self.lanes[cell][1] == cell && self.nodes[cell].links > 0
    }

    /// The nodes of a path of cells.
    pub fn nodes_along(&self, path: &[usize]) -> Vec<usize> {
        let is_level = |index: usize| path[index].abs_diff(path[index.saturating_sub(1)]) < self.size.width;
        (0..path.len()).map(|index| self.lanes[path[index]][usize::from(!is_level(index))]).collect()
    }

    /// The layout in which each node has these links.
    pub fn layout(&self, links: impl Iterator<Item = u8>) -> Layout {
        let mut layout = Layout { size: self.size, links: vec![0; self.size.cells()] };
        self.nodes.iter().zip(links).for_each(|(node, links)| layout.links[node.cell] |= links);
        layout
    }

    /// Whether no path of a solution runs beside itself.
    pub fn keeps_apart(&self, layout: &Layout) -> bool {
        let mut owner = vec![0; self.nodes.len()];
        for (flow, path) in layout.paths().iter().enumerate() {
            self.nodes_along(path).into_iter().for_each(|node| owner[node] = flow);
        }
        let is_linked = |node: usize, side: Side| layout.links[self.nodes[node].cell] & side.bit() != 0;
        self.edges().all(|(node, side)| is_linked(node, side) || owner[node] != owner[self.nodes[node].next(side)])
    }

    /// Every link joins a light and a dark square of a chequerboard, so on a full board the two
    /// colours have as many links. A SAT solver is very slow to find that out.
    pub fn can_be_filled(&self) -> bool {
        let links_on = |colour| {
            let has_colour = |node: &&Node| (node.cell % self.size.width + node.cell / self.size.width) % 2 == colour;
            self.nodes.iter().filter(has_colour).map(|node| node.links).sum::<u32>()
        };
        links_on(0) == links_on(1)
    }

    /// Each possible link once, as a node and its side.
    pub fn edges(&self) -> impl Iterator<Item = (usize, Side)> {
        let forwards = Side::Right.bit() | Side::Down.bit();
        self.nodes
            .iter()
            .enumerate()
            .flat_map(move |(index, node)| Side::each(node.exits & forwards).map(move |side| (index, side)))
    }
}
