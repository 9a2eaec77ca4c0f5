//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::cells::Cells;
use super::laws::Colour;
use super::pencil::Pencil;
use super::sheet::Sheet;
use super::techniques::look_aheads;
use crate::family::{Grade, Technique};
use crate::level::Difficulty;
use crate::wfc::{Budget, Stop};

/// How far to go.
#[derive(Clone, Copy)]
pub struct Aim<const WORDS: usize> {
    pub ceiling: Difficulty,
    /// Stop once these cells are known.
    pub goal: Cells<WORDS>,
    /// The walls of a solution, if one is known. Its own colour never fails, so it is not tried.
    pub walls: Option<Cells<WORDS>>,
    /// Skips the easier look-ahead: quicker, when only the result matters and not the steps.
    pub is_hasty: bool,
}

/// Says whether the aim's techniques reach its goal. None of them guesses, so finishing the board
/// proves that it has one solution.
pub fn deduce<const WORDS: usize>(
    pencil: &mut Pencil<'_, WORDS>,
    aim: Aim<WORDS>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut trial = Pencil::clone(pencil);
    trial.steps = None;
    // Each look-ahead goes on round the board from where it last found something.
    let rungs = look_aheads(pencil.sheet.laws);
    let mut resume_at = rungs.map(|_| 0);
    'progress: while pencil.follow(aim.ceiling > Difficulty::Easy).is_ok() {
        budget.work(2000)?;
        if !pencil.open().meets(aim.goal) {
            return Ok(true);
        }
        let frontier = pencil.sheet.ground.grown(pencil.known()) & pencil.open();
        let allows = |technique: &Technique| {
            if aim.is_hasty { technique.difficulty == aim.ceiling } else { technique.difficulty <= aim.ceiling }
        };
        for (&(technique, rounds), resume_at) in rungs.iter().zip(&mut resume_at).filter(|(rung, _)| allows(rung.0)) {
            let start = *resume_at;
            for bit in frontier.bits().filter(|&bit| bit >= start).chain(frontier.bits().take_while(|&bit| bit < start))
            {
                for colour in Colour::BOTH
                    .into_iter()
                    .filter(|&colour| aim.walls.is_none_or(|walls| walls.has(bit) != (colour == Colour::Wall)))
                {
                    budget.work(100 * WORDS)?;
                    trial.copy(pencil);
                    if trial.assume(colour, Cells::only(bit)).and_then(|()| trial.follow_for(rounds)).is_err() {
                        *resume_at = bit;
                        pencil.mark(colour.other(), Cells::only(bit), technique).expect("the cell was open");
                        continue 'progress;
                    }
                }
            }
        }
        break;
    }
    Ok(false)
}

/// Solves a sheet from the start with techniques up to `ceiling`, given the walls of its solution.
pub fn grade<const WORDS: usize>(
    sheet: &Sheet<'_, WORDS>,
    walls: Cells<WORDS>,
    ceiling: Difficulty,
    budget: &mut Budget,
) -> Result<Grade, Stop> {
    let mut pencil = Pencil::new(sheet).expect("the sheet has a solution");
    pencil.steps = Some(Vec::new());
    let is_finished =
        deduce(&mut pencil, Aim { ceiling, goal: sheet.ground.all, walls: Some(walls), is_hasty: false }, budget)?;
    Ok(Grade::of(pencil.steps.iter().flatten().map(|step| step.technique), is_finished))
}
