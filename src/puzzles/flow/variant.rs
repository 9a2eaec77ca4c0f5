//! What walls, warps and hexes ask of a board, and which ruleset takes each.

use rustc_hash::FxHashSet;

use super::board::{Board, CellContent};
use crate::level::{Error, Point, Result, Size};

/// A game that changes which cells are neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Walls,
    Warps,
    Hex,
}

/// Refuses a board of another game than `variant`, or with `None`, than plain Flow and Bridges.
pub fn admit(board: &Board, variant: Option<Variant>) -> Result<()> {
    let marks = [
        (Variant::Walls, !board.walls.is_empty(), "board.walls", "walls", "flow-walls"),
        (Variant::Warps, !board.warps.is_empty(), "board.warps", "warps", "flow-warps"),
        (Variant::Hex, !board.grid.is_square(), "board.grid", "hexes", "flow-hex"),
    ];
    if let Some((.., field, name, ruleset)) = marks.iter().find(|&&(kind, has, ..)| has && Some(kind) != variant) {
        let detail = format!("the board has {name}, and this ruleset has none; use `{ruleset}`");
        return Err(Error::invalid(*field, detail));
    }
    if variant == Some(Variant::Hex) && board.grid.is_square() {
        return Err(Error::invalid(
            "board.grid",
            r#"this ruleset is played on hexes; add "grid": "hex", or use `flow`"#,
        ));
    }
    Ok(())
}

/// Two cells in reading order, which names a wall or a warp whichever way it was written.
pub fn in_order(size: Size, [one, other]: [Point; 2]) -> [usize; 2] {
    [size.cell(one).min(size.cell(other)), size.cell(one).max(size.cell(other))]
}

/// Refuses walls, warps and bridges that make no sense on their board.
pub fn check(board: &Board, contents: &[CellContent]) -> Result<()> {
    for (list, is_used) in [("bridges", !board.bridges.is_empty()), ("warps", !board.warps.is_empty())] {
        if is_used && !board.grid.is_square() {
            return Err(Error::invalid(format!("board.{list}"), format!("hexes have no {list}; leave them out")));
        }
    }
    check_pairs(board, "walls", &board.walls, |[one, other]| {
        let problem = "are not neighbours; put a wall between two cells that share a side";
        (!board.grid.are_neighbours(board.size(), one, other)).then_some(problem)
    })?;
    check_pairs(board, "warps", &board.warps, |pair| warp_problem(board.size(), contents, pair))
}

fn warp_problem(size: Size, contents: &[CellContent], [one, other]: [Point; 2]) -> Option<&'static str> {
    let across = one.0.abs_diff(other.0);
    let down = one.1.abs_diff(other.1);
    if (across, down) != (size.width - 1, 0) && (across, down) != (0, size.height - 1) {
        Some("are not the two ends of a row or column; put a warp on opposite sides of the rim")
    } else if across + down < 2 {
        Some("are too close to need a warp; put it on a row or column of 3 cells or more")
    } else if [one, other].iter().any(|&end| contents[size.cell(end)] == CellContent::Hole) {
        Some("are not both part of the board; take out the warp or the hole")
    } else {
        None
    }
}

fn check_pairs(
    board: &Board,
    list: &str,
    pairs: &[[Point; 2]],
    problem_of: impl Fn([Point; 2]) -> Option<&'static str>,
) -> Result<()> {
    let size = board.size();
    let mut seen = FxHashSet::default();
    for (index, &[one, other]) in pairs.iter().enumerate() {
        let field = || format!("board.{list}[{index}]");
        size.locate(one, field)?;
        size.locate(other, field)?;
        let is_new = seen.insert(in_order(size, [one, other]));
        if let Some(problem) = problem_of([one, other]).or((!is_new).then_some("are listed twice; keep one")) {
            return Err(Error::invalid(field(), format!("{one} and {other} {problem}")));
        }
    }
    Ok(())
}
