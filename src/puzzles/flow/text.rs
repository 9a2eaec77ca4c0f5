//! Flow text: `.` is empty, `+` a bridge, `#` a hole, and each letter stands twice.

use super::board::{Board, Solution};
use crate::level::{Point, Side};

/// The pipe drawn for each set of linked sides.
const PIPES: [char; 16] = ['.', '╶', '╴', '─', '╷', '┌', '┐', '┬', '╵', '└', '┘', '┴', '│', '├', '┤', '┼'];

/// Letters for as many flows as the largest board can hold.
fn letters() -> impl Iterator<Item = char> {
    ['A'..='Z', 'a'..='z', 'А'..='я', '\u{4e00}'..='\u{9fff}', '\u{ac00}'..='\u{d7a3}'].into_iter().flatten()
}

pub fn write(board: &Board, solution: Option<&Solution>) -> String {
    let size = board.size();
    let mut links = vec![0_u8; size.cells()];
    for pair in solution.iter().flat_map(|solution| &solution.paths).flat_map(|path| path.windows(2)) {
        let from = size.cell(pair[0]);
        let to = size.cell(pair[1]);
        let side = size.side_towards(from, to);
        links[from] |= side.map_or(0, Side::bit);
        links[to] |= side.map_or(0, |side| side.opposite().bit());
    }
    let mut symbols: Vec<char> = links.into_iter().map(|links| PIPES[usize::from(links)]).collect();
    let mut mark = |points: &[Point], symbol| points.iter().for_each(|&point| symbols[size.cell(point)] = symbol);
    mark(&board.holes, '#');
    mark(&board.bridges, '+');
    board.endpoints.iter().zip(letters()).for_each(|(pair, letter)| mark(pair, letter));
    symbols.chunks(size.width).flat_map(|row| row.iter().chain(&['\n'])).collect()
}
