//! Grades and scores a board by solving it with named techniques.

mod forced;
mod gaps;
mod reach;
mod rim;
mod score;
mod solver;
mod solver_state;
mod standard_board;
mod survey;
mod symmetry;
mod techniques;
#[cfg(test)]
mod tests;

pub use self::forced::{Forced, Key};
use self::solver::Solver;
use self::standard_board::StandardBoard;
pub use self::techniques::LADDER;
use crate::family::Grade;
use crate::level::Difficulty;
use crate::puzzles::flow::graph::Graph;
use crate::wfc::{Budget, Stop};

/// The grade of a board whose only solution is `links`. It lists `search` if the techniques do not finish the board.
pub fn grade(graph: &Graph, links: &[bool], budget: &mut Budget) -> Result<Grade, Stop> {
    let image = StandardBoard::new(graph, links);
    Ok(score::grade(&solve(&image, Difficulty::Expert, budget)?.state))
}

/// The same grade or, if the board needs a technique above `hardest` or a search, the nodes that are left undecided.
pub fn grade_or_open_nodes(
    graph: &Graph,
    links: &[bool],
    hardest: Difficulty,
    budget: &mut Budget,
) -> Result<Result<Grade, Vec<usize>>, Stop> {
    let image = StandardBoard::new(graph, links);
    let state = solve(&image, hardest, budget)?.state;
    if state.is_finished() {
        return Ok(Ok(score::grade(&state)));
    }
    let open = image.sources.iter().zip(&state.marks).filter(|(_, marks)| marks.open != 0);
    Ok(Err(open.map(|(&node, _)| node).collect()))
}

fn solve<'a>(image: &'a StandardBoard, hardest: Difficulty, budget: &mut Budget) -> Result<Solver<'a>, Stop> {
    let mut solver = Solver::new(image, image.keeps_apart());
    while solver.advance(hardest, budget)? {}
    Ok(solver)
}
