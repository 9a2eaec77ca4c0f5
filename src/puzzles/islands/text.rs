//! Islands text: a clue is its number or `*` for any size, an orb is `o`, and other cells are as in `givens`.

use super::board::{Board, Clue, MAX_SIDE, Solution};
use super::laws::{Law, Laws};
use crate::formats::{GridRules, TextGrid};
use crate::level::{Error, Point, Result, quoted};

/// A `?` clue. `?` itself is an open cell.
const ANY_SIZE: &str = "*";

pub fn write(board: &Board, solution: Option<&Solution>) -> String {
    let rows = solution.map_or(&board.givens, |solution| &solution.rows);
    let mut cells: Vec<Vec<String>> = rows.iter().map(|row| row.chars().map(String::from).collect()).collect();
    board.orbs.iter().for_each(|&Point(x, y)| cells[y][x] = "o".to_owned());
    board
        .clues
        .iter()
        .for_each(|clue| cells[clue.y][clue.x] = clue.size.map_or(ANY_SIZE.to_owned(), |size| size.to_string()));
    let width = cells.iter().flatten().map(String::len).max().unwrap_or(1);
    cells
        .iter()
        .map(|row| row.iter().map(|cell| format!("{cell:>width$}")).collect::<Vec<_>>().join(" ") + "\n")
        .collect()
}

pub fn read(text: &str) -> Result<Board> {
    TextGrid::read(text, GridRules { longest_side: MAX_SIDE, has_blank_cells: true }, read_grid)
}

/// The share of the cells that a ruleset with these laws could have.
pub fn resemblance(text: &str, laws: Laws) -> f64 {
    let is_cell = |cell: &str| {
        let cell = cell.strip_suffix(['o', 'O']).filter(|_| laws.has(Law::Orbs)).unwrap_or(cell);
        let is_clue = cell == ANY_SIZE || cell.parse::<usize>().is_ok();
        ["", "?", "-", "_", "0", ".", "#", "x", "X"].contains(&cell) || is_clue && laws.has(Law::Clues)
    };
    TextGrid::resemblance(text, |cells| cells.iter().filter(|cell| is_cell(cell)).count())
}

fn read_grid(TextGrid { size, cells }: TextGrid<'_>) -> Result<Board> {
    // Most people write an open cell as a dot, on a board that has nothing but clues.
    let is_dot_open = !cells.iter().any(|cell| ["?", "-", "_", "#"].contains(cell));
    let mut board = Board {
        width: size.width,
        height: size.height,
        clues: Vec::new(),
        orbs: Vec::new(),
        givens: vec![String::new(); size.height],
    };
    for (index, cell) in cells.into_iter().enumerate() {
        let point @ Point(x, y) = size.point(index);
        let number = cell.strip_suffix(['o', 'O']).inspect(|_| board.orbs.push(point)).unwrap_or(cell);
        board.givens[y].push_str(match (number, number.parse()) {
            ("", _) | ("?" | "-" | "_" | "0", _) => "?",
            (".", _) if is_dot_open => "?",
            ("." | "#" | "x" | "X", _) => number,
            (ANY_SIZE, _) => {
                board.clues.push(Clue { x, y, size: None });
                "?"
            }
            (_, Ok(size)) => {
                board.clues.push(Clue { x, y, size: Some(size) });
                "?"
            }
            _ => {
                let mend = "write a clue's number, `*` for a clue of any size, `o` for an orb, `#` for wall, `.` for island, `?` for open or `x` for a hole";
                return Err(Error::invalid("board", format!("{} at {point} cannot be read; {mend}", quoted(cell))));
            }
        });
    }
    Ok(board)
}
