//! The first wrong cell in a player's rows, or the next cells to colour.

use super::cells::Cells;
use super::grade::{Aim, deduce};
use super::laws::Colour;
use super::pencil::{Pencil, Step};
use super::sheet::Sheet;
use super::{Solution, solve};
use crate::family::{Hint, MarksVerdict, Technique, judge_marks};
use crate::level::{Difficulty, Result};
use crate::wfc::Budget;

/// `progress` is each cell's symbol.
pub fn hint<const WORDS: usize>(
    sheet: &Sheet<'_, WORDS>,
    progress: &[u8],
    budget: &mut Budget,
) -> Result<Hint<Solution>> {
    let ground = sheet.ground;
    let marked = Colour::BOTH.map(|colour| ground.cells_where(|cell| progress[cell] == colour.symbol()) & ground.all);
    let colour_of = |bit| if marked[0].has(bit) { Colour::Wall } else { Colour::Island };
    let marks: Vec<_> = (marked[0] | marked[1]).bits().collect();
    let with = |marks: &[usize]| {
        let mut sheet = sheet.clone();
        marks.iter().for_each(|&bit| sheet.givens[colour_of(bit) as usize] |= Cells::only(bit));
        sheet
    };
    let counted = solve::count(sheet, budget)?;
    let has = |walls: &Cells<WORDS>, &bit: &usize| walls.has(bit) == marked[0].has(bit);
    let walls = match judge_marks(&marks, counted, has, |marks| Ok(solve::count(&with(marks), budget)?.1))? {
        MarksVerdict::Consistent(walls) => walls,
        MarksVerdict::Mistake(index) => {
            let (bit, point) = (marks[index], ground.point(marks[index]));
            let reason = format!("No solution has {} at {point}.", colour_of(bit).name());
            return Ok(Hint::mistake(vec![point], reason, sheet.rows(marked.map(|cells| cells - Cells::only(bit)))));
        }
    };
    let so_far = with(&marks);
    let mut pencil = Pencil::new(&so_far).expect("the marks are part of a solution");
    let (mut colours, Some(first_open)) = (pencil.colours(), pencil.open().first()) else {
        return Ok(Hint::solved(sheet.rows(pencil.colours())));
    };
    pencil.steps = Some(Vec::new());
    deduce(
        &mut pencil,
        Aim { ceiling: Difficulty::Expert, goal: ground.all, walls: Some(walls), is_hasty: false },
        budget,
    )?;
    let looked_up = Step {
        technique: &Technique::SEARCH,
        colour: Colour::BOTH[usize::from(!walls.has(first_open))],
        cells: Cells::only(first_open),
    };
    let Step { technique, colour, cells } = pencil.steps.iter().flatten().next().copied().unwrap_or(looked_up);
    let bit = cells.first().unwrap_or(first_open);
    colours[colour as usize] |= Cells::only(bit);
    let action = format!("Make {} {}.", ground.point(bit), colour.name());
    Ok(Hint::step(vec![ground.point(bit)], &action, technique, sheet.rows(colours)))
}
