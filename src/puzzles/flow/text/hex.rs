//! A board of hexes: its cells are spaced, and its odd rows indented.

use super::{Canvas, symbols};
use crate::level::{Point, Size};
use crate::puzzles::flow::board::{Board, Solution};

/// Fewer rows could be indented in turn by accident.
const FEWEST_TELLING_ROWS: usize = 3;

/// A solution is spread out, to make room for the links between cells.
pub fn write(board: &Board, solution: Option<&Solution>) -> String {
    let size = board.size();
    let scale = if solution.is_some() { 2 } else { 1 };
    let place = |Point(x, y)| Point(scale * (2 * x + y % 2), scale * y);
    let mut canvas = Canvas::new(Size { width: scale * 2 * size.width, height: scale * (size.height - 1) + 1 });
    for [from, to] in Solution::steps(solution).map(|step| step.map(place)) {
        let slope = if (from.0 < to.0) == (from.1 < to.1) { "\\" } else { "/" };
        canvas.write_between(from, to, if from.1 == to.1 { "───" } else { slope });
    }
    for (cell, symbol) in symbols(board, None).into_iter().enumerate() {
        canvas.write(place(size.point(cell)), &symbol.to_string());
    }
    canvas.to_text()
}

/// Which rows of a board of this size stand to the right of the others: 0 for the even ones, and 1 for the odd.
pub fn indented_rows(text: &str, size: Size) -> Option<usize> {
    let is_short = |token: &&str| token.chars().count() <= 2;
    let is_row = |line: &&str| line.split_whitespace().take_while(is_short).count() >= size.width;
    let rows = text.split(['\n', '\r']).filter(is_row);
    let indents: Vec<_> = rows.map(|row| row.chars().take_while(|symbol| symbol.is_whitespace()).count()).collect();
    let alternate = indents.len() == size.height
        && size.height >= FEWEST_TELLING_ROWS
        && indents.windows(3).all(|three| three[0] == three[2] && three[0] != three[1]);
    alternate.then(|| usize::from(indents[1] > indents[0]))
}
