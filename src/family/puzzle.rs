//! What a family adds to be a puzzle: a solver, grades and hints.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use super::{Family, Generated};
use crate::level::{Code, Difficulty, Error, Point, Result, Size};
use crate::wfc::Budget;

pub trait Puzzle: Family {
    /// Reads a board written as text or as a link.
    fn read_board(&self, text: &str) -> Result<Self::Board>;

    /// How much a text looks like a board of this game, from 0 to 1. It picks whose error to show when no game reads it.
    fn resemblance(&self, _text: &str) -> f64 {
        0.0
    }

    /// The board's size, if checking an answer takes only a few steps for each cell. A small one then needs no worker.
    fn size_to_check(&self, _board: &Self::Board) -> Option<Size> {
        None
    }

    fn solve(&self, board: &Self::Board, budget: &mut Budget) -> Result<Solved<Self::Solution>>;

    /// Any solution, with no count and no grade. Override it if that is quicker than [`Self::solve`].
    fn find_solution(&self, board: &Self::Board, budget: &mut Budget) -> Result<Option<Self::Solution>> {
        Ok(self.solve(board, budget)?.solution)
    }

    /// Makes a level of a board that a person drew. It refuses one that lacks the proof that a generated level has.
    fn level_of(&self, board: Self::Board, budget: &mut Budget) -> Result<Generated<Self>>;

    /// `progress` is a solution with parts missing, or `None` for a fresh board.
    fn hint(
        &self,
        board: &Self::Board,
        progress: Option<Self::Solution>,
        budget: &mut Budget,
    ) -> Result<Hint<Self::Solution>>;
}

/// How many solutions a board has. `at_least_one` means that no count was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Solutions {
    None,
    Unique,
    Multiple,
    AtLeastOne,
}

#[derive(Serialize, ToSchema)]
pub struct Solved<Solution> {
    pub solutions: Solutions,
    pub solution: Option<Solution>,
    #[serde(flatten)]
    pub grade: Grade,
}

impl<Solution> Solved<Solution> {
    /// The answer of a search that neither counts nor grades.
    pub fn uncounted(solution: Option<Solution>) -> Self {
        let solutions = if solution.is_some() { Solutions::AtLeastOne } else { Solutions::None };
        Self { solutions, solution, grade: Grade::default() }
    }

    /// The solution and its grade, if it is proved to be the only one.
    pub fn into_unique(self) -> Result<(Solution, Grade)> {
        let problem = match (self.solutions, self.solution) {
            (Solutions::Unique, Some(solution)) => return Ok((solution, self.grade)),
            (Solutions::Multiple, _) => "the board is not unique: it has more than one solution; add clues",
            (Solutions::AtLeastOne, _) => "the board is too hard to prove unique; add clues, or use a smaller one",
            _ => return Err(no_solution()),
        };
        Err(Error::invalid("board", problem))
    }
}

pub fn no_solution() -> Error {
    Error::invalid("board", "the board has no solution; check it, and its ruleset")
}

/// A rung of a game's ladder of techniques.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Technique {
    pub name: &'static str,
    /// The grade of a puzzle that needs nothing harder.
    pub difficulty: Difficulty,
    /// The technique, as a hint explains it.
    pub reason: &'static str,
}

impl Technique {
    pub const fn new(name: &'static str, difficulty: Difficulty, reason: &'static str) -> Self {
        Self { name, difficulty, reason }
    }

    /// The last resort, for boards sent in. No generated level needs it.
    pub const SEARCH: Self = Self {
        name: "search",
        difficulty: Difficulty::Expert,
        reason: "No technique settles this; it was found by trying the possibilities.",
    };
}

/// How hard a solver found a board. Of logic puzzles, only one with a single solution has a grade.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct Grade {
    pub difficulty: Option<Difficulty>,
    /// Rises with the effort of solving, and is comparable across sizes within a ruleset. Rotating, mirroring or
    /// relabelling a board does not change it. From revision 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub score: Option<f64>,
    /// How often each technique was used.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[schema(required = false)]
    pub techniques: BTreeMap<&'static str, u32>,
}

