//! Reads a board from Flow text or a puzz.link address.

use std::collections::HashMap;

use super::board::{Board, MAX_SIDE};
use super::grid::Grid;
use super::text::{framed, hex};
use super::variant::{self, Variant};
use crate::formats::puzzlink::{self, Cell, Link};
use crate::formats::{GridRules, TextGrid};
use crate::level::{Error, Point, Result, Size, quoted};

const EMPTY: [&str; 5] = [".", "-", "_", "·", ""];
const LINK_KINDS: [&str; 2] = ["numlin", "numberlink"];

/// Reads a board of `variant`, or with `None`, of plain Flow or Bridges.
pub fn read(text: &str, variant: Option<Variant>) -> Result<Board> {
    let board = if puzzlink::is_link(text) {
        read_link(text)?
    } else if framed::has_frame(text) {
        let framed::Framed { size, cells, walls, warps } = framed::read(text)?;
        Board { walls, warps, ..pair_up(size, cells.iter().map(String::as_str).collect())? }
    } else {
        let board = TextGrid::read(text, GridRules { longest_side: MAX_SIDE, has_blank_cells: true }, read_grid)?;
        Board { grid: grid_of(text, board.size(), variant)?, ..board }
    };
    variant::admit(&board, variant)?;
    board.contents().map(|_| board)
}

/// Hexes show by their indented rows, but a ruleset of hexes needs no such sign.
fn grid_of(text: &str, size: Size, variant: Option<Variant>) -> Result<Grid> {
    match (hex::indented_rows(text, size), variant == Some(Variant::Hex)) {
        (Some(0), true) => {
            let detail =
                "the first row is indented, but on hexes it is the second, the fourth and so on; mirror the board";
            Err(Error::invalid("board", detail))
        }
        (Some(1), _) | (_, true) => Ok(Grid::Hex),
        _ => Ok(Grid::Square),
    }
}

/// The share of the cells that are empty, a hole, a bridge, a letter or one of a pair.
pub fn resemblance(text: &str) -> f64 {
    if puzzlink::is_link(text) {
        return f64::from(puzzlink::kind(text).is_some_and(|kind| LINK_KINDS.contains(&kind.as_str())));
    }
    if framed::has_frame(text) {
        return 1.0;
    }
    TextGrid::resemblance(text, |cells| {
        let mut counts = HashMap::<&str, usize>::new();
        cells.iter().for_each(|&cell| *counts.entry(cell).or_default() += 1);
        let is_plain = |cell: &str| EMPTY.contains(&cell) || ["0", "+", "#"].contains(&cell);
        // Other games have these letters: a door, an orb and a hole.
        let is_letter =
            |cell: &str| cell.len() == 1 && cell.starts_with(char::is_alphabetic) && !"DoOxX".contains(cell);
        cells.iter().filter(|&&cell| is_plain(cell) || is_letter(cell) || counts[cell] == 2).count()
    })
}

fn read_link(text: &str) -> Result<Board> {
    let link = Link::read(text, &LINK_KINDS, MAX_SIDE)?;
    let label = |cell| match cell {
        Cell::Blank => Ok(String::new()),
        Cell::Number(number) => Ok(number.to_string()),
        Cell::Unknown => Err(Error::invalid("board", "the link has a `?` dot, which is of no pair; give its number")),
    };
    let labels = link.numbers()?.into_iter().map(label).collect::<Result<Vec<_>>>()?;
    pair_up(link.size, labels.iter().map(String::as_str).collect())
}

fn read_grid(TextGrid { size, mut cells }: TextGrid<'_>) -> Result<Board> {
    // Boards of numbers often write an empty cell as 0.
    if cells.iter().filter(|&&cell| cell == "0").count() > 2 {
        cells.iter_mut().filter(|cell| **cell == "0").for_each(|cell| *cell = ".");
    }
    pair_up(size, cells)
}

fn pair_up(size: Size, cells: Vec<&str>) -> Result<Board> {
    let mut board = Board { width: size.width, height: size.height, ..Board::default() };
    let mut dots = HashMap::<_, Vec<Point>>::new();
    for (cell, &label) in cells.iter().enumerate().filter(|(_, label)| !EMPTY.contains(label)) {
        match label {
            "+" => &mut board.bridges,
            "#" => &mut board.holes,
            _ => dots.entry(label).or_default(),
        }
        .push(size.point(cell));
    }
    for label in cells {
        match dots.remove(label).as_deref() {
            None => {}
            Some(&[one, other]) => board.endpoints.push([one, other]),
            Some(points) => {
                let times = if points.len() == 1 { "once".to_owned() } else { format!("{} times", points.len()) };
                let detail = format!(
                    "{} stands {times}, first at {}; write each letter twice, and `.` for empty cells",
                    quoted(label),
                    points[0]
                );
                return Err(Error::invalid("board", detail));
            }
        }
    }
    board.contents().map(|_| board)
}
