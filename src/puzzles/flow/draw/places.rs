//! Where a board's cells, sides and paths lie in its picture. Places are in cells, from the top left.

use crate::level::{Point, Size};
use crate::puzzles::flow::board::Board;

pub type Place = [f64; 2];

/// The distance between two rows of hexes that are one cell wide, and from the middle of one to its point.
const HEX_ROW: f64 = 0.866;
const HEX_RADIUS: f64 = 0.577;
/// How far from the middle of its cell a path through a warp ends.
const WARP_REACH: f64 = 0.62;

/// The whole cells that the picture covers.
pub fn extent(board: &Board) -> Size {
    if board.grid.is_square() {
        return board.size();
    }
    Size { width: board.width + 1, height: ((board.height - 1) as f64 * HEX_ROW + 2.0 * HEX_RADIUS).ceil() as usize }
}

pub fn centre(board: &Board, Point(x, y): Point) -> Place {
    if board.grid.is_square() {
        return [x as f64 + 0.5, y as f64 + 0.5];
    }
    let below_middle = y as f64 - (board.height - 1) as f64 / 2.0;
    [x as f64 + 0.75 + (y % 2) as f64 / 2.0, extent(board).height as f64 / 2.0 + below_middle * HEX_ROW]
}

pub fn hexagon([x, y]: Place, width: f64) -> [Place; 6] {
    [(0.0, -1.0), (0.5, -0.5), (0.5, 0.5), (0.0, 1.0), (-0.5, 0.5), (-0.5, -0.5)]
        .map(|(across, down)| [x + across * width, y + down * HEX_RADIUS * width])
}

/// The side between two square cells.
pub fn shared_side([one, other]: [Point; 2]) -> [Place; 2] {
    let x = one.0.max(other.0) as f64;
    let y = one.1.max(other.1) as f64;
    [[x, y], if one.1 == other.1 { [x, y + 1.0] } else { [x + 1.0, y] }]
}

/// The place beyond the rim by which a path leaves `end` for the other end of its warp.
fn warp_mouth(board: &Board, end: Point, other: Point) -> Place {
    beyond(board, end, other, WARP_REACH, 0.0)
}

/// An arrowhead of floor that points out through the rim.
pub fn warp_floor(board: &Board, end: Point, other: Point) -> [Place; 3] {
    [(0.5, -0.36), (0.79, 0.0), (0.5, 0.36)].map(|(out, aside)| beyond(board, end, other, out, aside))
}

/// A place `out` from the middle of `end`, away from `other`, and `aside` from that line.
fn beyond(board: &Board, end: Point, other: Point, out: f64, aside: f64) -> Place {
    let [x, y] = centre(board, end);
    let [across, down] = [end.0.cmp(&other.0), end.1.cmp(&other.1)].map(|order| f64::from(order as i8));
    [x + across * out + down * aside, y + down * out + across * aside]
}

/// A path as lines through the middles of its cells. A warp ends one line and begins the next.
pub fn lines(board: &Board, path: &[Point]) -> Vec<Vec<Place>> {
    let mut lines = Vec::new();
    let mut line = Vec::new();
    for (index, &point) in path.iter().enumerate() {
        let before = path[index.saturating_sub(1)];
        if index > 0 && !board.grid.are_neighbours(board.size(), before, point) {
            line.push(warp_mouth(board, before, point));
            lines.push(std::mem::replace(&mut line, vec![warp_mouth(board, point, before)]));
        }
        line.push(centre(board, point));
    }
    lines.push(line);
    lines
}

/// The sides of a square board's rim that have no warp.
pub fn closed_rim(board: &Board) -> Vec<[Place; 2]> {
    let has_warp = |one, other| board.warps.contains(&[one, other]) || board.warps.contains(&[other, one]);
    let rows = (0..board.height).filter(|&y| !has_warp(Point(0, y), Point(board.width - 1, y)));
    let columns = (0..board.width).filter(|&x| !has_warp(Point(x, 0), Point(x, board.height - 1)));
    let ends_of_rows = rows.flat_map(|y| [0, board.width].map(|x| [Point(x, y), Point(x, y + 1)]));
    let ends_of_columns = columns.flat_map(|x| [0, board.height].map(|y| [Point(x, y), Point(x + 1, y)]));
    ends_of_rows.chain(ends_of_columns).map(|side| side.map(|Point(x, y)| [x as f64, y as f64])).collect()
}
