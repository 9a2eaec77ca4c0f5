//! Strimko text: each cell is its stream's letter, then its number or `.`.

use std::collections::BTreeMap;

use super::board::{Board, Solution, rows_of};
use super::units::MAX_SIDE;
use crate::formats::{GridRules, TextGrid};
use crate::level::{Error, Point, Result, Size, quoted};

pub fn write(board: &Board, solution: Option<&Solution>) -> String {
    let mut letters = vec![vec![' '; board.width]; board.height];
    for (stream, letter) in board.streams.iter().zip('A'..) {
        stream.iter().for_each(|&Point(x, y)| letters[y][x] = letter);
    }
    let width = board.width.to_string().len();
    let cell = |(letter, number): (&char, &usize)| {
        format!("{letter}{:width$}", if *number == 0 { ".".to_owned() } else { number.to_string() })
    };
    let rows = letters.iter().zip(solution.map_or(&board.givens, |solution| &solution.grid));
    rows.map(|(letters, numbers)| {
        letters.iter().zip(numbers).map(cell).collect::<Vec<_>>().join(" ").trim_end().to_owned() + "\n"
    })
    .collect()
}

pub fn read(text: &str) -> Result<Board> {
    TextGrid::read(text, GridRules { longest_side: MAX_SIDE, has_blank_cells: false }, read_grid)
}

/// The share of the cells that are a letter and then a number or a dot.
pub fn resemblance(text: &str) -> f64 {
    let is_cell = |cell: &str| {
        let number = cell.strip_prefix(|letter: char| letter.is_ascii_alphabetic());
        number.is_some_and(|number| number == "." || number.parse::<usize>().is_ok())
    };
    TextGrid::resemblance(text, |cells| cells.iter().filter(|cell| is_cell(cell)).count())
}

fn read_grid(grid: TextGrid<'_>) -> Result<Board> {
    let mut streams = BTreeMap::<_, Vec<_>>::new();
    let cell = |(index, cell): (usize, &&str)| {
        let Point(x, y) = grid.size.point(index);
        let mut characters = cell.chars();
        let letter = characters.next().filter(char::is_ascii_alphabetic).map(|letter| letter.to_ascii_uppercase());
        let number = if characters.as_str() == "." { Some(0) } else { characters.as_str().parse().ok() };
        let unreadable = || {
            format!(
                "{} at {} is no Strimko cell; write its stream's letter and its number, like `A3` or `B.`",
                quoted(cell),
                Point(x, y)
            )
        };
        let (letter, number) = letter.zip(number).ok_or_else(|| Error::invalid("board", unreadable()))?;
        streams.entry(letter).or_default().push(Point(x, y));
        Ok(number)
    };
    let numbers = grid.cells.iter().enumerate().map(cell).collect::<Result<Vec<_>>>()?;
    let Size { width, height } = grid.size;
    if width != height {
        let detail = format!("the rows make {}, but a Strimko board is square; add what is missing", grid.size);
        return Err(Error::invalid("board", detail));
    }
    Ok(Board { width, height, streams: streams.into_values().collect(), givens: rows_of(&numbers, width) })
}
