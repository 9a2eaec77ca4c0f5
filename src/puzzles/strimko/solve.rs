//! Counts a board's solutions by search.

use super::pencil::Pencil;
use super::units::{Units, each};
use crate::family::Solutions;
use crate::wfc::{Budget, Stop};

/// Guesses spent looking for a second solution. It is no time, so a board always gets one answer.
const COUNTING_GUESSES: usize = 500_000;

pub fn count(units: &Units, givens: &[usize], budget: &mut Budget) -> Result<(Solutions, Option<Vec<usize>>), Stop> {
    let mut pending: Vec<_> = Pencil::new(units, givens).into_iter().collect();
    let (mut found, mut guesses_since) = (None, 0);
    while let Some(mut pencil) = pending.pop() {
        budget.work(300)?;
        guesses_since += usize::from(found.is_some());
        if guesses_since > COUNTING_GUESSES {
            return Ok((Solutions::AtLeastOne, found));
        }
        if pencil.fill_singles(units.all, drop).is_err() {
            continue;
        }
        let Some((cell, digit)) = guess(&pencil) else {
            if found.is_some() {
                return Ok((Solutions::Multiple, found));
            }
            found = Some(pencil.numbers());
            continue;
        };
        let mut without = pencil;
        without.rule_out(digit, 1 << cell);
        pending.push(without);
        pending.extend(pencil.fill(cell, digit).map(|()| pencil));
    }
    Ok((if found.is_some() { Solutions::Unique } else { Solutions::None }, found))
}

/// The likeliest guess that also rules out the most. `None` when the board is full.
fn guess(pencil: &Pencil<'_>) -> Option<(usize, usize)> {
    let either_or = pencil
        .either_or()
        .into_iter()
        .enumerate()
        .flat_map(|(digit, cells)| each(cells).map(move |cell| (cell, digit)));
    either_or.max_by_key(|&(cell, digit)| (pencil.places[digit] & pencil.units.peers[cell]).count_ones()).or_else(
        || {
            let cell = each(pencil.empty).min_by_key(|&cell| pencil.digits_of(cell).count_ones())?;
            Some((cell, pencil.digits_of(cell).trailing_zeros() as usize))
        },
    )
}
