//! puzz.link addresses for Nurikabe and Yin-Yang.

use serde::Deserialize;

use super::board::{Board, Clue, HOLE, ISLAND, MAX_SIDE, OPEN, WALL, rows_of};
use crate::formats::puzzlink::{self, Cell, Link};
use crate::level::{Error, Point, Result, Size};

/// The symbol for each base-3 digit of a Yin-Yang address: blank, white and black.
const STONES: [u8; 3] = [OPEN, ISLAND, WALL];

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LinkKind {
    Nurikabe,
    YinYang,
}

impl LinkKind {
    pub fn name(self) -> &'static str {
        ["nurikabe", "yinyang"][self as usize]
    }

    /// `givens` are the board's symbols. If they `are_only_help`, Nurikabe can do without them.
    pub fn write(self, board: &Board, givens: &[u8], are_only_help: bool) -> Result<String> {
        let size = board.size();
        let body = match self {
            Self::Nurikabe => {
                let mut numbers = vec![Cell::Blank; size.cells()];
                for clue in &board.clues {
                    numbers[size.cell(clue.point())] = clue.size.map_or(Cell::Unknown, Cell::Number);
                }
                puzzlink::number_body(&numbers)
                    .filter(|_| givens.iter().all(|&symbol| symbol == OPEN || are_only_help && symbol != HOLE))
            }
            Self::YinYang if givens.contains(&HOLE) => None,
            Self::YinYang => {
                let stone =
                    |cell: usize| STONES.iter().position(|stone| givens.get(cell) == Some(stone)).unwrap_or(0) as u32;
                (0..size.cells())
                    .step_by(3)
                    .map(|cell| char::from_digit(9 * stone(cell) + 3 * stone(cell + 1) + stone(cell + 2), 27))
                    .collect()
            }
        };
        let cannot =
            || Error::invalid("format", "puzz.link cannot show holes, or given cells in Nurikabe; use another format");
        Ok(puzzlink::write(self.name(), size, &body.ok_or_else(cannot)?))
    }

    pub fn read(self, text: &str) -> Result<Board> {
        let link = Link::read(text, &[self.name()], MAX_SIDE)?;
        let size @ Size { width, height } = link.size;
        let mut board = Board { width, height, clues: Vec::new(), orbs: Vec::new(), givens: Vec::new() };
        match self {
            Self::Nurikabe => {
                let clue = |(cell, number): (usize, Cell)| {
                    let Point(x, y) = size.point(cell);
                    match number {
                        Cell::Blank => None,
                        Cell::Unknown => Some(Clue { x, y, size: None }),
                        Cell::Number(size) => Some(Clue { x, y, size: Some(size) }),
                    }
                };
                board.clues = link.numbers()?.into_iter().enumerate().filter_map(clue).collect();
            }
            Self::YinYang => {
                board.givens =
                    rows_of(&link.triples()?.into_iter().map(|digit| STONES[digit]).collect::<Vec<_>>(), width)
            }
        }
        Ok(board)
    }
}
