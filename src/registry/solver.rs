//! A puzzle's solver, checker and hints, with its types erased behind JSON.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::family::{Generated, Puzzle, Solved, Violation};
use crate::level::{Error, Limits, Result, input};
use crate::wfc::Budget;

const MAX_QUICK_SIDE: usize = 32;

/// What can be asked about a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Solve,
    Check,
    Hint,
}

/// A question's body. Its parts stay JSON until the ruleset that knows their types reads them.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BoardRequest {
    #[serde(rename = "ruleset")]
    _ruleset: String,
    pub(super) revision: Option<u32>,
    pub board: Value,
    solution: Option<Value>,
    progress: Option<Value>,
    prove: Option<bool>,
    #[serde(default)]
    pub limits: Limits,
}

impl BoardRequest {
    pub const FIELDS: &[&str] = &["ruleset", "revision", "board", "solution", "progress", "prove", "limits"];

    pub(super) fn read(mut request: Value) -> Result<Self> {
        // Reading would copy the large parts twice, so stand-ins are read in their place.
        let take = |name| input::field_mut(&mut request, name).map(|part| std::mem::replace(part, true.into()));
        let [board, solution, progress] = ["board", "solution", "progress"].map(take);
        let read: Self = input::read(&request)?;
        Ok(Self {
            board: board.unwrap_or(read.board),
            solution: solution.or(read.solution),
            progress: progress.or(read.progress),
            ..read
        })
    }
}

/// A verdict by the game's rules, and not by a stored answer.
#[derive(Serialize, ToSchema)]
pub struct Checked {
    pub valid: bool,
    pub violations: Vec<Violation>,
}

pub trait Solver: Send + Sync {
    fn answer(&self, question: Question, board_request: &BoardRequest, budget: &mut Budget) -> Result<Value>;

    /// Whether checking a short answer on this board takes less time than handing it to a worker.
    fn checks_quickly(&self, board: &Value) -> bool;

    /// The `board`, `solution` and `stats` of a level with this board.
    fn level_of(&self, board: &Value, budget: &mut Budget) -> Result<Value>;

    /// Whether `text` is a board of this game, and if not, why.
    fn recognises(&self, text: &str) -> Result<()>;

    /// How much `text` looks like a board of this game, from 0 to 1.
    fn resemblance(&self, text: &str) -> f64;
}

impl<P: Puzzle> Solver for P {
    fn answer(&self, question: Question, board_request: &BoardRequest, budget: &mut Budget) -> Result<Value> {
        let board = read_board(self, &board_request.board)?;
        let read = |field, value: &Value| input::read_field::<P::Solution>(field, value);
        let unwanted =
            |field| Err(Error::invalid(field, format!("this route does not take `{field}` here; leave it out")));
        if question != Question::Solve && board_request.prove.is_some() {
            return unwanted("prove");
        }
        Ok(match (question, &board_request.solution, &board_request.progress) {
            (Question::Solve, None, None) if board_request.prove == Some(false) => {
                json!(Solved::uncounted(self.find_solution(&board, budget)?))
            }
            (Question::Solve, None, None) => json!(self.solve(&board, budget)?),
            (Question::Check, Some(solution), None) => {
                let violations = self.check(&board, &read("solution", solution)?)?;
                json!(Checked { valid: violations.is_empty(), violations })
            }
            (Question::Check, None, _) => {
                return Err(Error::invalid("solution", "`solution` is missing; add the answer to check"));
            }
            (Question::Hint, None, progress) | (Question::Hint, progress, None) => {
                let progress = progress.as_ref().map(|progress| read("progress", progress)).transpose()?;
                json!(self.hint(&board, progress, budget)?)
            }
            (Question::Check, _, Some(_)) | (Question::Solve, None, _) => return unwanted("progress"),
            _ => return unwanted("solution"),
        })
    }

    fn checks_quickly(&self, board: &Value) -> bool {
        let size = read_board(self, board).ok().and_then(|board| self.size_to_check(&board));
        size.is_some_and(|size| size.width.max(size.height) <= MAX_QUICK_SIDE)
    }

    fn level_of(&self, board: &Value, budget: &mut Budget) -> Result<Value> {
        let Generated { board, solution, stats } = Puzzle::level_of(self, read_board(self, board)?, budget)?;
        if let Some(violation) = self.check(&board, &solution)?.first() {
            return Err(Error::internal(format!("the solution breaks the rule `{}`", violation.rule)));
        }
        Ok(json!({"board": board, "solution": solution, "stats": stats}))
    }

    fn recognises(&self, text: &str) -> Result<()> {
        self.read_board(text).map(drop)
    }

    fn resemblance(&self, text: &str) -> f64 {
        Puzzle::resemblance(self, text)
    }
}

/// A board as text, as a link or as JSON.
fn read_board<P: Puzzle>(puzzle: &P, board: &Value) -> Result<P::Board> {
    match board.as_str().map(|text| text.trim_start_matches('\u{feff}')) {
        Some(text) if !text.trim_start().starts_with('{') => puzzle.read_board(text),
        _ => input::read_field("board", board),
    }
}
