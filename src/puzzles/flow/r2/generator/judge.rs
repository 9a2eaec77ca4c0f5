//! Says whether a fill makes a level, and if not, how far it is from one and where. The cheapest tests come first.

use super::fill::Fill;
use super::level::Level;
use super::shortcut::Shortcuts;
use crate::family::Grade;
use crate::level::{Difficulty, Result};
use crate::puzzles::flow::r2::grader;
use crate::puzzles::flow::r2::plan::Plan;
use crate::puzzles::flow::solver::{self, Outcome};
use crate::wfc::Budget;

/// On a board with more, it pays to sweep for a second joining before the proof.
const MOST_NODES_UNSWEPT: usize = 170;
/// Past this many for each node, another fill is likely to be proved sooner.
const CONFLICTS_PER_NODE: u64 = 50;

/// The lesser, the nearer to a level.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Flaw {
    /// The proof found a second joining, or gave up.
    Unproved,
    /// Holds the score, negated, where a higher one counts as progress.
    TooEasy(f64),
    /// Holds how many nodes the techniques leave open.
    TooHard(usize),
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

pub struct Judge<'a> {
    plan: &'a Plan,
    shortcuts: Shortcuts,
    pub proofs: usize,
}

impl<'a> Judge<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan, shortcuts: Shortcuts::default(), proofs: 0 }
    }

    /// It stops as soon as it knows that the fill's flaw is beyond `worst`.
    pub fn judge(&mut self, fill: &Fill<'_>, worst: Flaw, budget: &mut Budget) -> Result<Verdict> {
        let flawed = |flaw, places| if flaw <= worst { Verdict::Flawed(flaw, places) } else { Verdict::Worse };
        let middle = |flow: usize| fill.paths[flow][fill.paths[flow].len() / 2];
        let everywhere = || (0..fill.paths.len()).map(|flow| [middle(flow); 3]).collect();
        // The easiest techniques cost less than the search for shortcuts, so they go first once they are what matters.
        let hardest = self.hardest(worst);
        let mut graded = None;
        if let (Flaw::TooHard(most), true) = (worst, hardest <= Difficulty::Medium) {
            let (level, grade) = grade(fill, hardest, budget)?;
            if grade.as_ref().is_err_and(|open| open.len() > most) {
                return Ok(Verdict::Worse);
            }
            graded = Some((level, grade));
        }
        let allowed = if let Flaw::Shortcuts(count) = worst { count } else { 0 };
        let groups = self.shortcuts.find(fill, allowed + 1, budget)?;
        if !groups.is_empty() {
            let places = groups.iter().map(|group| [group[0], group[1], group[group.len() - 1]].map(middle));
            return Ok(flawed(Flaw::Shortcuts(groups.len()), places.collect()));
        }
        let (level, grade) = match graded.map_or_else(|| grade(fill, hardest, budget), Ok)? {
            (level, Ok(grade)) => (level, grade),
            (_, Err(open)) => return Ok(flawed(Flaw::TooHard(open.len()), frontier(fill, &open))),
        };
        if grade.difficulty < self.plan.difficulty {
            let score = grade.score.filter(|_| !self.plan.is_large()).unwrap_or(0.0);
            return Ok(flawed(Flaw::TooEasy(-score), everywhere()));
        }
        let unproved = |nodes: Vec<usize>| {
            Verdict::Flawed(Flaw::Unproved, nodes.into_iter().map(|node| [node as u16; 3]).collect())
        };
        let Level { board, graph, links } = &level;
        if graph.nodes.len() > MOST_NODES_UNSWEPT && board.grid.is_square() && board.warps.is_empty() {
            let contents = board.contents()?;
            if let Some(nodes) = solver::nearby_rival(graph, &contents, links, budget)? {
                return Ok(unproved(nodes));
            }
        }
        self.proofs += 1;
        let conflicts = CONFLICTS_PER_NODE * graph.nodes.len() as u64;
        Ok(match solver::any_rival(graph, links, conflicts, budget)? {
            Outcome::Exhausted => Verdict::Fit(Box::new(level), grade),
            Outcome::Found(nodes) => unproved(nodes),
            Outcome::GaveUp => Verdict::Flawed(Flaw::Unproved, everywhere()),
        })
    }

    /// A large board that is hard throughout takes too long to prove. So it is first made medium, and then harder by as
    /// little as its grade needs.
    fn hardest(&self, worst: Flaw) -> Difficulty {
        let wanted = self.plan.difficulty.unwrap_or(Difficulty::Expert);
        if self.plan.is_large() && !matches!(worst, Flaw::TooEasy(_)) { wanted.min(Difficulty::Medium) } else { wanted }
    }
}

fn grade(fill: &Fill<'_>, hardest: Difficulty, budget: &mut Budget) -> Result<(Level, Result<Grade, Vec<usize>>)> {
    let level = Level::new(fill)?;
    let grade = grader::grade_or_open_nodes(&level.graph, &level.links, hardest, budget)?;
    Ok((level, grade))
}

/// The `open` nodes at which solving stopped: those on the rim or beside a node that is decided.
fn frontier(fill: &Fill<'_>, open: &[usize]) -> Vec<[u16; 3]> {
    let ground = fill.ground;
    let mut is_open = vec![false; ground.places.len() + 1];
    open.iter().for_each(|&node| is_open[node] = true);
    let is_at_edge = |&&node: &&usize| {
        let place = &ground.places[node];
        place.is_on_rim || place.next[..ground.graph.grid.directions()].iter().any(|&next| !is_open[usize::from(next)])
    };
    open.iter().filter(is_at_edge).map(|&node| [node as u16; 3]).collect()
}