impl Grade {
    pub fn needs_search(&self) -> bool {
        self.techniques.contains_key(Technique::SEARCH.name)
    }

    /// The grade of a solve by these steps, which needed a search too unless it `is_finished`.
    pub fn of(steps: impl IntoIterator<Item = &'static Technique>, is_finished: bool) -> Self {
        let mut grade = Self { difficulty: Some(Difficulty::Easy), ..Self::default() };
        for technique in steps.into_iter().chain((!is_finished).then_some(&Technique::SEARCH)) {
            grade.difficulty = grade.difficulty.max(Some(technique.difficulty));
            *grade.techniques.entry(technique.name).or_default() += 1;
        }
        grade
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum HintKind {
    Mistake,
    Step,
    Solved,
}

#[derive(Serialize, ToSchema)]
pub struct Hint<Solution> {
    pub kind: HintKind,
    /// Where the mistake or the step is.
    pub cells: Vec<Point>,
    /// A sentence for the player.
    pub reason: String,
    /// For a step, the hardest technique that it rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub technique: Option<&'static str>,
    /// In Flow from revision 2, the index in `endpoints` of the flow that the hint is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub flow: Option<usize>,
    /// The player's progress with the step taken, or the mistake taken back.
    pub progress: Solution,
}

impl<Solution> Hint<Solution> {
    pub fn mistake(cells: Vec<Point>, reason: String, progress: Solution) -> Self {
        Self { kind: HintKind::Mistake, cells, reason, technique: None, flow: None, progress }
    }

    /// `action` says what to do, and the technique says why.
    pub fn step(cells: Vec<Point>, action: &str, technique: &Technique, progress: Solution) -> Self {
        let reason = format!("{action} {}", technique.reason);
        Self { kind: HintKind::Step, cells, reason, technique: Some(technique.name), flow: None, progress }
    }

    pub fn solved(progress: Solution) -> Self {
        Self {
            kind: HintKind::Solved,
            cells: Vec::new(),
            reason: "The puzzle is solved.".to_owned(),
            technique: None,
            flow: None,
            progress,
        }
    }
}

/// How a player's marks stand.
pub enum MarksVerdict<Answer> {
    /// A solution that has all the marks.
    Consistent(Answer),
    /// The index of the first mark that no solution has along with those before it.
    Mistake(usize),
}

/// Judges marks against every solution, so that on a board with several, none is favoured.
/// `complete` finds a solution that has the given marks.
pub fn judge_marks<Mark, Answer>(
    marks: &[Mark],
    (solutions, answer): (Solutions, Option<Answer>),
    has: impl Fn(&Answer, &Mark) -> bool,
    mut complete: impl FnMut(&[Mark]) -> Result<Option<Answer>>,
) -> Result<MarksVerdict<Answer>> {
    let mut answer = answer.ok_or_else(no_hint)?;
    while let Some(index) = marks.iter().position(|mark| !has(&answer, mark)) {
        let other = if solutions == Solutions::Unique { None } else { complete(&marks[..=index])? };
        let Some(other) = other else { return Ok(MarksVerdict::Mistake(index)) };
        answer = other;
    }
    Ok(MarksVerdict::Consistent(answer))
}

pub fn no_hint() -> Error {
    Error::new(Code::Unsatisfiable, "the board has no solution, so there is no hint; check its clues").at("board")
}

/// The least score of a medium, a hard and an expert level.
#[derive(Clone, Copy)]
pub struct ScoreBands(pub [f64; 3]);

impl ScoreBands {
    pub fn difficulty(self, score: f64) -> Difficulty {
        Difficulty::ALL[self.0.iter().take_while(|&&least| score >= least).count()]
    }
}
