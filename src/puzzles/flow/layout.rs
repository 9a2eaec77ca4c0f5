//! A filled board as the links of each cell, and the paths that they spell.

use super::board::{Board, CellContent, Solution};
use crate::level::{Point, Side, Size};

/// The links of a bridge: all four sides.
pub const CROSSING: u8 = 0b1111;

/// Each cell's set of linked sides: none in a hole, one at a dot, and four on a bridge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub size: Size,
    pub links: Vec<u8>,
}

/// The side by which a path leaves a cell with these links, having entered it heading `heading`.
#[inline]
pub fn onwards(links: u8, heading: Side) -> Option<Side> {
    if links == CROSSING { Some(heading) } else { Side::each(links & !heading.opposite().bit()).next() }
}

impl Layout {
    /// The board that a player would be given.
    pub fn contents(&self) -> Vec<CellContent> {
        let content = |&links: &u8| match links {
            0 => CellContent::Hole,
            CROSSING => CellContent::Bridge,
            _ => CellContent::Open,
        };
        let mut contents = self.links.iter().map(content).collect::<Vec<_>>();
        let mut flows = 0;
        for end in (0..self.links.len()).filter(|&cell| self.is_end(cell)) {
            if contents[end] == CellContent::Open {
                contents[end] = CellContent::End(flows);
                contents[self.path_from(end).last().unwrap_or(end)] = CellContent::End(flows);
                flows += 1;
            }
        }
        contents
    }

    pub fn is_end(&self, cell: usize) -> bool {
        self.links[cell].is_power_of_two()
    }

    pub fn flow_count(&self) -> usize {
        self.links.iter().filter(|links| links.is_power_of_two()).count() / 2
    }

    /// The cells of the path that starts at the dot `end`.
    pub fn path_from(&self, end: usize) -> impl Iterator<Item = usize> {
        let first = (end, Side::each(self.links[end]).next());
        let step = |&(cell, heading): &(usize, Option<Side>)| {
            let next = self.size.beside(cell, heading?);
            Some((next, onwards(self.links[next], heading?)))
        };
        std::iter::successors(Some(first), step).map(|(cell, _)| cell)
    }

    /// Every path, in the reading order of their first dots.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let mut reached = vec![false; self.links.len()];
        let mut paths = Vec::new();
        let mut path = Vec::new();
        for end in (0..self.links.len()).filter(|&cell| self.is_end(cell)) {
            if !reached[end] {
                path.clear();
                path.extend(self.path_from(end));
                reached[path[path.len() - 1]] = true;
                paths.push(path.clone());
            }
        }
        paths
    }

    /// The paths, in the order and direction of a board's own pairs.
    pub fn solution_for(&self, board: &Board) -> Solution {
        let path =
            |dots: &[Point; 2]| self.path_from(self.size.cell(dots[0])).map(|cell| self.size.point(cell)).collect();
        Solution { paths: board.endpoints.iter().map(path).collect() }
    }

    pub fn to_level(&self) -> (Board, Solution) {
        let size = self.size;
        let points = |path: Vec<usize>| path.into_iter().map(|cell| size.point(cell)).collect::<Vec<_>>();
        let having = |links| points((0..size.cells()).filter(|&cell| self.links[cell] == links).collect());
        let paths: Vec<_> = self.paths().into_iter().map(points).collect();
        let endpoints = paths.iter().map(|path| [path[0], path[path.len() - 1]]).collect();
        let board = Board {
            width: size.width,
            height: size.height,
            endpoints,
            bridges: having(CROSSING),
            holes: having(0),
            ..Board::default()
        };
        (board, Solution { paths })
    }
}
