//! Solves a board that was sent in, by the players' rule.

use super::grade::Grader;
use crate::family::{Grade, Solutions};
use crate::level::{Difficulty, Result};
use crate::puzzles::flow::board::Board;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::proof::{Formula, Joining, is_only_joining};
use crate::puzzles::flow::{solver, variant};
use crate::wfc::Budget;

pub const MAX_SIDE: usize = 64;
/// The effort spent on counting once a solution is found: conflicts, times the board's nodes.
/// It is not a timeout, so that a board always gets the same answer.
const COUNTING_EFFORT: usize = 6_000_000;

pub fn network(board: &Board) -> Result<Network> {
    variant::admit(board, None)?;
    Ok(Network::new(board.size().within("board", 1..=MAX_SIDE)?, &board.contents()?))
}

pub fn count(network: &Network, budget: &mut Budget) -> Result<(Solutions, Option<Layout>)> {
    // Of several solutions, this revision gives the SAT solver's first, so the sweep stands in only where they agree.
    let layout = match solver::only_taut_solution(network, budget)? {
        None => solver::complete(network, &[], budget)?,
        taut => taut,
    };
    let Some(layout) = layout else { return Ok((Solutions::None, None)) };
    let solutions = match solver::count(network, &layout, budget)? {
        Solutions::AtLeastOne => count_by_formula(network, &layout, budget)?,
        solutions => solutions,
    };
    Ok((solutions, Some(layout)))
}

/// The longer count that this revision was released with. Every board that it can count stays counted.
fn count_by_formula(network: &Network, layout: &Layout, budget: &mut Budget) -> Result<Solutions> {
    let conflicts = (COUNTING_EFFORT / network.nodes.len()) as u64;
    Ok(match is_only_joining(network, layout, conflicts, budget)? {
        Some(true) => Solutions::Unique,
        None => Solutions::AtLeastOne,
        Some(false) => {
            let mut formula = Formula::new(network, Joining::Full, budget);
            formula.forbid(layout);
            formula.limit_conflicts(conflicts);
            match formula.find(&[])? {
                None => Solutions::AtLeastOne,
                Some(None) => Solutions::Unique,
                Some(Some(_)) => Solutions::Multiple,
            }
        }
    })
}

/// The grade of a board whose only solution is `layout`.
pub fn grade(network: &Network, layout: &Layout, budget: &mut Budget) -> Result<Grade> {
    let mut grader = Grader::new(network, network.keeps_apart(layout));
    grader.solves(Difficulty::Expert, budget)?;
    Ok(grader.grade())
}
