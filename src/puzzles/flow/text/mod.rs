//! Flow text: `.` is empty, `+` a bridge, `#` a hole, and each letter stands twice.

pub mod framed;
pub mod hex;

use super::board::{Board, CellContent, Solution};
use crate::formats::puzzlink;
use crate::level::{Error, Point, Result, Side, Size};

/// The pipe drawn for each set of linked sides.
const PIPES: [char; 16] = ['.', '╶', '╴', '─', '╷', '┌', '┐', '┬', '╵', '└', '┘', '┴', '│', '├', '┤', '┼'];

/// Letters for as many flows as the largest board can hold.
pub fn letters() -> impl Iterator<Item = char> {
    ['A'..='Z', 'a'..='z', 'А'..='я', '\u{4e00}'..='\u{9fff}', '\u{ac00}'..='\u{d7a3}'].into_iter().flatten()
}

pub fn write(board: &Board, solution: Option<&Solution>) -> String {
    if board.is_plain() {
        symbols(board, solution).chunks(board.width).flat_map(|row| row.iter().chain(&['\n'])).collect()
    } else if board.grid.is_square() {
        framed::write(board, solution)
    } else {
        hex::write(board, solution)
    }
}

/// Each cell's symbol. Only a square board's solution can be drawn so.
fn symbols(board: &Board, solution: Option<&Solution>) -> Vec<char> {
    let size = board.size();
    let mut links = vec![0_u8; size.cells()];
    for [from, to] in Solution::steps(solution) {
        let side = side_of_step(from, to);
        links[size.cell(from)] |= side.bit();
        links[size.cell(to)] |= side.opposite().bit();
    }
    let mut symbols: Vec<char> = links.into_iter().map(|links| PIPES[usize::from(links)]).collect();
    let mut mark = |points: &[Point], symbol| points.iter().for_each(|&point| symbols[size.cell(point)] = symbol);
    mark(&board.holes, '#');
    mark(&board.bridges, '+');
    board.endpoints.iter().zip(letters()).for_each(|(pair, letter)| mark(pair, letter));
    symbols
}

/// The side by which a step leaves its cell. One through a warp leaves away from where it arrives.
fn side_of_step(from: Point, to: Point) -> Side {
    let (start, end, forwards) = if from.1 == to.1 { (from.0, to.0, Side::Right) } else { (from.1, to.1, Side::Down) };
    if (end > start) == (start.abs_diff(end) == 1) { forwards } else { forwards.opposite() }
}

pub fn puzzlink(board: &Board) -> Result<String> {
    let number = |content| match content {
        CellContent::End(flow) => puzzlink::Cell::Number(flow + 1),
        _ => puzzlink::Cell::Blank,
    };
    let numbers: Vec<_> = board.contents()?.into_iter().map(number).collect();
    let body = puzzlink::number_body(&numbers).filter(|_| board.holes.is_empty());
    let cannot = || Error::invalid("format", "puzz.link cannot show holes, or over 4,095 flows; use another format");
    Ok(puzzlink::write("numlin", board.size(), &body.ok_or_else(cannot)?))
}

/// Lines of text that can be written on anywhere.
struct Canvas(Vec<Vec<char>>);

impl Canvas {
    fn new(size: Size) -> Self {
        Self(vec![vec![' '; size.width]; size.height])
    }

    fn write(&mut self, Point(column, line): Point, text: &str) {
        self.0[line][column..].iter_mut().zip(text.chars()).for_each(|(place, symbol)| *place = symbol);
    }

    fn write_between(&mut self, one: Point, other: Point, text: &str) {
        self.write(Point(one.0.midpoint(other.0) - text.chars().count() / 2, one.1.midpoint(other.1)), text);
    }

    fn to_text(&self) -> String {
        self.0.iter().map(|line| line.iter().collect::<String>().trim_end().to_owned() + "\n").collect()
    }
}
