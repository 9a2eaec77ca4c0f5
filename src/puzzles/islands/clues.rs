//! A puzzle in the form that the solver reads, and the way back to a caller's.

use super::board::{Board, Clue, HOLE, OPEN, Solution, rows_of};
use super::laws::{Colour, Laws};
use super::mask::BoardMask;
use crate::level::Point;
use crate::logic::cells::Cells;

/// The size that stands for a `?` clue.
pub const ANY_SIZE: usize = usize::MAX;

/// All that a player is shown: the board, its rules, and its numbers, orbs and given cells.
#[derive(Clone)]
pub struct Clues<'a, const WORDS: usize> {
    pub mask: &'a BoardMask<WORDS>,
    pub laws: Laws,
    /// Each clue's bit and size, in reading order.
    pub numbers: Vec<(usize, usize)>,
    pub orbs: Cells<WORDS>,
    /// The given cells of each colour.
    pub givens: [Cells<WORDS>; 2],
}

impl<'a, const WORDS: usize> Clues<'a, WORDS> {
    pub fn blank(mask: &'a BoardMask<WORDS>, laws: Laws) -> Self {
        Self { mask, laws, numbers: Vec::new(), orbs: Cells::NONE, givens: [Cells::NONE; 2] }
    }

    /// `symbols` are the givens of a board that has been checked.
    pub fn of(mask: &'a BoardMask<WORDS>, laws: Laws, board: &Board, symbols: &[u8]) -> Self {
        let size_of = |clue: &Clue| clue.size.map_or(ANY_SIZE, |size| size.min(ANY_SIZE - 1));
        let mut numbers: Vec<_> = board.clues.iter().map(|clue| (mask.bit(clue.point()), size_of(clue))).collect();
        numbers.sort_unstable();
        let orbs = board.orbs.iter().map(|&orb| mask.bit(orb)).collect();
        Self {
            mask,
            laws,
            numbers,
            orbs,
            givens: Colour::BOTH.map(|colour| mask.cells_where(|cell| symbols[cell] == colour.symbol())),
        }
    }

    pub fn clue_cells(&self) -> Cells<WORDS> {
        self.numbers.iter().map(|&(bit, _)| bit).collect()
    }

    pub fn rows(&self, colours: [Cells<WORDS>; 2]) -> Solution {
        let mask = self.mask;
        let size = self.mask.size;
        let symbol = |bit| match Colour::BOTH.into_iter().find(|&colour| colours[colour as usize].has(bit)) {
            Some(colour) => colour.symbol(),
            None if mask.all.has(bit) => OPEN,
            None => HOLE,
        };
        let symbols: Vec<_> = (0..size.cells()).map(|cell| symbol(mask.bit(size.point(cell)))).collect();
        Solution { rows: rows_of(&symbols, size.width) }
    }

    pub fn to_board(&self) -> Board {
        let mask = self.mask;
        let clue = |&(bit, size): &(usize, usize)| {
            let Point(x, y) = mask.point(bit);
            Clue { x, y, size: (size != ANY_SIZE).then_some(size) }
        };
        Board {
            width: mask.size.width,
            height: mask.size.height,
            clues: self.numbers.iter().map(clue).collect(),
            orbs: self.orbs.bits().map(|bit| mask.point(bit)).collect(),
            givens: self.rows(self.givens).rows,
        }
    }
}
