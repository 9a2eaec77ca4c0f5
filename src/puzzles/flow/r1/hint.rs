//! The first mistake in a player's paths, or the next cell of one of them.

use super::grade::Grader;
use super::solve;
use crate::family::{Hint, MarksVerdict, Solutions, Technique, judge_marks};
use crate::level::{Difficulty, Point, Result, Side};
use crate::puzzles::flow::board::{Board, Solution};
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::rules;
use crate::wfc::Budget;

/// The link by which a flow's path reaches its cell number `index`.
struct Stroke {
    flow: usize,
    index: usize,
    link: (usize, Side),
}

pub fn hint(board: &Board, mut progress: Solution, budget: &mut Budget) -> Result<Hint<Solution>> {
    let network = solve::network(board)?;
    rules::check_shape(board, &progress, "progress")?;
    progress.paths.resize(board.endpoints.len(), Vec::new());
    for (path, dots) in progress.paths.iter_mut().zip(&board.endpoints) {
        if path.first().is_some_and(|first| !dots.contains(first))
            && path.last().is_some_and(|last| dots.contains(last))
        {
            path.reverse();
        }
    }
    let strokes = match strokes(&network, board, &progress) {
        Ok(strokes) => strokes,
        Err((flow, index, problem)) => return Ok(take_back(progress, flow, index, problem)),
    };
    let counted = solve::count(&network, budget)?;
    let is_unique = counted.0 == Solutions::Unique;
    let links = |strokes: &[Stroke]| strokes.iter().map(|stroke| stroke.link).collect::<Vec<_>>();
    let has =
        |layout: &Layout, stroke: &Stroke| layout.links[network.nodes[stroke.link.0].cell] & stroke.link.1.bit() != 0;
    match judge_marks(&strokes, counted, has, |strokes| solve::complete(&network, &links(strokes), budget))? {
        MarksVerdict::Mistake(at) => {
            Ok(take_back(progress, strokes[at].flow, strokes[at].index, "No solution takes this path to"))
        }
        MarksVerdict::Consistent(layout) => {
            let mut grader = Grader::new(&network, is_unique && network.keeps_apart(&layout));
            grader.state.assume_links(&links(&strokes));
            next_step(board, &layout, grader, progress, budget)
        }
    }
}

/// The links that the paths draw, or the flow and index at which one stops being a path, and why.
fn strokes(network: &Network, board: &Board, progress: &Solution) -> Result<Vec<Stroke>, (usize, usize, &'static str)> {
    let size = network.size;
    let mut strokes = Vec::new();
    let mut is_used = vec![false; network.nodes.len()];
    for (flow, path) in progress.paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        if !board.endpoints[flow].contains(&path[0]) {
            return Err((flow, 0, "A path must start at one of its own dots, and not at"));
        }
        let mut node = size.cell(path[0]);
        is_used[node] = true;
        for (index, &point) in path.iter().enumerate().skip(1) {
            let place = &network.nodes[node];
            let side = size.side_towards(place.cell, size.cell(point)).filter(|side| place.exits & side.bit() != 0);
            let side = side.ok_or((flow, index, "A path cannot step from the cell before to"))?;
            strokes.push(Stroke { flow, index, link: (node, side) });
            node = place.next(side);
            if std::mem::replace(&mut is_used[node], true) {
                return Err((flow, index, "A path already runs through"));
            }
        }
    }
    Ok(strokes)
}

fn take_back(mut progress: Solution, flow: usize, index: usize, problem: &str) -> Hint<Solution> {
    let point = progress.paths[flow][index];
    progress.paths[flow].truncate(index);
    Hint::mistake(vec![point], format!("{problem} {point}."), progress)
}

/// Deduces until some path can be drawn one cell further.
fn next_step(
    board: &Board,
    layout: &Layout,
    mut grader: Grader<'_>,
    mut progress: Solution,
    budget: &mut Budget,
) -> Result<Hint<Solution>> {
    let size = layout.size;
    let network = grader.state.network;
    let mut moves: Vec<(usize, [Point; 2], usize, Side)> = Vec::new();
    for (flow, (path, dots)) in progress.paths.iter().zip(&board.endpoints).enumerate() {
        let done = path.len().max(1);
        for &dot in if path.len() < 2 { &dots[..] } else { &path[..1] } {
            let cells: Vec<_> = layout.path_from(size.cell(dot)).skip(done - 1).take(2).collect();
            if let [from, to] = cells[..]
                && let Some(side) = size.side_towards(from, to)
            {
                moves.push((flow, [size.point(from), size.point(to)], network.node_at(from, side), side));
            }
        }
    }
    let Some(&fallback) = moves.first() else { return Ok(Hint::solved(progress)) };
    let ((flow, [from, to], ..), technique) = loop {
        if let Some(&found) = moves.iter().find(|&&(_, _, node, side)| grader.state.marks[node].drawn & side.bit() != 0)
        {
            let hardest =
                grader.state.steps.iter().map(|step| step.technique).max_by_key(|technique| technique.difficulty);
            break (found, hardest.unwrap_or(&Technique::SEARCH));
        }
        if !grader.advance(Difficulty::Expert, 1, budget)? {
            break (fallback, &Technique::SEARCH);
        }
    };
    let path = &mut progress.paths[flow];
    if path.len() < 2 {
        *path = vec![from];
    }
    path.push(to);
    Ok(Hint::step(vec![from, to], &format!("Draw from {from} to {to}."), technique, progress))
}
