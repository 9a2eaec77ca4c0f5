//! The first mistake in a player's paths, or the next cell of one of them.

use super::grade::Grader;
use super::solve;
use crate::family::{Hint, MarksVerdict, Solutions, Technique, judge_marks};
use crate::level::{Difficulty, Point, Result, Side};
use crate::puzzles::flow::board::{Board, CellContent, Solution};
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::{pieces, rules, solver};
use crate::wfc::Budget;

/// The link by which a path reaches its cell number `index`.
struct Stroke {
    path: usize,
    index: usize,
    link: (usize, Side),
}

/// The cell of a path from which it must be taken back, and why.
struct Fault {
    path: usize,
    index: usize,
    problem: &'static str,
}

const OCCUPIED: &str = "A path already runs through";

pub fn hint(board: &Board, progress: Solution, budget: &mut Budget) -> Result<Hint<Solution>> {
    let network = solve::network(board)?;
    let contents = board.contents()?;
    rules::check_shape(board, &progress, "progress")?;
    let progress = pieces::arrange(board, &contents, &progress);
    let mut hint = hint_for(board, &network, &contents, progress, budget)?;
    // A step may have joined two pieces, and a mistake emptied one.
    hint.progress = pieces::arrange(board, &contents, &hint.progress);
    Ok(hint)
}

/// `progress` has been arranged.
fn hint_for(
    board: &Board,
    network: &Network,
    contents: &[CellContent],
    progress: Solution,
    budget: &mut Budget,
) -> Result<Hint<Solution>> {
    let (strokes, collision) = match strokes(network, contents, &progress) {
        Ok(traced) => traced,
        Err(fault) => return Ok(take_back(progress, fault)),
    };
    let counted = solve::count(network, budget)?;
    let is_unique = counted.0 == Solutions::Unique;
    let links = |strokes: &[Stroke]| strokes.iter().map(|stroke| stroke.link).collect::<Vec<_>>();
    let has =
        |layout: &Layout, stroke: &Stroke| layout.links[network.nodes[stroke.link.0].cell] & stroke.link.1.bit() != 0;
    match judge_marks(&strokes, counted, has, |strokes| Ok(solver::complete(network, &links(strokes), budget)?))? {
        MarksVerdict::Mistake(at) => {
            let Stroke { path, index, .. } = strokes[at];
            Ok(take_back(progress, Fault { path, index, problem: "No solution takes this path to" }))
        }
        MarksVerdict::Consistent(layout) => {
            if let Some(fault) = collision {
                return Ok(take_back(progress, fault));
            }
            let mut grader = Grader::new(network, is_unique && network.keeps_apart(&layout));
            grader.state.assume_links(&links(&strokes));
            next_step(board, &layout, grader, progress, budget)
        }
    }
}

/// The links that the paths draw, or where one stops being a path. The first place where two paths collide comes
/// with the links, since only the solutions can say which of the two is wrong.
fn strokes(
    network: &Network,
    contents: &[CellContent],
    progress: &Solution,
) -> Result<(Vec<Stroke>, Option<Fault>), Fault> {
    let size = network.size;
    let mut strokes = Vec::new();
    let mut collision = None;
    let mut owners = vec![None; network.nodes.len()];
    for (path, points) in progress.paths.iter().enumerate().filter(|(_, points)| !points.is_empty()) {
        let fault = |index, problem| Fault { path, index, problem };
        let mut node = size.cell(points[0]);
        if !matches!(contents[node], CellContent::End(_)) {
            return Err(fault(0, "A path must start at one of its own dots, and not at"));
        }
        for (index, &point) in points.iter().enumerate() {
            if index > 0 {
                let place = &network.nodes[node];
                let side = size.side_towards(place.cell, size.cell(point)).filter(|side| place.exits & side.bit() != 0);
                let side = side.ok_or_else(|| fault(index, "A path cannot step from the cell before to"))?;
                strokes.push(Stroke { path, index, link: (node, side) });
                node = place.next(side);
            }
            match owners[node].replace(path) {
                Some(owner) if owner == path => return Err(fault(index, OCCUPIED)),
                Some(_) if collision.is_none() => collision = Some(fault(index, OCCUPIED)),
                _ => {}
            }
        }
    }
    Ok((strokes, collision))
}

fn take_back(mut progress: Solution, Fault { path, index, problem }: Fault) -> Hint<Solution> {
    let point = progress.paths[path][index];
    progress.paths[path].truncate(index);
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
    for (flow, path) in progress.paths.iter().enumerate() {
        let done = path.len().max(1);
        // Only a pair's first piece can be this short.
        for &dot in if path.len() < 2 { &board.endpoints[flow][..] } else { &path[..1] } {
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
