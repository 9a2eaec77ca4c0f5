//! The first mistake in a player's paths, or the next forced stretch of one of them.

use std::sync::Arc;

use super::grader::{Forced, Key};
use super::solve;
use crate::family::{Hint, MarksVerdict, Memoized, Solutions, judge_marks};
use crate::level::{Error, Point, Result};
use crate::puzzles::flow::board::{Board, Solution};
use crate::puzzles::flow::graph::{Graph, Links};
use crate::puzzles::flow::{graph_proof, pieces, rules, text};
use crate::wfc::Budget;

/// The edge by which a path reaches its cell number `index`.
struct Stroke {
    path: usize,
    index: usize,
    edge: usize,
}

/// The cell of a path from which it must be taken back, and why.
struct Fault {
    path: usize,
    index: usize,
    problem: &'static str,
}

/// A board's solutions. They are kept, since counting is nearly all of a hint's work, and many ask about one board.
struct Counted {
    solutions: Solutions,
    links: Option<Links>,
}

impl Counted {
    fn of(board: &Board, graph: &Graph, budget: &mut Budget) -> Result<Arc<Self>> {
        Self::memoized(&serde_json::to_vec(board).map_err(Error::internal)?, || {
            let (solutions, links) = solve::count(board, graph, budget)?;
            Ok(Self { solutions, links })
        })
    }
}

impl Memoized for Counted {
    fn bytes(&self) -> usize {
        self.links.as_ref().map_or(0, Vec::len)
    }
}

const OCCUPIED: &str = "A path already runs through";

pub fn hint(board: &Board, progress: Solution, budget: &mut Budget) -> Result<Hint<Solution>> {
    let contents = board.contents()?;
    rules::check_shape(board, &progress, "progress")?;
    let progress = pieces::arrange(board, &contents, &progress);
    let mut hint = hint_for(board, &Graph::new(board, &contents), progress, budget)?;
    // A mistake may have emptied a piece, and a step added a second one.
    hint.progress = pieces::arrange(board, &contents, &hint.progress);
    Ok(hint)
}

/// `progress` has been arranged.
fn hint_for(board: &Board, graph: &Graph, progress: Solution, budget: &mut Budget) -> Result<Hint<Solution>> {
    let (strokes, collision) = match strokes(graph, &progress) {
        Ok(traced) => traced,
        Err(fault) => return Ok(take_back(graph, progress, fault)),
    };
    let counted = Counted::of(board, graph, budget)?;
    let is_unique = counted.solutions == Solutions::Unique;
    let has = |links: &Links, stroke: &Stroke| links[stroke.edge];
    let complete = |strokes: &[Stroke]| {
        let edges: Vec<_> = strokes.iter().map(|stroke| stroke.edge).collect();
        Ok(graph_proof::complete(graph, &edges, budget)?)
    };
    match (judge_marks(&strokes, (counted.solutions, counted.links.clone()), has, complete)?, collision) {
        (MarksVerdict::Mistake(at), _) => {
            let Stroke { path, index, .. } = strokes[at];
            Ok(take_back(graph, progress, Fault { path, index, problem: "No solution takes this path to" }))
        }
        (MarksVerdict::Consistent(_), Some(fault)) => Ok(take_back(graph, progress, fault)),
        (MarksVerdict::Consistent(solution), None) => {
            let mut drawn = vec![false; graph.edges.len()];
            strokes.iter().for_each(|stroke| drawn[stroke.edge] = true);
            let forced = Forced::after(graph, &solution, is_unique, &drawn, budget)?;
            Ok(next_stretch(graph, &drawn, &forced, progress))
        }
    }
}

