//! A board with walls or warps, drawn in a frame with room between its cells.
//!
//! ```text
//! +-----^-----+
//! | A   . | B |
//! |    ---    |
//! < .   A   B >
//! +-----v-----+
//! ```

use super::{Canvas, symbols};
use crate::level::{Error, Point, Result, Size};
use crate::puzzles::flow::board::{Board, MAX_SIDE, Solution};

/// Where a cell's symbol stands, as a column and a line.
fn place(Point(x, y): Point) -> Point {
    Point(4 * x + 2, 2 * y + 1)
}

pub fn write(board: &Board, solution: Option<&Solution>) -> String {
    let size = board.size();
    let right = 4 * size.width;
    let bottom = 2 * size.height;
    let mut canvas = Canvas::new(Size { width: right + 1, height: bottom + 1 });
    for y in 1..bottom {
        canvas.write(Point(0, y), "|");
        canvas.write(Point(right, y), "|");
    }
    let edge = format!("+{}+", "-".repeat(right - 1));
    canvas.write(Point(0, 0), &edge);
    canvas.write(Point(0, bottom), &edge);
    for [one, other] in board.walls.iter().map(|wall| wall.map(place)) {
        canvas.write_between(one, other, if one.1 == other.1 { "|" } else { "---" });
    }
    for [Point(x, y), other] in board.warps.iter().map(|warp| warp.map(place)) {
        let arrows = if y == other.1 { [(0, y, "<"), (right, y, ">")] } else { [(x, 0, "^"), (x, bottom, "v")] };
        arrows.into_iter().for_each(|(x, y, arrow)| canvas.write(Point(x, y), arrow));
    }
    for [from, to] in Solution::steps(solution).filter(|&[from, to]| board.grid.are_neighbours(size, from, to)) {
        canvas.write_between(place(from), place(to), if from.1 == to.1 { "───" } else { "│" });
    }
    for (cell, symbol) in symbols(board, solution).into_iter().enumerate() {
        canvas.write(place(size.point(cell)), &symbol.to_string());
    }
    canvas.to_text()
}

/// What a frame holds.
pub struct Framed {
    pub size: Size,
    pub cells: Vec<String>,
    pub walls: Vec<[Point; 2]>,
    pub warps: Vec<[Point; 2]>,
}

fn is_edge(line: &str) -> bool {
    line.len() >= 5 && line.starts_with("+-") && line.ends_with("-+")
}

fn is_inside(line: &str) -> bool {
    line.starts_with(['|', '<']) || line.ends_with(['|', '>'])
}

/// The index of each line at which a frame begins.
fn tops(lines: &[&str]) -> Vec<usize> {
    (1..lines.len())
        .filter(|&index| is_edge(lines[index - 1]) && is_inside(lines[index]))
        .map(|next| next - 1)
        .collect()
}

fn lines_of(text: &str) -> Vec<&str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')).map(str::trim).collect()
}

pub fn has_frame(text: &str) -> bool {
    !tops(&lines_of(text)).is_empty()
}

/// Reads the one frame in `text`. Lines above and below it are titles.
pub fn read(text: &str) -> Result<Framed> {
    let lines = lines_of(text);
    let [top] = tops(&lines)[..] else {
        return Err(Error::invalid("board", "the text holds several boards; send one at a time"));
    };
    let refuse = |line: usize, problem: &str| Error::invalid("board", format!("line {} {problem}", top + line + 1));
    let bottom = lines[top + 1..].iter().position(|line| is_edge(line)).map(|inside| inside + 1);
    let bottom = bottom.ok_or_else(|| refuse(0, "opens a frame that is never closed; end it with a line like it"))?;
    let rows: Vec<Vec<char>> = lines[top..=top + bottom].iter().map(|line| line.chars().collect()).collect();
    let right = rows[0].len() - 1;
    if let Some(line) = rows.iter().position(|row| row.len() != right + 1) {
        return Err(refuse(line, "is not as wide as its frame; make the lines one length"));
    }
    if !right.is_multiple_of(4) || !bottom.is_multiple_of(2) {
        return Err(refuse(0, "opens a frame that fits no board; give each cell 4 columns, and part rows by a line"));
    }
    let size = Size { width: right / 4, height: bottom / 2 }.within("board", 1..=MAX_SIDE)?;
    let framed = contents(size, |Point(x, y)| rows[y][x]);
    // Whatever was not understood shows when the walls and warps are written out again.
    let Framed { walls, warps, .. } = &framed;
    let bare = Board {
        width: size.width,
        height: size.height,
        walls: walls.clone(),
        warps: warps.clone(),
        ..Board::default()
    };
    for (line, (row, expected)) in rows.iter().zip(write(&bare, None).lines()).enumerate() {
        let fits = |found: char, expected| if expected == '.' { !found.is_whitespace() } else { found == expected };
        if let Some(column) = row.iter().zip(expected.chars()).position(|(&found, expected)| !fits(found, expected)) {
            let problem = format!(
                "cannot have {:?} at place {}; write a cell as one symbol, a wall as `|` or `---`, and a warp as `<` \
                 with `>` or `^` with `v`",
                row[column],
                column + 1
            );
            return Err(refuse(line, &problem));
        }
    }
    Ok(framed)
}

fn contents(size: Size, symbol_at: impl Fn(Point) -> char) -> Framed {
    let mut framed = Framed { size, cells: Vec::new(), walls: Vec::new(), warps: Vec::new() };
    for point @ Point(x, y) in (0..size.cells()).map(|cell| size.point(cell)) {
        let Point(column, line) = place(point);
        framed.cells.push(symbol_at(Point(column, line)).to_string());
        if x + 1 < size.width && symbol_at(Point(column + 2, line)) == '|' {
            framed.walls.push([point, Point(x + 1, y)]);
        }
        if y + 1 < size.height && symbol_at(Point(column, line + 1)) == '-' {
            framed.walls.push([point, Point(x, y + 1)]);
        }
        if x == 0 && size.width > 1 && symbol_at(Point(0, line)) == '<' {
            framed.warps.push([point, Point(size.width - 1, y)]);
        }
        if y == 0 && size.height > 1 && symbol_at(Point(column, 0)) == '^' {
            framed.warps.push([point, Point(x, size.height - 1)]);
        }
    }
    framed
}
