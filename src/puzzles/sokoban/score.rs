//! Scores a level by how unlikely a careless player is to solve it.
//!
//! The player pushes at random, but prefers a push that brings the boxes nearer to the targets, never makes one that
//! plainly loses (a box in a corner, or frozen against others), and now and then gives up. The score is minus the
//! base-2 logarithm of the chance of solving: roughly, the number of even choices that must all go right. So it rises
//! with pushes away from the targets, with pushes that lose the level unseen, and with length.

use crate::level::Side;
use crate::puzzles::playfield::positions::PositionSet;
use crate::puzzles::playfield::pushes::{Play, PushDistances};
use crate::puzzles::playfield::rules::{Position, Room};
use crate::wfc::{Budget, Stop};

/// How many times as likely a push is if it brings the boxes nearer.
const PREFERENCE: f64 = 3.0;
/// The chance of going on after each push.
const PATIENCE: f64 = 0.98;
/// The positions nearest to a solution that the player may visit. A push beyond them is not made.
const MAX_POSITIONS: usize = 12_000;
const SWEEPS: usize = 60;

/// For each position, where each push leads and how likely it is, up to a factor.
type Pushes = Vec<Vec<(usize, f64)>>;

/// `moves` solve the level. The result depends on which way up the room is only if it has over [`MAX_POSITIONS`],
/// and in the last digit.
pub fn score(room: &Room, start: &Position, moves: &[Side], budget: &mut Budget) -> Result<f64, Stop> {
    let mut positions = PositionSet::new(room, start.boxes.len());
    let mut path = room.replay(start.clone(), moves);
    path.dedup_by(|later, earlier| later.boxes == earlier.boxes);
    for position in &path {
        let key = positions.key(position);
        if positions.find(key).is_none() {
            positions.add(key, position);
        }
    }
    let pushes = explore(room, &mut positions, budget)?;
    let solved = (0..positions.len()).filter(|&number| room.is_solved(&positions.get(number)));
    let chance = chances(&pushes, solved.collect(), budget)?[0];
    Ok((bits_of(chance) * 10.0).round() / 10.0)
}

fn explore(room: &Room, positions: &mut PositionSet<'_>, budget: &mut Budget) -> Result<Pushes, Stop> {
    let distances = PushDistances::new(room, budget)?;
    let mut pushes = Pushes::new();
    while pushes.len() < positions.len() {
        let boxes = positions.get(pushes.len()).boxes;
        let before = distances.lower_bound(&boxes);
        let mut choices = Vec::new();
        // The game is over once it is solved.
        if before != Some(0) {
            positions.each_after(pushes.len(), Play::Forwards, |positions, position, step| {
                let moved = room.size.beside(step.from, step.side);
                let Some(after) = distances.fewest_pushes(room, &position.boxes, moved) else { return };
                let key = positions.key(position);
                let next = positions
                    .find(key)
                    .or_else(|| (positions.len() < MAX_POSITIONS).then(|| positions.add(key, position)));
                choices.extend(next.map(|next| (next, if Some(after) < before { PREFERENCE } else { 1.0 })));
            });
        }
        budget.work((choices.len() + 1) * (room.size.cells() + boxes.len() * boxes.len()))?;
        pushes.push(choices);
    }
    Ok(pushes)
}

/// The chance of solving from each position.
fn chances(pushes: &Pushes, solved: Vec<usize>, budget: &mut Budget) -> Result<Vec<f64>, Stop> {
    let mut comes_from = vec![Vec::new(); pushes.len()];
    for (position, choices) in pushes.iter().enumerate() {
        choices.iter().for_each(|&(next, _)| comes_from[next].push(position));
    }
    let mut chances = vec![0.0; pushes.len()];
    let mut is_listed = vec![false; pushes.len()];
    for &position in &solved {
        chances[position] = 1.0;
        is_listed[position] = true;
    }
    // Positions that can be solved, nearest to solved first, so that one sweep carries a chance the whole way.
    let solved_count = solved.len();
    let mut order = solved;
    let mut done = 0;
    while let Some(&position) = order.get(done) {
        order.extend(comes_from[position].iter().filter(|&&before| !std::mem::replace(&mut is_listed[before], true)));
        done += 1;
    }
    for _ in 0..SWEEPS {
        for &position in &order[solved_count..] {
            let choices = &pushes[position];
            let total: f64 = choices.iter().map(|&(_, weight)| weight).sum();
            let solving: f64 = choices.iter().map(|&(next, weight)| weight * chances[next]).sum();
            chances[position] = PATIENCE * solving / total;
        }
        budget.work(4 * order.len())?;
    }
    Ok(chances)
}

/// Minus the base-2 logarithm, by multiplication alone. The library's logarithm may differ between platforms.
fn bits_of(chance: f64) -> f64 {
    let mut value = chance.max(f64::MIN_POSITIVE);
    let mut bits = 0.0;
    let mut unit = 1.0;
    for _ in 0..12 {
        while value <= 0.5 {
            value *= 2.0;
            bits += unit;
        }
        value *= value;
        unit /= 2.0;
    }
    bits
}
