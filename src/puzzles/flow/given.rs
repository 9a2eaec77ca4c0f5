//! Makes a level of a board that a person drew, which must be unique in the same sense as a generated one.

use super::board::{Board, Solution};
use super::graph::Graph;
use super::graph_proof;
use super::stats::Stats;
use crate::family::{Generated, Puzzle};
use crate::level::{Error, Result};
use crate::wfc::Budget;

pub fn level_of<P>(puzzle: &P, board: Board, budget: &mut Budget) -> Result<Generated<P>>
where
    P: Puzzle<Board = Board, Solution = Solution, Stats = Stats>,
{
    let (solution, grade) = puzzle.solve(&board, budget)?.into_unique()?;
    let graph = Graph::of(&board)?;
    let mut links = vec![false; graph.edges.len()];
    for [from, to] in Solution::steps(Some(&solution)) {
        let edge = graph.edge_between(graph.size.cell(from), graph.size.cell(to));
        links[edge.ok_or_else(|| Error::internal("a path leaves the board's edges"))?] = true;
    }
    if !graph_proof::is_only_joining(&graph, &links, budget)? {
        let detail = "the board is not unique: its pairs can also be joined in a way that leaves cells empty; \
                      add a pair, or move one";
        return Err(Error::invalid("board", detail));
    }
    Ok(Generated { stats: Stats::of(&solution, grade), board, solution })
}
