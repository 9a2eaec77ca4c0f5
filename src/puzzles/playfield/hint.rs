//! The move that lost the level, or the next ones on a shortest way from here.

use super::board::Solution;
use super::rules::{Position, Room};
use super::solve::solve;
use crate::family::{Hint, Technique, no_hint};
use crate::level::{Difficulty, Result, Side};
use crate::wfc::Budget;

const SHORTEST_WAY: Technique = Technique::new("shortest_way", Difficulty::Easy, "No way from here is shorter.");

pub fn hint(room: &Room, start: Position, moves: &[Side], budget: &mut Budget) -> Result<Hint<Solution>> {
    let mut positions = room.replay(start, moves);
    let made = positions.len() - 1;
    let mistake = |kept: usize, blamed: usize, why: &str| {
        let reason = format!("Move {} {why}. Take it back.", kept + 1);
        Hint::mistake(vec![room.size.point(positions[blamed].player)], reason, Solution::of(room, &positions[..=kept]))
    };
    let Some(route) = solve(room, &positions[made], budget)? else {
        // A lost level stays lost, so the first lost position can be found by halves.
        let mut doubt = 0..made;
        while !doubt.is_empty() {
            let middle = doubt.start.midpoint(doubt.end);
            if solve(room, &positions[middle], budget)?.is_some() {
                doubt.start = middle + 1
            } else {
                doubt.end = middle
            }
        }
        let kept = doubt.start.checked_sub(1).ok_or_else(no_hint)?;
        return Ok(mistake(kept, kept + 1, "leaves the level with no solution"));
    };
    if made < moves.len() {
        return Ok(mistake(made, made, "is blocked"));
    }
    if route.moves.is_empty() {
        return Ok(Hint::solved(Solution::of(room, &positions)));
    }
    let ahead = room.replay(positions[made].clone(), &route.moves);
    let push = ahead.iter().position(|position| position.boxes != ahead[0].boxes);
    let taken = push.unwrap_or(1);
    let technique = if route.is_shortest { &SHORTEST_WAY } else { &Technique::SEARCH };
    let way = format!("{:?}", route.moves[taken - 1]).to_lowercase();
    let there = room.size.point(ahead[taken].player);
    let action = if push.is_some() { format!("Push the box at {there} {way}.") } else { format!("Step {way}.") };
    positions.extend_from_slice(&ahead[1..=taken]);
    Ok(Hint::step(vec![there], &action, technique, Solution::of(room, &positions)))
}
