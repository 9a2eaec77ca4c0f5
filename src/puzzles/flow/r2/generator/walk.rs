//! A random walk among fills, which leans towards a look.

use super::fill::Fill;
use super::fraction;
use super::look::Look;
use crate::wfc::{Budget, Random, Stop};

/// One proposed move in so many splits a flow.
const SPLIT_ODDS: usize = 16;
/// The touches that one move may add.
const MAX_NEW_TOUCHES: i32 = 2;

/// Proposes a move at `dot`, and makes it by Metropolis's rule.
#[inline]
fn step(fill: &mut Fill<'_>, look: &Look, dot: u16, strictness: f64, cost: &mut f64, random: &mut Random) -> bool {
    let handover = match random.index(SPLIT_ODDS) {
        0 => Some(fill.draw_split(usize::from(fill.owner(dot)), random)),
        _ => fill.draw_handover(dot, random),
    };
    let Some(handover) = handover else { return false };
    fill.try_move(handover, fill.pipes.tally.touches + MAX_NEW_TOUCHES, |tally| {
        let new_cost = look.cost(tally, strictness);
        // Nearly an exponential draw, with no logarithm to differ between platforms.
        let is_taken =
            new_cost <= *cost || new_cost - *cost < 0.7 * (f64::from(random.word().leading_zeros()) + fraction(random));
        if is_taken {
            *cost = new_cost;
        }
        is_taken
    })
}

fn draw_dot(path: &[u16], random: &mut Random) -> u16 {
    path[random.index(2) * (path.len() - 1)]
}

/// Walks the whole board, ever more strictly. Says whether it ended at a fill that the look admits.
pub fn anneal(
    fill: &mut Fill<'_>,
    look: &Look,
    steps: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    const STAGES: [f64; 8] = [0.6, 0.75, 0.9, 1.1, 1.4, 1.8, 2.4, 3.0];
    for (stage, strictness) in STAGES.into_iter().enumerate() {
        let mut cost = look.cost(&fill.pipes.tally, strictness);
        for _ in 0..steps / STAGES.len() {
            if stage >= STAGES.len() / 2 && look.admits(&fill.pipes.tally) {
                return Ok(true);
            }
            let dot = draw_dot(&fill.paths[random.index(fill.paths.len())], random);
            step(fill, look, dot, strictness, &mut cost, random);
            budget.work(32)?;
        }
    }
    Ok(false)
}

/// Moves the dots of the flows through `nodes`, until at least `moves` are made and the look admits the fill again.
/// Says whether that came about.
pub fn stir(
    fill: &mut Fill<'_>,
    look: &Look,
    nodes: &[u16],
    moves: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    const STRICTNESS: f64 = 1.2;
    let mut cost = look.cost(&fill.pipes.tally, STRICTNESS);
    let mut made = 0;
    for _ in 0..100 * (moves + 2) {
        let dot = draw_dot(fill.path_of(nodes[random.index(nodes.len())]), random);
        made += usize::from(step(fill, look, dot, STRICTNESS, &mut cost, random));
        if made >= moves && look.admits(&fill.pipes.tally) {
            return Ok(true);
        }
        budget.work(32)?;
    }
    Ok(false)
}
