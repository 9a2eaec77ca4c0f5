//! Counts a board's solutions by search, looking ahead from every open cell before each guess.

use super::cells::Cells;
use super::laws::Colour;
use super::pencil::Pencil;
use super::rules;
use super::sheet::Sheet;
use crate::family::Solutions;
use crate::level::Result;
use crate::wfc::{Budget, Stop};

/// Looks ahead spent on a second solution. It is no time, so a board always gets one answer.
const COUNTING_LOOKS: usize = 150_000;

enum Outlook {
    Hopeless,
    Solved,
    /// The cell whose two colours settle the most, and the colour that settles less.
    Guess(usize, Colour),
}

/// The number of solutions, and the walls of one.
pub fn count<const WORDS: usize>(
    sheet: &Sheet<'_, WORDS>,
    budget: &mut Budget,
) -> Result<(Solutions, Option<Cells<WORDS>>)> {
    let mut pending: Vec<_> = Pencil::new(sheet).into_iter().collect();
    let (mut found, mut looks, board) = (None, 0, sheet.to_board());
    while let Some(mut pencil) = pending.pop() {
        if found.is_some() && looks > COUNTING_LOOKS {
            return Ok((Solutions::AtLeastOne, found));
        }
        match look_everywhere(&mut pencil, &mut looks, budget)? {
            Outlook::Solved if rules::check(sheet.laws, &board, &sheet.rows(pencil.colours()))?.is_empty() => {
                if found.is_some() {
                    return Ok((Solutions::Multiple, found));
                }
                (found, looks) = (Some(pencil.colours()[Colour::Wall as usize]), 0);
            }
            Outlook::Solved | Outlook::Hopeless => {}
            Outlook::Guess(bit, likelier) => {
                for colour in [likelier.other(), likelier] {
                    let mut guessed = pencil.clone();
                    pending.extend(guessed.assume(colour, Cells::only(bit)).map(|()| guessed));
                }
            }
        }
    }
    Ok((if found.is_some() { Solutions::Unique } else { Solutions::None }, found))
}

/// Marks every cell that has one colour fail, and every cell on which a cell's two colours agree.
fn look_everywhere<const WORDS: usize>(
    pencil: &mut Pencil<'_, WORDS>,
    looks: &mut usize,
    budget: &mut Budget,
) -> Result<Outlook, Stop> {
    let mut trials = [pencil.clone(), pencil.clone()];
    if pencil.follow(true).is_err() {
        return Ok(Outlook::Hopeless);
    }
    loop {
        let (open, mut best) = (pencil.open(), (0, Outlook::Solved));
        for bit in open.bits() {
            if !pencil.open().has(bit) {
                continue;
            }
            *looks += 2;
            budget.work(400 * WORDS)?;
            let gains = Colour::BOTH.map(|colour| {
                let trial = &mut trials[colour as usize];
                trial.copy(pencil);
                trial
                    .assume(colour, Cells::only(bit))
                    .and_then(|()| trial.follow(true))
                    .map(|()| (trial.known() - pencil.known()).count())
            });
            match gains {
                [Err(_), Err(_)] => return Ok(Outlook::Hopeless),
                [Ok(_), Err(_)] => pencil.copy(&trials[0]),
                [Err(_), Ok(_)] => pencil.copy(&trials[1]),
                [Ok(as_wall), Ok(as_island)] => {
                    let agreed =
                        |colour: Colour| trials[0].colours()[colour as usize] & trials[1].colours()[colour as usize];
                    if Colour::BOTH
                        .into_iter()
                        .try_for_each(|colour| pencil.assume(colour, agreed(colour)))
                        .and_then(|()| pencil.follow(true))
                        .is_err()
                    {
                        return Ok(Outlook::Hopeless);
                    }
                    let worth = (as_wall + 1) * (as_island + 1);
                    if worth > best.0 {
                        best = (
                            worth,
                            Outlook::Guess(bit, if as_wall < as_island { Colour::Wall } else { Colour::Island }),
                        );
                    }
                }
            }
        }
        if pencil.open() == open {
            return Ok(best.1);
        }
    }
}
