//! Matches the paths that a player drew, in any order and direction, to the pairs that they belong to.

use super::board::{Board, CellContent, Solution};
use crate::level::Point;

/// A path for each pair in the order of `endpoints`, starting at one of its dots, and empty if none was drawn. After
/// them come the others: second pieces of a pair, and then paths that start and end at no dot.
///
/// Every point must be on the board.
pub fn arrange(board: &Board, contents: &[CellContent], drawn: &Solution) -> Solution {
    let content = |point: Point| contents[board.size().cell(point)];
    let pair_at = |point: Point| if let CellContent::End(flow) = content(point) { Some(flow) } else { None };
    let mut pieces = vec![Vec::new(); board.endpoints.len()];
    let mut strays = Vec::new();
    for (index, path) in drawn.paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        let mut path = path.clone();
        let first = pair_at(path[0]);
        let last = pair_at(path[path.len() - 1]);
        // A path between dots of two pairs is taken for the pair in whose place it stands, if that is one of them.
        let is_backwards = first != last && (first.is_none() || last == Some(index));
        if is_backwards {
            path.reverse();
        }
        match pair_at(path[0]) {
            Some(flow) => pieces[flow].push(path),
            None => strays.push(path),
        }
    }
    let mut paths = Vec::new();
    let mut seconds = Vec::new();
    for mut pieces in pieces {
        // A dot that was only touched says nothing beside a real path.
        if pieces.iter().any(|piece: &Vec<Point>| piece.len() > 1) {
            pieces.retain(|piece| piece.len() > 1);
        } else {
            pieces.truncate(1);
        }
        // A piece that only retraces the start of another adds nothing.
        if let [one, other] = &pieces[..]
            && (one.starts_with(other) || other.starts_with(one))
        {
            pieces.remove(usize::from(one.len() >= other.len()));
        }
        if let [one, other] = &pieces[..]
            && let Some(whole) = joined(one, other, |point| content(point) == CellContent::Bridge)
        {
            pieces = vec![whole];
        }
        let mut pieces = pieces.into_iter();
        paths.push(pieces.next().unwrap_or_default());
        seconds.extend(pieces);
    }
    Solution { paths: [paths, seconds, strays].concat() }
}

/// The path that two pieces from the two dots of a pair make, if they meet end to end or overlap.
fn joined(one: &[Point], other: &[Point], is_bridge: impl Fn(Point) -> bool) -> Option<Vec<Point>> {
    let tip = other[other.len() - 1];
    let meeting = one.iter().rposition(|&point| point == tip).filter(|_| one[0] != other[0])?;
    let back: Vec<_> = other.iter().rev().copied().collect();
    // Pieces that enter a bridge by different lanes pass each other.
    let is_turn = meeting > 0 && one[meeting - 1].0 != back[1].0 && one[meeting - 1].1 != back[1].1;
    let do_meet = back.starts_with(&one[meeting..]) && !(is_bridge(tip) && is_turn);
    do_meet.then(|| [&one[..meeting], &back].concat())
}
