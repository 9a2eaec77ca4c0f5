//! A puzzle in the form that the solver reads, and the way back to a caller's.

use super::board::{Board, Clue, HOLE, OPEN, Solution, rows_of};
use super::cells::{Cells, Ground};
use super::laws::{Colour, Laws};
use crate::level::Point;

#[derive(Clone)]
pub struct Sheet<'a, const WORDS: usize> {
    pub ground: &'a Ground<WORDS>,
    pub laws: Laws,
    /// Each clue's bit and size, in reading order.
    pub clues: Vec<(usize, usize)>,
    pub orbs: Cells<WORDS>,
    /// The given cells of each colour.
    pub givens: [Cells<WORDS>; 2],
}

impl<'a, const WORDS: usize> Sheet<'a, WORDS> {
    pub fn blank(ground: &'a Ground<WORDS>, laws: Laws) -> Self {
        Self { ground, laws, clues: Vec::new(), orbs: Cells::NONE, givens: [Cells::NONE; 2] }
    }

    /// `symbols` are the givens of a board that has been checked.
    pub fn of(ground: &'a Ground<WORDS>, laws: Laws, board: &Board, symbols: &[u8]) -> Self {
        let mut clues: Vec<_> = board.clues.iter().map(|clue| (ground.bit(clue.point()), clue.size)).collect();
        clues.sort_unstable();
        let orbs = board.orbs.iter().map(|&orb| ground.bit(orb)).collect();
        Self {
            ground,
            laws,
            clues,
            orbs,
            givens: Colour::BOTH.map(|colour| ground.cells_where(|cell| symbols[cell] == colour.symbol())),
        }
    }

    pub fn clue_cells(&self) -> Cells<WORDS> {
        self.clues.iter().map(|&(bit, _)| bit).collect()
    }

    pub fn rows(&self, colours: [Cells<WORDS>; 2]) -> Solution {
        let (ground, size) = (self.ground, self.ground.size);
        let symbol = |bit| match Colour::BOTH.into_iter().find(|&colour| colours[colour as usize].has(bit)) {
            Some(colour) => colour.symbol(),
            None if ground.all.has(bit) => OPEN,
            None => HOLE,
        };
        Solution {
            rows: rows_of(
                &(0..size.cells()).map(|cell| symbol(ground.bit(size.point(cell)))).collect::<Vec<_>>(),
                size.width,
            ),
        }
    }

    pub fn to_board(&self) -> Board {
        let ground = self.ground;
        let clue = |&(bit, size): &(usize, usize)| {
            let Point(x, y) = ground.point(bit);
            Clue { x, y, size }
        };
        Board {
            width: ground.size.width,
            height: ground.size.height,
            clues: self.clues.iter().map(clue).collect(),
            orbs: self.orbs.bits().map(|bit| ground.point(bit)).collect(),
            givens: self.rows(self.givens).rows,
        }
    }
}
