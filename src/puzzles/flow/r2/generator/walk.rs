//! A random walk among fills, which leans towards a look.

use super::fill::Fill;
use super::fraction;
use super::look::Look;
use super::look_counts::LookCounts;
use crate::wfc::{Budget, Random, Stop};

/// One proposed move in so many splits a flow.
const SPLIT_ODDS: usize = 16;
/// The touches that one move may add.
const MAX_NEW_TOUCHES: i32 = 2;

/// Proposes a move at `dot`, and makes it by Metropolis's rule. Gives a node of the piece that moved.
#[inline]
fn step(
    fill: &mut Fill<'_>,
    look: &Look,
    dot: u16,
    strictness: f64,
    cost: &mut f64,
    random: &mut Random,
) -> Option<u16> {
    let handover = match random.index(SPLIT_ODDS) {
        0 => Some(fill.draw_split(usize::from(fill.owner(dot)), random)),
        _ => fill.draw_handover(dot, random),
    }?;
    let max_touches = fill.pipes.counts.touches + MAX_NEW_TOUCHES;
    fill.try_move(handover, max_touches, |counts| takes(cost, look.cost(counts, strictness), random))
        .then_some(handover.start)
}

fn draw_dot(path: &[u16], random: &mut Random) -> u16 {
    path[random.index(2) * (path.len() - 1)]
}

/// The node itself, most times, if it is a dot. Otherwise either dot of its flow.
fn dot_for(fill: &Fill<'_>, node: u16, random: &mut Random) -> u16 {
    if fill.pipes.is_dot(node) && random.index(8) > 0 { node } else { draw_dot(fill.path_of(node), random) }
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
        let mut cost = look.cost(&fill.pipes.counts, strictness);
        for _ in 0..steps / STAGES.len() {
            if stage >= STAGES.len() / 2 && look.admits(&fill.pipes.counts) {
                return Ok(true);
            }
            let dot = draw_dot(&fill.paths[random.index(fill.paths.len())], random);
            step(fill, look, dot, strictness, &mut cost, random);
            budget.work(32)?;
        }
    }
    Ok(false)
}

/// Walks the flows through `nodes` and their neighbours, by way of fills that the look does not admit. Says whether it
/// came back to one that it does.
pub fn shake(fill: &mut Fill<'_>, look: &Look, nodes: &[u16], random: &mut Random) -> bool {
    const STEPS_PER_STAGE: usize = 100;
    let mut dots = Vec::new();
    for (stage, strictness) in [0.6, 1.0, 1.5, 2.0, 3.0, 3.0].into_iter().enumerate() {
        let mut cost = look.cost(&fill.pipes.counts, strictness);
        for _ in 0..STEPS_PER_STAGE {
            if stage > 0 && look.admits(&fill.pipes.counts) {
                return true;
            }
            // Faults arise at the dots that have moved, so half the steps go back to those.
            let pool = if dots.is_empty() || random.index(2) == 0 { nodes } else { &dots };
            let dot = dot_for(fill, pool[random.index(pool.len())], random);
            dots.extend(step(fill, look, dot, strictness, &mut cost, random));
        }
    }
    false
}

/// Makes up to `moves` moves at the dots of the flows through `nodes`, each to a fill that the look admits. Says whether
/// it made any.
pub fn stir(fill: &mut Fill<'_>, look: &Look, nodes: &[u16], moves: usize, random: &mut Random) -> bool {
    const TRIES_PER_MOVE: usize = 48;
    let mut cost = look.cost(&fill.pipes.counts, 1.0);
    let mut made = 0;
    for _ in 0..TRIES_PER_MOVE * moves {
        let node = nodes[random.index(nodes.len())];
        let dot = dot_for(fill, node, random);
        let Some(handover) = fill.draw_handover(dot, random) else { continue };
        let is_wanted = |counts: &LookCounts| look.admits(counts) && takes(&mut cost, look.cost(counts, 1.0), random);
        made += usize::from(fill.try_move(handover, look.most_walls() as i32, is_wanted));
        if made == moves {
            break;
        }
    }
    made > 0
}

/// Metropolis's rule, with a draw that is nearly exponential but needs no logarithm.
#[inline]
fn takes(cost: &mut f64, new_cost: f64, random: &mut Random) -> bool {
    let mut allowance = || 0.7 * (f64::from(random.word().leading_zeros()) + fraction(random));
    let is_taken = new_cost <= *cost || new_cost - *cost < allowance();
    if is_taken {
        *cost = new_cost;
    }
    is_taken
}
