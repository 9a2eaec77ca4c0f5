//! Says whether a fill makes a level, and if not, how far it is from one and where. The cheapest tests come first.

use super::fill::Fill;
use super::level::Level;
use super::shortcut::Shortcuts;
use crate::family::Grade;
use crate::level::{Difficulty, Result};
use crate::puzzles::flow::graph_proof;
use crate::puzzles::flow::r2::grader;
use crate::puzzles::flow::r2::plan::Plan;
use crate::puzzles::flow::solver::{self, Outcome};
use crate::wfc::Budget;

/// The most nodes of a large board that easy techniques may leave open.
const CORE_NODES: usize = 260;
/// On a board with more it takes too long to make all but a core easy, so medium will do.
const MOST_CELLS_MADE_EASY: usize = 600;
/// On a board with more, it pays to sweep for a second joining before the proof.
const MOST_NODES_UNSWEPT: usize = 170;
/// About a second or two of evaluating.
const USUAL_EFFORT: usize = 1_500_000;
/// What a proof that fails costs, roughly.
const EVALUATIONS_PER_PROOF: usize = 500;

/// The lesser, the nearer to a level.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Flaw {
    /// The proof found a second joining, or gave up.
    Unproved,
    /// Holds the score, negated.
    TooEasy(f64),
    /// Holds how many nodes the techniques leave open.
    TooHard(usize),
    /// Holds how many nodes easy techniques leave open. A large board that is hard throughout takes too long to prove,
    /// so only a core of it may be.
    WideCore(usize),
    Shortcuts(usize),
}

impl Flaw {
    pub const WORST: Self = Self::Shortcuts(usize::MAX - 1);
}

pub enum Verdict {
    Fit(Box<Level>, Grade),
    /// With the places that are to blame. Each is a node from each of three flows, which need not differ.
    Flawed(Flaw, Vec<[u16; 3]>),
    Worse,
}

