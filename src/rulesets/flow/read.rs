//! Reads a board from Flow text or a puzz.link address.

use std::collections::HashMap;

use super::board::Board;
use super::plan::SIDES;
use crate::level::puzzlink::{self, Link};
use crate::level::{Error, Point, Result, Size, quoted};

const EMPTY: [&str; 5] = [".", "-", "_", "·", " "];

pub fn read(text: &str) -> Result<Board> {
    if puzzlink::is_link(text) {
        let link = Link::read(text, &["numlin", "numberlink"], *SIDES.end())?;
        let labels: Vec<_> =
            link.numbers()?.iter().map(|number| number.map_or(".".to_owned(), |number| number.to_string())).collect();
        return pair_up(link.size, labels.iter().map(String::as_str).collect());
    }
    let text = text.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r', '\u{2028}']).map(str::trim).enumerate();
    let mut lines: Vec<_> = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(';')).collect();
    let header = lines.first().and_then(|(_, line)| read_header(line, lines.len() - 1));
    lines.drain(..usize::from(header.is_some()));
    let is_spaced = lines.iter().all(|(_, line)| line.contains(is_gap));
    let rows: Vec<_> = lines.iter().map(|(_, line)| cells_of(line, is_spaced)).collect();
    let size =
        Size { width: rows.first().map_or(0, Vec::len), height: rows.len() }.within("board", 1..=*SIDES.end())?;
    if let Some(((index, _), row)) = lines.iter().zip(&rows).find(|(_, row)| row.len() != size.width) {
        let (line, first) = (index + 1, lines[0].0 + 1);
        let detail = format!(
            "line {line} has {} cells, but line {first} has {}; make the rows one length, with `.` for empty cells",
            row.len(),
            size.width
        );
        return Err(Error::invalid("board", detail));
    }
    if let Some(header) = header.filter(|&header| header != size && header != size.transposed()) {
        return Err(Error::invalid(
            "board",
            format!("the first line says {header}, but the rows make {size}; mend one or the other"),
        ));
    }
    let mut cells = rows.concat();
    // Boards of numbers often write an empty cell as 0.
    if cells.iter().filter(|&&cell| cell == "0").count() > 2 {
        cells.iter_mut().filter(|cell| **cell == "0").for_each(|cell| *cell = ".");
    }
    pair_up(size, cells)
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// `W H`, `WxH`, or one number for a square of `rows` rows.
fn read_header(line: &str, rows: usize) -> Option<Size> {
    let parts = line.split(|character| is_gap(character) || "xX×".contains(character)).filter(|part| !part.is_empty());
    match parts.map(|part| part.parse().ok()).collect::<Option<Vec<usize>>>()?[..] {
        [side] if side == rows => Some(Size::square(side)),
        [width, height] if line.contains(is_gap) || height == rows => Some(Size { width, height }),
        _ => None,
    }
}

fn cells_of(line: &str, is_spaced: bool) -> Vec<&str> {
    if is_spaced {
        line.split(is_gap).filter(|cell| !cell.is_empty()).collect()
    } else {
        line.matches(|_| true).collect()
    }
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
    board.spots().map(|_| board)
}
