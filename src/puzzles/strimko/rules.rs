//! The rules: 1 to N once in each row, column and stream.

use super::board::{Board, Solution};
use super::units::Units;
use crate::family::Violation;
use crate::level::Result;

pub fn check(board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
    let streams = board.stream_cells()?;
    let size = board.size();
    let units = Units::new(board.width, &streams);
    let givens = board.given_numbers()?;
    let numbers = board.numbers("solution.grid", &solution.grid)?;
    let cells_where = |holds: &dyn Fn(usize) -> bool| {
        (0..size.cells()).filter(|&cell| holds(cell)).map(|cell| size.point(cell)).collect::<Vec<_>>()
    };
    let mut violations = Vec::new();
    violations.extend(Violation::at("given_changed", cells_where(&|cell| ![0, numbers[cell]].contains(&givens[cell]))));
    for (rule, units) in
        ["repeat_in_row", "repeat_in_column", "repeat_in_stream"].into_iter().zip(units.lists.chunks(units.side))
    {
        for (unit, number) in units.iter().flat_map(|unit| (1..=board.width).map(move |number| (unit, number))) {
            let holding = unit.iter().filter(|&&cell| numbers[cell] == number);
            if holding.clone().count() > 1 {
                violations.extend(Violation::at(rule, holding.map(|&cell| size.point(cell))));
            }
        }
    }
    violations.extend(Violation::at("empty_cell", cells_where(&|cell| numbers[cell] == 0)));
    Ok(violations)
}
