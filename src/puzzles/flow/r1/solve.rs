//! Solves a board that was sent in, by the players' rule.

use super::grade::Grader;
use crate::family::{Grade, Solutions};
use crate::level::{Difficulty, Result, Side};
use crate::puzzles::flow::board::Board;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::proof::{Formula, Joining, is_only_joining};
use crate::puzzles::flow::variant;
use crate::wfc::Budget;

pub const MAX_SIDE: usize = 64;
/// The effort spent on counting once a solution is found: conflicts, times the board's nodes.
/// It is not a timeout, so that a board always gets the same answer.
const COUNTING_EFFORT: usize = 6_000_000;

pub fn network(board: &Board) -> Result<Network> {
    variant::admit(board, None)?;
    Ok(Network::new(board.size().within("board", 1..=MAX_SIDE)?, &board.contents()?))
}

/// A solution that has the `drawn` links.
pub fn complete(network: &Network, drawn: &[(usize, Side)], budget: &mut Budget) -> Result<Option<Layout>> {
    if let Some(layout) = Formula::new(network, Joining::FullAndTaut, budget).find(drawn)?.flatten() {
        return Ok(Some(layout));
    }
    // Pairs that cannot be joined at all are much the quicker proof that there is no solution.
    if !network.can_be_filled() || Formula::new(network, Joining::Loose, budget).find(&[])?.flatten().is_none() {
        return Ok(None);
    }
    Ok(Formula::new(network, Joining::Full, budget).find(drawn)?.flatten())
}

pub fn count(network: &Network, budget: &mut Budget) -> Result<(Solutions, Option<Layout>)> {
    let Some(layout) = complete(network, &[], budget)? else { return Ok((Solutions::None, None)) };
    let conflicts = (COUNTING_EFFORT / network.nodes.len()) as u64;
    let solutions = match is_only_joining(network, &layout, conflicts, budget)? {
        Some(true) => Solutions::Unique,
        None => Solutions::AtLeastOne,
        Some(false) => {
            let mut formula = Formula::new(network, Joining::Full, budget);
            formula.forbid(&layout);
            formula.limit_conflicts(conflicts);
            match formula.find(&[])? {
                None => Solutions::AtLeastOne,
                Some(None) => Solutions::Unique,
                Some(Some(_)) => Solutions::Multiple,
            }
        }
    };
    Ok((solutions, Some(layout)))
}

/// The grade of a board whose only solution is `layout`.
pub fn grade(network: &Network, layout: &Layout, budget: &mut Budget) -> Result<Grade> {
    let mut grader = Grader::new(network, network.keeps_apart(layout));
    grader.solves(Difficulty::Expert, budget)?;
    Ok(grader.grade())
}
