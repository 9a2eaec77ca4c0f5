//! The level that a fill stands for.

use super::fill::Fill;
use crate::level::{Point, Result};
use crate::puzzles::flow::board::Board;
use crate::puzzles::flow::graph::{Graph, Links};

pub struct Level {
    pub board: Board,
    /// Its nodes are the bare board's.
    pub graph: Graph,
    pub links: Links,
}

impl Level {
    /// It has the warps that the fill uses. It has a wall wherever a path touches itself, so that without any one of
    /// them that path could be cut short.
    pub fn new(fill: &Fill<'_>) -> Result<Self> {
        let bare = fill.bare;
        let size = bare.graph.size;
        let in_order = |pairs: &mut dyn Iterator<Item = [u16; 2]>| -> Vec<[Point; 2]> {
            let mut pairs: Vec<_> = pairs.map(|[one, other]| [one.min(other), one.max(other)]).collect();
            pairs.sort_unstable();
            pairs.into_iter().map(|pair| pair.map(|node| bare.point(node))).collect()
        };
        let steps = || fill.paths.iter().flat_map(|path| path.windows(2)).map(|pair| [pair[0], pair[1]]);
        let board = Board {
            endpoints: in_order(&mut fill.paths.iter().map(|path| [path[0], path[path.len() - 1]])),
            walls: in_order(&mut fill.touches()),
            warps: in_order(&mut steps().filter(|&[one, other]| bare.distance(one, other) > 1)),
            ..bare.board.clone()
        };
        let graph = Graph::of(&board)?;
        let mut links = vec![false; graph.edges.len()];
        for [from, to] in steps().map(|pair| pair.map(|node| size.cell(bare.point(node)))) {
            links[graph.edge_between(from, to).expect("a path steps along edges")] = true;
        }
        Ok(Self { board, graph, links })
    }
}
