//! The first wrong number in a player's grid, or the next one to write.

use super::board::{Board, Solution, rows_of};
use super::solver_state::SolverState;
use super::units::Units;
use super::{deduce, solve};
use crate::family::{Hint, MarksVerdict, Technique, judge_marks};
use crate::level::{Difficulty, Result};
use crate::wfc::Budget;

pub fn hint(board: &Board, progress: &Solution, budget: &mut Budget) -> Result<Hint<Solution>> {
    let streams = board.stream_cells()?;
    let units = Units::new(board.width, &streams);
    let size = board.size();
    let givens = board.given_numbers()?;
    let mut numbers = board.numbers("progress.grid", &progress.grid)?;
    numbers.iter_mut().zip(&givens).filter(|(number, _)| **number == 0).for_each(|(number, given)| *number = *given);
    let as_progress = |numbers: &[usize], cell: usize, number: usize| {
        let mut grid = rows_of(numbers, units.side);
        grid[cell / units.side][cell % units.side] = number;
        Solution { grid }
    };
    let written: Vec<_> = (0..size.cells()).filter(|&cell| numbers[cell] != givens[cell]).collect();
    let counted = solve::count(&units, &givens, budget)?;
    let complete = |cells: &[usize]| {
        let mut start = givens.clone();
        cells.iter().for_each(|&cell| start[cell] = numbers[cell]);
        let keeps_givens = cells.iter().all(|&cell| givens[cell] == 0);
        Ok(if keeps_givens { solve::count(&units, &start, budget)?.1 } else { None })
    };
    let answer = match judge_marks(&written, counted, |answer, &cell| answer[cell] == numbers[cell], complete)? {
        MarksVerdict::Consistent(answer) => answer,
        MarksVerdict::Mistake(index) => {
            let cell = written[index];
            let point = size.point(written[index]);
            let reason = format!("No solution has a {} at {point}.", numbers[cell]);
            return Ok(Hint::mistake(vec![point], reason, as_progress(&numbers, cell, givens[cell])));
        }
    };
    let Some(first_blank) = numbers.iter().position(|&number| number == 0) else {
        return Ok(Hint::solved(Solution { grid: rows_of(&numbers, units.side) }));
    };
    let (cell, technique) = next_step(&units, &numbers, budget)?.unwrap_or((first_blank, &Technique::SEARCH));
    let action = format!("Write {} at {}.", answer[cell], size.point(cell));
    Ok(Hint::step(vec![size.point(cell)], &action, technique, as_progress(&numbers, cell, answer[cell])))
}

/// The first cell that techniques fill, and the hardest of those that led to it.
fn next_step(units: &Units, numbers: &[usize], budget: &mut Budget) -> Result<Option<(usize, &'static Technique)>> {
    let Ok(mut state) = SolverState::new(units, numbers) else { return Ok(None) };
    let mut steps = Vec::new();
    deduce::deduce(&mut state, Difficulty::Expert, units.all, budget, |step| steps.push(step))?;
    let Some(last) = steps.iter().position(|step| step.filled.is_some()) else { return Ok(None) };
    Ok(steps[last]
        .filled
        .zip(steps[..=last].iter().map(|step| step.technique).max_by_key(|technique| technique.difficulty)))
}
