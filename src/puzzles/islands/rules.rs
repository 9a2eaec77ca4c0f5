//! Judges a solution by a ruleset's laws. It shares nothing with the solver, which it checks.

use super::board::{Board, HOLE, ISLAND, OPEN, Solution, WALL};
use super::laws::{Law, Laws};
use crate::family::Violation;
use crate::level::{Point, Result};

pub fn check(laws: Laws, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
    let size = board.size();
    let givens = board.given_symbols(laws)?;
    let grid = board.symbols("solution.rows", &solution.rows)?;
    let mut violations = Vec::new();
    let mut report =
        |rule, cells: &[usize]| violations.extend(Violation::at(rule, cells.iter().map(|&cell| size.point(cell))));
    let cells_where = |holds: &dyn Fn(usize) -> bool| (0..size.cells()).filter(|&cell| holds(cell)).collect::<Vec<_>>();
    report(
        "given_changed",
        &cells_where(&|cell| if givens[cell] == OPEN { grid[cell] == HOLE } else { grid[cell] != givens[cell] }),
    );
    report("empty_cell", &cells_where(&|cell| grid[cell] == OPEN));
    let [walls, islands] = [WALL, ISLAND].map(|symbol| size.regions(|cell| grid[cell] == symbol));
    let colours = [
        (WALL, &walls, (Law::WallsJoined, "walls_apart"), (Law::NoWallSquare, "wall_square")),
        (ISLAND, &islands, (Law::IslandsJoined, "islands_apart"), (Law::NoIslandSquare, "island_square")),
    ];
    for (symbol, groups, joined, no_square) in colours {
        let largest = groups.iter().max_by_key(|group| group.len());
        groups
            .iter()
            .filter(|&group| laws.has(joined.0) && Some(group) != largest)
            .for_each(|group| report(joined.1, group));
        for corner in cells_where(&|cell| {
            laws.has(no_square.0) && size.contains(Point(cell % size.width + 1, cell / size.width + 1))
        }) {
            let block = [corner, corner + 1, corner + size.width, corner + size.width + 1];
            if block.iter().all(|&cell| grid[cell] == symbol) {
                report(no_square.1, &block);
            }
        }
    }
    let is_junction = |cell| grid[cell] == WALL && size.around(cell).filter(|&next| grid[next] == WALL).count() >= 3;
    report("wall_junction", &cells_where(&|cell| laws.has(Law::NoJunction) && is_junction(cell)));
    walls
        .iter()
        .filter(|wall| laws.has(Law::WallsOfThree) && wall.len() != 3)
        .for_each(|wall| report("wall_not_three", wall));
    let marked =
        board.clues.iter().map(|clue| clue.point()).chain(board.orbs.iter().copied()).map(|point| size.cell(point));
    report("clue_covered", &marked.filter(|&cell| grid[cell] == WALL).collect::<Vec<_>>());
    for island in islands.iter().filter(|_| laws.has(Law::Clues)) {
        match board.clues.iter().filter(|clue| island.contains(&size.cell(clue.point()))).collect::<Vec<_>>()[..] {
            [clue] if clue.size.is_none_or(|size| size == island.len()) => {}
            [_] => report("island_size", island),
            _ => report("clue_count", island),
        }
        let orbs = board.orbs.iter().filter(|&&orb| island.contains(&size.cell(orb))).count();
        if laws.has(Law::Orbs) && (orbs != 1 || island.len() == 1) {
            report(if orbs == 1 { "single_cell_island" } else { "orb_count" }, island);
        }
    }
    Ok(violations)
}
