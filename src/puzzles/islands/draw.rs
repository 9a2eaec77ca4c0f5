//! A picture of an Islands board: dark walls and pale islands, with a dot on each given cell.

use super::board::{Board, HOLE, ISLAND, OPEN, Solution, WALL};
use super::laws::Laws;
use crate::formats::{Colour, Picture};
use crate::level::Result;

const OPEN_CELL: &str = "#8e9bbd";
const WALL_CELL: &str = "#24457f";
const ISLAND_CELL: &str = "#f6e7bd";
const ORB: &str = "#8b3fe8";

pub fn picture(title: &str, laws: Laws, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
    let size = board.size();
    let givens = board.given_symbols(laws)?;
    let mut shown = solution.map_or(Ok(givens.clone()), |solution| board.symbols("solution.rows", &solution.rows))?;
    let marked = board.clues.iter().map(|clue| clue.point()).chain(board.orbs.iter().copied());
    marked.for_each(|point| shown[size.cell(point)] = ISLAND);
    let mut picture = Picture::new(size, title);
    for (symbol, fill) in [(OPEN, OPEN_CELL), (WALL, WALL_CELL), (ISLAND, ISLAND_CELL)] {
        picture.tiles(
            (0..size.cells()).filter(|&cell| shown[cell] == symbol).map(|cell| size.point(cell)),
            0.95,
            0.1,
            fill,
        );
    }
    for cell in (0..size.cells()).filter(|&cell| ![OPEN, HOLE].contains(&givens[cell])) {
        picture.disc(size.point(cell), 0.16, if givens[cell] == WALL { ISLAND_CELL } else { WALL_CELL });
    }
    board.orbs.iter().for_each(|&orb| picture.disc(orb, 0.5, ORB));
    for clue in &board.clues {
        let label = clue.size.map_or("?".to_owned(), |size| size.to_string());
        picture.label(clue.point(), &label, 0.56, Colour::BACKGROUND);
    }
    Ok(picture)
}
