//! The turns and mirrorings of a grid, and the one that shows a board in its standard position.

use crate::level::Point;
use crate::puzzles::flow::graph::Graph;
use crate::puzzles::flow::grid::{Direction, Grid};

/// A cell's row, and its place along that row. The columns of hexes slant, so that a step is the same in every row.
pub type Position = [i16; 2];

#[derive(Clone, Copy)]
pub struct Symmetry {
    grid: Grid,
    is_mirrored: bool,
    turns: usize,
}

impl Symmetry {
    /// The symmetry that gives the same image for every way of turning, mirroring and relabelling the board.
    pub fn standard(graph: &Graph) -> Self {
        let grid = graph.grid;
        let all = (0..2 * grid.directions()).map(|index| Self { grid, is_mirrored: index % 2 == 1, turns: index / 2 });
        let images: Vec<_> = all.map(|symmetry| (symmetry.dots(graph), symmetry)).collect();
        // The dots nearly always decide, and are much quicker to compare than the cells.
        let least = images.iter().map(|(dots, _)| dots).min();
        let tied = images.iter().filter(|(dots, _)| Some(dots) == least).map(|&(_, symmetry)| symmetry);
        tied.min_by(|one, other| one.shape(graph).cmp(&other.shape(graph))).expect("a grid has symmetries")
    }

    pub fn direction(self, direction: Direction) -> Direction {
        let count = self.grid.directions();
        (if self.is_mirrored { count - direction } else { direction } + self.turns) % count
    }

    pub fn position(self, graph: &Graph, node: usize) -> Position {
        let Point(x, y) = graph.size.point(graph.nodes[node].cell);
        let slant = i16::from(!self.grid.is_square());
        let (mut row, mut column) = (y as i16, x as i16 - slant * (y / 2) as i16);
        if self.is_mirrored {
            (row, column) = (-row, column + slant * row);
        }
        for _ in 0..self.turns {
            (row, column) = (column + slant * row, -row);
        }
        [row, column]
    }

    /// Each node but the holes, in the image's reading order, after its position and its exits as bits.
    pub fn nodes(self, graph: &Graph) -> Vec<(Position, u8, usize)> {
        let bits: Vec<u8> = (0..self.grid.directions()).map(|direction| 1 << self.direction(direction)).collect();
        let exits = |node: usize| {
            graph.nodes[node].exits.iter().zip(&bits).map(|(exit, &bit)| if exit.is_some() { bit } else { 0 }).sum()
        };
        let nodes = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].degree > 0);
        let mut nodes: Vec<_> = nodes.map(|node| (self.position(graph, node), exits(node), node)).collect();
        nodes.sort_unstable_by_key(|&([row, column], exits, _)| {
            (i64::from(row) << 32) + (i64::from(column) << 8) + i64::from(exits)
        });
        nodes
    }

    /// The pairs in order, measured from the first dot.
    fn dots(self, graph: &Graph) -> Vec<[Position; 2]> {
        let in_order = |&[one, other]: &[usize; 2]| {
            let (one, other) = (self.position(graph, one), self.position(graph, other));
            [one.min(other), one.max(other)]
        };
        let mut dots: Vec<_> = graph.dots.iter().map(in_order).collect();
        dots.sort_unstable();
        let origin = dots.first().map_or([0, 0], |pair| pair[0]);
        dots.iter_mut().flatten().for_each(|dot| *dot = measured_from(origin, *dot));
        dots
    }

    /// The nodes and their exits, measured from the first dot.
    fn shape(self, graph: &Graph) -> Vec<(Position, u8)> {
        let origin = graph.dots.iter().flatten().map(|&dot| self.position(graph, dot)).min().unwrap_or_default();
        self.nodes(graph).into_iter().map(|(position, exits, _)| (measured_from(origin, position), exits)).collect()
    }
}

fn measured_from(origin: Position, [row, column]: Position) -> Position {
    [row - origin[0], column - origin[1]]
}