pub struct Evaluator<'a> {
    plan: &'a Plan,
    shortcuts: Shortcuts,
    pub proofs: usize,
    /// Over all fills, in nodes evaluated. It stands in for the time, which must not shape a level.
    effort: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan, shortcuts: Shortcuts::default(), proofs: 0, effort: 0 }
    }

    /// Whether the job has cost so much that an easier level with more flows is better than running out of time.
    pub fn is_overdue(&self) -> bool {
        self.effort > USUAL_EFFORT && self.plan.open_cells() > MOST_NODES_UNSWEPT
    }

    /// It shrinks once the job is overdue.
    fn core_nodes(&self) -> usize {
        (CORE_NODES * USUAL_EFFORT / self.effort.max(USUAL_EFFORT)).max(CORE_NODES / 2)
    }

    /// It stops as soon as it knows that the fill's flaw is beyond `worst`.
    pub fn evaluate(&mut self, fill: &Fill<'_>, worst: Flaw, budget: &mut Budget) -> Result<Verdict> {
        self.effort += self.plan.open_cells();
        let flawed = |flaw, places| if flaw <= worst { Verdict::Flawed(flaw, places) } else { Verdict::Worse };
        let middle = |flow: usize| fill.paths[flow][fill.paths[flow].len() / 2];
        let everywhere = || (0..fill.paths.len()).map(|flow| [middle(flow); 3]).collect();
        // The easiest techniques cost less than the search for shortcuts, so they go first once they are what matters.
        let limit = self.core_limit();
        let mut core = None;
        if let (Flaw::WideCore(most), Some(limit)) = (worst, limit) {
            core = self.core(fill, budget)?;
            if core.as_ref().is_some_and(|open| open.len() > limit && open.len() >= most) {
                return Ok(Verdict::Worse);
            }
        }
        let allowed = if let Flaw::Shortcuts(count) = worst { count } else { 0 };
        let groups = self.shortcuts.find(fill, allowed + 1, budget)?;
        if !groups.is_empty() {
            let places = groups.iter().map(|group| [group[0], group[1], group[group.len() - 1]].map(middle));
            return Ok(flawed(Flaw::Shortcuts(groups.len()), places.collect()));
        }
        if limit.is_some() && !matches!(worst, Flaw::WideCore(_)) {
            core = self.core(fill, budget)?;
        }
        if let Some((open, limit)) = core.as_ref().zip(limit)
            && open.len() > limit
        {
            return Ok(flawed(Flaw::WideCore(open.len()), frontier(fill, open)));
        }
        let (level, grade) = match grade(fill, self.plan.difficulty.unwrap_or(Difficulty::Expert), budget)? {
            (level, Ok(grade)) => (level, grade),
            (_, Err(open)) => return Ok(flawed(Flaw::TooHard(open.len()), frontier(fill, &open))),
        };
        if grade.difficulty < self.plan.difficulty {
            let flaw = Flaw::TooEasy(-grade.score.unwrap_or(0.0));
            // Only the core of a large board can grow harder.
            return Ok(flawed(flaw, core.filter(|_| self.plan.is_large()).map_or_else(everywhere, places_at)));
        }
        let unproved = |nodes| Verdict::Flawed(Flaw::Unproved, places_at(nodes));
        let Level { board, graph, links } = &level;
        if graph.nodes.len() > MOST_NODES_UNSWEPT && board.grid.is_square() && board.warps.is_empty() {
            let contents = board.contents()?;
            if let Some(nodes) = solver::nearby_rival(graph, &contents, links, budget)? {
                return Ok(unproved(nodes));
            }
        }
        self.proofs += 1;
        self.effort += EVALUATIONS_PER_PROOF * graph.nodes.len();
        Ok(match graph_proof::other_joining(graph, links, budget)? {
            Outcome::Exhausted => Verdict::Fit(Box::new(level), grade),
            Outcome::Found(nodes) => unproved(nodes),
            Outcome::GaveUp => {
                self.effort += USUAL_EFFORT;
                Verdict::Flawed(Flaw::Unproved, everywhere())
            }
        })
    }

    /// The most nodes that the core may have, if it is bounded.
    fn core_limit(&self) -> Option<usize> {
        match self.plan.difficulty {
            Some(Difficulty::Easy) => Some(0),
            _ => (self.plan.is_large() || self.is_overdue()).then(|| self.core_nodes()),
        }
    }

    /// The nodes that easy techniques leave open, or on a huge board medium ones.
    fn core(&self, fill: &Fill<'_>, budget: &mut Budget) -> Result<Option<Vec<usize>>> {
        let is_huge = self.plan.difficulty != Some(Difficulty::Easy) && self.plan.open_cells() > MOST_CELLS_MADE_EASY;
        let hardest = if is_huge { Difficulty::Medium } else { Difficulty::Easy };
        Ok(grade(fill, hardest, budget)?.1.err())
    }
}

fn places_at(nodes: Vec<usize>) -> Vec<[u16; 3]> {
    nodes.into_iter().map(|node| [node as u16; 3]).collect()
}

fn grade(fill: &Fill<'_>, hardest: Difficulty, budget: &mut Budget) -> Result<(Level, Result<Grade, Vec<usize>>)> {
    let level = Level::new(fill)?;
    let grade = grader::grade_or_open_nodes(&level.graph, &level.links, hardest, budget)?;
    Ok((level, grade))
}

/// The `open` nodes at which solving stopped: those on the rim or beside a node that is decided. Dots among them are the
/// likeliest cause, so each counts several times.
fn frontier(fill: &Fill<'_>, open: &[usize]) -> Vec<[u16; 3]> {
    let bare = fill.bare;
    let mut is_open = vec![false; bare.places.len() + 1];
    open.iter().for_each(|&node| is_open[node] = true);
    let is_at_edge = |&node: &u16| {
        let place = bare.place(node);
        let near = place.next[..bare.graph.grid.directions()].iter();
        near.chain(place.diagonal.iter().filter(|_| bare.graph.grid.is_square()))
            .any(|&next| !is_open[usize::from(next)])
            || place.is_on_rim
    };
    let repeats = |node: u16| std::iter::repeat_n([node; 3], if fill.pipes.is_dot(node) { 16 } else { 1 });
    open.iter().map(|&node| node as u16).filter(is_at_edge).flat_map(repeats).collect()
}