/// The edges that the paths draw, or where one stops being a path. The first place where two paths collide comes
/// with the edges, since only the solutions can say which of the two is wrong.
fn strokes(graph: &Graph, progress: &Solution) -> Result<(Vec<Stroke>, Option<Fault>), Fault> {
    let mut strokes = Vec::new();
    let mut collision = None;
    let mut owners = vec![None; graph.nodes.len()];
    for (path, points) in progress.paths.iter().enumerate().filter(|(_, points)| !points.is_empty()) {
        let fault = |index, problem| Fault { path, index, problem };
        let mut node = graph.size.cell(points[0]);
        if graph.nodes[node].dot.is_none() {
            return Err(fault(0, "A path must start at one of its own dots, and not at"));
        }
        for (index, &point) in points.iter().enumerate() {
            if index > 0 {
                let exit = graph.exits(node).find(|(_, exit)| point_of(graph, exit.node as usize) == point);
                let (_, exit) = exit.ok_or_else(|| fault(index, "A path cannot step from the cell before to"))?;
                strokes.push(Stroke { path, index, edge: exit.edge as usize });
                node = exit.node as usize;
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

fn take_back(graph: &Graph, mut progress: Solution, Fault { path, index, problem }: Fault) -> Hint<Solution> {
    let flow = graph.nodes[graph.size.cell(progress.paths[path][0])].dot;
    let point = progress.paths[path][index];
    progress.paths[path].truncate(index);
    let subject = flow.map(|flow| format!("{}, has gone wrong. ", name(graph, flow))).unwrap_or_default();
    Hint { flow, ..Hint::mistake(vec![point], format!("{subject}{problem} {point}."), progress) }
}

/// The longest stretch by which the forced links carry a path on: its flow, the path's dot, and its nodes.
fn longest_stretch(graph: &Graph, drawn: &[bool], forced: &[bool], progress: &Solution) -> (usize, usize, Vec<usize>) {
    let mut longest = (0, 0, Vec::new());
    for (flow, mut dots) in graph.dots.iter().copied().enumerate() {
        // A path that is joined up keeps the direction in which the player began it.
        if progress.paths[flow].first() == Some(&point_of(graph, dots[1])) {
            dots.reverse();
        }
        for [dot, partner] in [dots, [dots[1], dots[0]]] {
            let path = graph.path_from(dot, forced);
            let done = graph.path_from(dot, drawn).len();
            let met = if path.last() == Some(&partner) { graph.path_from(partner, drawn).len() } else { 1 };
            let stretch = path.get(done - 1..=path.len() - met).unwrap_or_default();
            if stretch.len() > longest.2.len() {
                longest = (flow, dot, stretch.to_vec());
            }
        }
    }
    longest
}

fn next_stretch(graph: &Graph, drawn: &[bool], forced: &Forced, mut progress: Solution) -> Hint<Solution> {
    let (flow, dot, stretch) = longest_stretch(graph, drawn, &forced.links, &progress);
    let (&[from, .., to], Some(Key { nodes, is_drawn, technique })) = (&stretch[..], forced.key_to(&stretch)) else {
        return Hint::solved(progress);
    };
    let point = |node: usize| point_of(graph, node);
    let path: Vec<_> = graph.path_from(dot, &forced.links).into_iter().map(point).collect();
    let is_joined = graph.dots[flow].iter().all(|&dot| path.contains(&point(dot)));
    progress.paths.retain(|piece| piece.first() != path.last());
    match progress.paths.iter_mut().find(|piece| piece.first() == path.first()) {
        Some(piece) => *piece = path,
        None => progress.paths.push(path),
    }
    let action = format!(
        "{}, goes on from {} to {}{}. The key is that {} {} be linked to {}.",
        name(graph, flow),
        point(from),
        point(to),
        if is_joined { ", which completes it" } else { "" },
        point(nodes[0]),
        if is_drawn { "must" } else { "cannot" },
        point(nodes[1]),
    );
    Hint { flow: Some(flow), ..Hint::step(stretch.into_iter().map(point).collect(), &action, technique, progress) }
}

/// A flow by the letter that it has in text, and by its dots.
fn name(graph: &Graph, flow: usize) -> String {
    let [first, second] = graph.dots[flow].map(|dot| point_of(graph, dot));
    format!("Flow {}, with dots at {first} and {second}", text::letters().nth(flow).unwrap_or('?'))
}

fn point_of(graph: &Graph, node: usize) -> Point {
    graph.size.point(graph.nodes[node].cell)
}
