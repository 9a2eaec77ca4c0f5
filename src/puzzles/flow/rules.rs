//! The players' rules: paths join the pairs, never share a cell, and fill the board.

use rustc_hash::FxHashSet;

use super::board::{Board, CellContent, Solution};
use super::{pieces, variant};
use crate::family::Violation;
use crate::level::{Error, Point, Result};

/// Refuses paths that cannot be laid on the board at all.
pub fn check_shape(board: &Board, solution: &Solution, field: &str) -> Result<()> {
    let size = board.size();
    let paths = solution.paths.iter().filter(|path| !path.is_empty()).count();
    let pairs = board.endpoints.len();
    if paths > 2 * pairs {
        let detail = format!("there are {paths} paths for {pairs} pairs; give one for each, or one from each dot");
        return Err(Error::invalid(format!("{field}.paths"), detail));
    }
    for (flow, path) in solution.paths.iter().enumerate() {
        for (index, &point) in path.iter().enumerate() {
            size.locate(point, || format!("{field}.paths[{flow}][{index}]"))?;
        }
    }
    Ok(())
}

pub fn check(board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
    let size = board.size();
    let contents = board.contents()?;
    check_shape(board, solution, "solution")?;
    let solution = &pieces::arrange(board, &contents, solution);
    let mut violations = Vec::new();
    for (flow, &[one, other]) in board.endpoints.iter().enumerate() {
        let ends = solution.paths.get(flow).and_then(|path| Some([*path.first()?, *path.last()?]));
        if ends != Some([one, other]) && ends != Some([other, one]) {
            violations.extend(Violation::at("pair_not_joined", [one, other]));
        }
    }
    let is_stray = |path: &&Vec<Point>| !matches!(contents[size.cell(path[0])], CellContent::End(_));
    let strays = solution.paths[board.endpoints.len()..].iter().filter(is_stray);
    violations.extend(Violation::at("stray_path", strays.flatten().copied()));
    let uses = trace(board, &contents, solution, &mut violations);
    let is_empty = |&cell: &usize| match contents[cell] {
        CellContent::Hole => false,
        CellContent::Bridge => uses[cell].contains(&0),
        CellContent::Open | CellContent::End(_) => uses[cell][0] == 0,
    };
    violations.extend(Violation::at("empty_cell", (0..size.cells()).filter(is_empty).map(|cell| size.point(cell))));
    Ok(violations)
}

/// Follows the paths, whole or not, and reports the rules they break on the way. Returns how often
/// each cell is used: a bridge counts across and down apart, and any other cell only in the first.
fn trace(
    board: &Board,
    contents: &[CellContent],
    solution: &Solution,
    violations: &mut Vec<Violation>,
) -> Vec<[u8; 2]> {
    let size = board.size();
    let set_of =
        |pairs: &[[Point; 2]]| pairs.iter().map(|&pair| variant::in_order(size, pair)).collect::<FxHashSet<_>>();
    let walls = set_of(&board.walls);
    let warps = set_of(&board.warps);
    let mut uses = vec![[0_u8; 2]; size.cells()];
    let mut gaps = Vec::new();
    let mut crossings = Vec::new();
    let mut holes = Vec::new();
    let mut turns = Vec::new();
    for path in &solution.paths {
        for (index, &point) in path.iter().enumerate() {
            let before = path[index.saturating_sub(1)];
            let after = *path.get(index + 1).unwrap_or(&point);
            let step = variant::in_order(size, [before, point]);
            if walls.contains(&step) {
                crossings.extend([before, point]);
            } else if index > 0 && !board.grid.are_neighbours(size, before, point) && !warps.contains(&step) {
                gaps.extend([before, point]);
            }
            let cell = size.cell(point);
            let mut lane = 0;
            if contents[cell] == CellContent::Hole {
                holes.push(point);
            } else if contents[cell] == CellContent::Bridge {
                lane = usize::from(before.1 != point.1 || after.1 != point.1);
                if before.0 != after.0 && before.1 != after.1 {
                    turns.push(point);
                }
            }
            uses[cell][lane] = uses[cell][lane].saturating_add(1);
        }
    }
    let shared = (0..size.cells()).filter(|&cell| uses[cell][0] > 1 || uses[cell][1] > 1);
    let shared: Vec<Point> = shared.map(|cell| size.point(cell)).collect();
    let broken = [
        ("broken_path", gaps),
        ("path_through_wall", crossings),
        ("path_in_hole", holes),
        ("turn_on_bridge", turns),
        ("shared_cell", shared),
    ];
    violations.extend(broken.into_iter().filter_map(|(rule, cells)| Violation::at(rule, cells)));
    uses
}
