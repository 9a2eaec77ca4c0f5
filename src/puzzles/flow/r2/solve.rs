//! Solves a board that was sent in, by the players' rule. A plain board goes to the fast solver, and any other to SAT.

use super::grader;
use crate::family::{Grade, Solutions, Solved};
use crate::level::Result;
use crate::puzzles::flow::board::{Board, Solution};
use crate::puzzles::flow::graph::{Graph, Links};
use crate::puzzles::flow::graph_proof;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::solver::{self, Outcome};
use crate::wfc::Budget;

pub const MAX_SIDE: usize = 64;

pub fn solve(board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
    let graph = Graph::of(board)?;
    let (solutions, links) = count(board, &graph, budget)?;
    let grade = match &links {
        Some(links) if solutions == Solutions::Unique => grader::grade(&graph, links, budget)?,
        _ => Grade::default(),
    };
    Ok(Solved { solutions, solution: links.map(|links| graph.solution(&links)), grade })
}

pub fn find(board: &Board, budget: &mut Budget) -> Result<Option<Solution>> {
    if board.is_plain() {
        let network = Network::new(board.size(), &board.contents()?);
        return Ok(solver::find(&network, budget)?.map(|layout| layout.solution_for(board)));
    }
    let graph = Graph::of(board)?;
    Ok(graph_proof::complete(&graph, &[], budget)?.map(|links| graph.solution(&links)))
}

/// How many solutions a board has, and one of them as the links of its `graph`.
pub fn count(board: &Board, graph: &Graph, budget: &mut Budget) -> Result<(Solutions, Option<Links>)> {
    if !board.is_plain() {
        return Ok(graph_proof::count(graph, budget)?);
    }
    let network = Network::new(board.size(), &board.contents()?);
    let Some(layout) = solver::find(&network, budget)? else { return Ok((Solutions::None, None)) };
    let is_linked = |&[one, other]: &[usize; 2]| {
        let from = graph.nodes[one].cell;
        graph.size.side_towards(from, graph.nodes[other].cell).is_some_and(|side| layout.links[from] & side.bit() != 0)
    };
    let links: Links = graph.edges.iter().map(is_linked).collect();
    let mut solutions = solver::count(&network, &layout, budget)?;
    // A large level took a longer proof than the fast solver tries, so a board that could be one gets that proof too.
    if solutions == Solutions::AtLeastOne
        && network.keeps_apart(&layout)
        && matches!(graph_proof::other_joining(graph, &links, budget)?, Outcome::Exhausted)
    {
        solutions = Solutions::Unique;
    }
    Ok((solutions, Some(links)))
}
