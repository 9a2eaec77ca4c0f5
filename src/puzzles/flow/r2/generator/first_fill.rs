//! Fills a board with pipe tiles by WFC, and reads the pipes as paths.

use super::bare_board::BareBoard;
use super::shapes::{Kind, SHAPES, Shape, ShapeWeights, kind};
use crate::puzzles::flow::grid::{Direction, Grid};
use crate::wfc::{Budget, Model, Outcome, Random, Search, Stop, Topology, Weights, bits};

/// Factors on the job's weights, which give about the ends and the turns of a published level.
const END_FACTOR: f64 = 0.05;
const STRAIGHT_FACTOR: f64 = 3.0;

/// `None` if the search gave up. About `warps` of the bare board's warps are open to it.
pub fn paths(
    bare: &BareBoard,
    weights: &ShapeWeights,
    warps: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Vec<Vec<u16>>>, Stop> {
    let graph = &bare.graph;
    let grid = graph.grid;
    // The first is the empty tile of a hole.
    let shapes: Vec<_> = (0..SHAPES as Shape).filter(|&shape| shape == 0 || is_tile(grid, shape)).collect();
    let axes = grid.directions() / 2;
    let model = Model::from_rule(shapes.len(), axes, |axis, one, other| fits(grid, axis, shapes[one], shapes[other]));
    let mut edges = Vec::new();
    let mut exits = vec![0; graph.nodes.len()];
    for node in 0..graph.nodes.len() {
        for (axis, exit) in graph.exits(node).filter(|&(direction, _)| direction < axes) {
            if bare.places[node].warps >> axis & 1 == 0 || random.index(bare.board.warps.len()) < warps {
                edges.push((node, exit.node as usize, axis));
                exits[node] |= 1 << axis;
                exits[exit.node as usize] |= 1 << grid.opposite(axis);
            }
        }
    }
    let topology = Topology::along_axes(graph.nodes.len(), edges.into_iter());
    let weight = |&shape: &Shape| match kind(grid, shape) {
        Some(Kind::End) => END_FACTOR * weights.of(shape),
        Some(Kind::Straight) => STRAIGHT_FACTOR * weights.of(shape),
        _ => weights.of(shape),
    };
    let mut search = Search::new(&model, &topology, Weights::new(&shapes.iter().map(weight).collect::<Vec<_>>()));
    for (node, &exits) in exits.iter().enumerate() {
        let is_whole = graph.nodes[node].degree == 0 || bare.places[node].is_lane;
        let is_allowed = |shape: Shape| if is_whole { shape == exits } else { shape != 0 && shape & !exits == 0 };
        search.allow(node, &bits::set_of(shapes.len(), (0..shapes.len()).filter(|&tile| is_allowed(shapes[tile]))));
    }
    let outcome = search.attempt(|_| Ok(()), graph.nodes.len() as u64, random, budget)?;
    Ok((outcome == Outcome::Collapsed).then(|| trace(bare, search.each_pattern().map(|tile| shapes[tile]).collect())))
}

/// Between hexes, a sharp corner could be cut short.
fn is_tile(grid: Grid, shape: Shape) -> bool {
    let is_sharp = !grid.is_square() && (shape & shape >> 1 != 0 || shape == 0b10_0001);
    kind(grid, shape).is_some() && !is_sharp
}

/// Neighbours agree about their link. It makes no flow of two cells and, between squares, no U-turn.
fn fits(grid: Grid, direction: Direction, one: Shape, other: Shape) -> bool {
    let (forwards, backwards) = (1 << direction, 1 << grid.opposite(direction));
    if one & forwards == 0 || other & backwards == 0 {
        return one & forwards == 0 && other & backwards == 0;
    }
    one ^ forwards != other ^ backwards
}

/// A closed loop is cut open.
fn trace(bare: &BareBoard, mut shapes: Vec<Shape>) -> Vec<Vec<u16>> {
    let nodes = 0..bare.nowhere();
    let ends: Vec<_> = nodes.clone().filter(|&node| shapes[usize::from(node)].is_power_of_two()).collect();
    let mut paths = Vec::new();
    for start in ends.into_iter().chain(nodes) {
        let mut path = Vec::new();
        let mut node = start;
        while shapes[usize::from(node)] != 0 {
            let shape = std::mem::take(&mut shapes[usize::from(node)]);
            path.push(node);
            let mut linked = bits::ones(shape.into()).map(|direction| bare.place(node).next[direction]);
            node = linked.find(|&next| shapes[usize::from(next)] != 0).unwrap_or(node);
        }
        let is_whole = |node: u16| !bare.place(node).is_lane;
        let cut = (0..path.len()).find(|&at| is_whole(path[at]) && is_whole(path[(at + path.len() - 1) % path.len()]));
        path.rotate_left(cut.unwrap_or(0));
        paths.extend(Some(path).filter(|path| !path.is_empty()));
    }
    paths
}
