//! Solves, counts and proves any board's graph, by the SAT prover alone.

use super::graph::{Graph, Links};
use super::solver::Outcome;
use super::solver::graph::Graph as NeighbourLists;
use super::solver::prover::{Goal, Prover};
use crate::family::Solutions;
use crate::wfc::{Budget, Stop};

/// Efforts are counted in conflicts, and not in time, so that a board always gets the same answer. Levels depend on this
/// one: past it, the generator takes another fill.
const PROOF_CONFLICTS_PER_NODE: usize = 50;
/// No generated level has more nodes, and beyond it a proof's effort falls, since each conflict takes longer.
const MOST_PROVED_NODES: usize = 1500;
/// The conflicts spent on looking for a second solution, times the board's nodes.
const COUNTING_EFFORT: usize = 6_000_000;

/// Looks for a way to join the pairs other than `links`, which fill the board. It may leave cells empty. Gives nodes
/// whose links it changes.
pub fn other_joining(graph: &Graph, links: &[bool], budget: &mut Budget) -> Result<Outcome<Vec<usize>>, Stop> {
    let nodes = graph.nodes.len();
    let conflicts = if nodes <= MOST_PROVED_NODES { PROOF_CONFLICTS_PER_NODE * nodes } else { COUNTING_EFFORT / nodes };
    other(graph, links, Goal::TautJoining, conflicts, budget)
}

/// Whether there is no such other way. Only the budget limits its effort.
pub fn is_only_joining(graph: &Graph, links: &[bool], budget: &mut Budget) -> Result<bool, Stop> {
    Ok(matches!(other(graph, links, Goal::TautJoining, usize::MAX, budget)?, Outcome::Exhausted))
}

/// A solution, by the players' rule, that has the `drawn` edges.
pub fn complete(graph: &Graph, drawn: &[usize], budget: &mut Budget) -> Result<Option<Links>, Stop> {
    if !can_be_filled(graph) {
        return Ok(None);
    }
    let lists = neighbour_lists(graph);
    let mut find = |goal, drawn: &[usize]| -> Result<_, Stop> {
        let mut prover = Prover::new(&lists, goal, u64::MAX, budget);
        drawn.iter().for_each(|&edge| prover.require(edge));
        let Outcome::Found(edges) = prover.find()? else { return Ok(None) };
        let mut links = vec![false; graph.edges.len()];
        edges.into_iter().for_each(|edge| links[edge] = true);
        Ok(Some(links))
    };
    if let Some(links) = find(Goal::TautSolution, drawn)? {
        return Ok(Some(links));
    }
    // Pairs that cannot be joined at all are much the quicker proof that there is no solution.
    if find(Goal::TautJoining, &[])?.is_none() {
        return Ok(None);
    }
    find(Goal::Solution, drawn)
}

/// How many solutions there are by the players' rule, and one of them.
pub fn count(graph: &Graph, budget: &mut Budget) -> Result<(Solutions, Option<Links>), Stop> {
    let Some(links) = complete(graph, &[], budget)? else { return Ok((Solutions::None, None)) };
    let mut outcome = other_joining(graph, &links, budget)?;
    if !matches!(outcome, Outcome::Exhausted) {
        outcome = other(graph, &links, Goal::Solution, COUNTING_EFFORT / graph.nodes.len(), budget)?;
    }
    let solutions = match outcome {
        Outcome::Found(_) => Solutions::Multiple,
        Outcome::Exhausted => Solutions::Unique,
        Outcome::GaveUp => Solutions::AtLeastOne,
    };
    Ok((solutions, Some(links)))
}

fn other(
    graph: &Graph,
    links: &[bool],
    goal: Goal,
    conflicts: usize,
    budget: &mut Budget,
) -> Result<Outcome<Vec<usize>>, Stop> {
    let lists = neighbour_lists(graph);
    let mut prover = Prover::new(&lists, goal, conflicts as u64, budget);
    let known: Vec<_> = (0..links.len()).filter(|&edge| links[edge]).collect();
    prover.forbid(&known);
    Ok(match prover.find()? {
        Outcome::Found(edges) => {
            let dropped = known.into_iter().filter(|edge| !edges.contains(edge));
            Outcome::Found(dropped.map(|edge| graph.edges[edge][0]).collect())
        }
        unfound => unfound,
    })
}

fn neighbour_lists(graph: &Graph) -> NeighbourLists {
    let dots = graph.nodes.iter().map(|node| node.dot.map(|flow| flow as u16));
    NeighbourLists::new(dots.collect(), graph.edges.clone())
}

/// Where every edge joins a light and a dark square of a chequerboard, the two colours of a full board have as many
/// links. A SAT solver is very slow to find that out.
fn can_be_filled(graph: &Graph) -> bool {
    let is_dark = |node: usize| {
        let point = graph.size.point(graph.nodes[node].cell);
        (point.0 + point.1) % 2 == 1
    };
    let links_on = |colour| -> usize {
        (0..graph.nodes.len()).filter(|&node| is_dark(node) == colour).map(|node| graph.nodes[node].degree).sum()
    };
    let has_room = |node: usize| graph.exits(node).count() >= graph.nodes[node].degree;
    (0..graph.nodes.len()).all(has_room)
        && (links_on(true) == links_on(false) || graph.edges.iter().any(|&[one, other]| is_dark(one) == is_dark(other)))
}
