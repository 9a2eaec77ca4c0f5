//! Tells when two Flow boards are the same but for a turn, a mirror or the order of their pairs.

use super::board::{Board, CellContent};
use crate::level::{Fingerprint, Mark, Point, Result, Size};

const BETWEEN_CELLS: Mark = Mark::Fixed(3);
const WALL_OR_WARP: Mark = Mark::Fixed(4);

/// Hexes, walls and warps are laid on a finer square grid, whose turns and mirrors are then the board's.
pub fn of(board: &Board) -> Result<Fingerprint> {
    let size = board.size();
    let marks = board.contents()?.into_iter().map(|content| match content {
        CellContent::End(flow) => Mark::Named(flow),
        CellContent::Open => Mark::Fixed(0),
        CellContent::Bridge => Mark::Fixed(1),
        CellContent::Hole => Mark::Fixed(2),
    });
    if board.is_plain() {
        return Ok(Fingerprint::of(size, &[marks.collect()]));
    }
    let is_square = board.grid.is_square();
    let place = |Point(x, y)| Point(if is_square { 2 * x + 1 } else { 4 * x + 2 * (y % 2) + 1 }, 2 * y + 1);
    let fine = Size { width: size.width * if is_square { 2 } else { 4 } + 1, height: 2 * size.height + 1 };
    let mut layer = vec![BETWEEN_CELLS; fine.cells()];
    marks.enumerate().for_each(|(cell, mark)| layer[fine.cell(place(size.point(cell)))] = mark);
    for [one, other] in board.walls.iter().map(|wall| wall.map(place)) {
        layer[fine.cell(Point(one.0.midpoint(other.0), one.1.midpoint(other.1)))] = WALL_OR_WARP;
    }
    for [Point(x, y), other] in board.warps.iter().map(|warp| warp.map(place)) {
        let gaps = if y == other.1 { [(0, y), (fine.width - 1, y)] } else { [(x, 0), (x, fine.height - 1)] };
        gaps.into_iter().for_each(|(x, y)| layer[fine.cell(Point(x, y))] = WALL_OR_WARP);
    }
    Ok(Fingerprint::of(fine, &[layer]))
}
