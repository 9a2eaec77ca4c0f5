//! Reads a board from Flow text or a puzz.link address.

use std::collections::HashMap;

use super::board::{Board, MAX_SIDE};
use crate::formats::TextGrid;
use crate::formats::puzzlink::{self, Link};
use crate::level::{Error, Point, Result, Size, quoted};

const EMPTY: [&str; 5] = [".", "-", "_", "·", " "];

pub fn read(text: &str) -> Result<Board> {
    if puzzlink::is_link(text) {
        let link = Link::read(text, &["numlin", "numberlink"], MAX_SIDE)?;
        let labels: Vec<_> =
            link.numbers()?.iter().map(|number| number.map_or(".".to_owned(), |number| number.to_string())).collect();
        return pair_up(link.size, labels.iter().map(String::as_str).collect());
    }
    let TextGrid { size, mut cells } = TextGrid::read(text, MAX_SIDE)?;
    // Boards of numbers often write an empty cell as 0.
    if cells.iter().filter(|&&cell| cell == "0").count() > 2 {
        cells.iter_mut().filter(|cell| **cell == "0").for_each(|cell| *cell = ".");
    }
    pair_up(size, cells)
}

fn pair_up(size: Size, cells: Vec<&str>) -> Result<Board> {
    let mut board =
        Board { width: size.width, height: size.height, endpoints: Vec::new(), bridges: Vec::new(), holes: Vec::new() };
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
