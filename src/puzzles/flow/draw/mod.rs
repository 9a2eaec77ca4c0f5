//! A picture of a Flow board. Each pair has a label as well as a colour.

mod places;

use super::board::{Board, CellContent, Solution};
use crate::formats::{Colour, Picture};
use crate::level::{Point, Result};

const CELL: &str = "#283150";
const DECK: &str = "#3a4670";
const RAIL: &str = "#aab4d4";
const WALL: &str = "#dfe5f5";
const WALL_WIDTH: f64 = 0.12;
const PIPE_WIDTH: f64 = 0.32;

/// A to Z, then AA, AB and so on.
fn label(flow: usize) -> String {
    let letter = char::from(b'A' + (flow % 26) as u8);
    if flow < 26 { letter.to_string() } else { format!("{}{letter}", label(flow / 26 - 1)) }
}

pub fn picture(title: &str, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
    let size = board.size();
    let contents = board.contents()?;
    let paths = solution.map_or(&[][..], |solution| &solution.paths);
    let mut picture = Picture::new(places::extent(board), title);
    let cells = (0..size.cells()).filter(|&cell| contents[cell] != CellContent::Hole);
    draw_floor(&mut picture, board, cells.map(|cell| size.point(cell)));
    for (flow, path) in paths.iter().enumerate() {
        for line in places::lines(board, path) {
            picture.stroke(&line, PIPE_WIDTH, Colour::numbered(flow).fill);
        }
    }
    for &bridge in &board.bridges {
        picture.bar(bridge, 0.0, 0.94, 0.56, DECK);
        [-0.28, 0.28].into_iter().for_each(|rise| picture.bar(bridge, rise, 0.94, 0.06, RAIL));
    }
    for (flow, path) in paths.iter().enumerate() {
        for step in
            path.windows(2).filter(|step| contents[size.cell(step[1])] == CellContent::Bridge && step[0].1 == step[1].1)
        {
            picture.bar(step[1], 0.0, 1.0, PIPE_WIDTH, Colour::numbered(flow).fill);
        }
    }
    for (flow, dots) in board.endpoints.iter().enumerate() {
        let Colour { fill, ink } = Colour::numbered(flow);
        for dot in dots.map(|dot| places::centre(board, dot)) {
            picture.disc_at(dot, 0.74, fill);
            picture.label_at(dot, &label(flow), 0.4, ink);
        }
    }
    Ok(picture)
}

/// The cells, the walls, and a rim that is open at the warps.
fn draw_floor(picture: &mut Picture, board: &Board, cells: impl Iterator<Item = Point>) {
    if !board.grid.is_square() {
        return cells.for_each(|cell| picture.polygon(&places::hexagon(places::centre(board, cell), 0.94), CELL));
    }
    picture.tiles(cells, 0.94, 0.1, CELL);
    if board.is_plain() {
        return;
    }
    for (end, other) in board.warps.iter().flat_map(|&[one, other]| [(one, other), (other, one)]) {
        picture.polygon(&places::warp_floor(board, end, other), DECK);
    }
    for side in board.walls.iter().copied().map(places::shared_side).chain(places::closed_rim(board)) {
        picture.stroke(&side, WALL_WIDTH, WALL);
    }
}
