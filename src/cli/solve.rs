//! `puzzlewave solve`: solves and grades each board in a file.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::files::{self, Output};
use super::recognise;
use crate::formats::{self, Collection, Entry};
use crate::level::{Code, Error, Result, input};
use crate::registry::{Question, Registry};
use crate::service::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    board: BoardArguments,
    /// Only find a solution, with no count and no grade
    #[arg(long)]
    no_prove: bool,
}

// The flags of every command that reads boards. A doc comment here would become the command's help.
#[derive(clap::Args)]
pub struct BoardArguments {
    /// Boards as text, CSV, XSB, .sok, .slc or puzz.link addresses, or JSON: a board, a level, a pack or a /v1/solve
    /// request. `-` is standard input
    file: PathBuf,
    /// The game, if the file does not show it
    #[arg(long)]
    ruleset: Option<String>,
    /// The revision whose grader to use [default: a level's own, or else the newest]
    #[arg(long)]
    revision: Option<u32>,
    /// Give up on a level after this long
    #[arg(long)]
    timeout_ms: Option<u64>,
}

pub fn run(Arguments { board, no_prove }: &Arguments, settings: &Settings, registry: &Registry) -> Result<()> {
    let text = files::read_boards(&board.file)?;
    let asker = Asker { arguments: board, no_prove: *no_prove, settings, registry };
    asker.solve_file(&text).map_err(|error| error.about(board.file.display()))
}

impl BoardArguments {
    /// Asks about the one board in the file. `fields` are added to the request.
    pub fn ask(&self, question: Question, fields: Value, settings: &Settings, registry: &Registry) -> Result<Value> {
        let text = files::read_boards(&self.file)?;
        let asker = Asker { arguments: self, no_prove: false, settings, registry };
        asker.ask(question, &text, fields).map_err(|error| error.about(self.file.display()))
    }
}

/// Puts questions about boards, as the flags say.
struct Asker<'a> {
    arguments: &'a BoardArguments,
    no_prove: bool,
    settings: &'a Settings,
    registry: &'a Registry,
}

impl Asker<'_> {
    fn solve_file(&self, text: &str) -> Result<()> {
        // A wrong flag is one fault, and not one for each level.
        if let Some(name) = &self.arguments.ruleset {
            self.registry.get(name, self.arguments.revision)?.solver()?;
        }
        let Collection { levels, may_be_one_board } = Collection::read(text)?;
        let answer = match &levels[..] {
            [level] => self.solve(level)?,
            _ if may_be_one_board && self.is_one_board(text, &levels) => self.ask(Question::Solve, text, json!({}))?,
            _ => return self.solve_each(&levels),
        };
        Output::new(None).write(format!("{answer}\n").as_bytes()).map(drop)
    }

    /// Whether blank lines only strayed into a board. Its pieces would hardly each have a solution.
    fn is_one_board(&self, text: &str, pieces: &[Entry]) -> bool {
        let is_read = match &self.arguments.ruleset {
            Some(name) => self.registry.get(name, None).is_ok_and(|ruleset| recognise::can_read(ruleset, text)),
            None => !recognise::readers(text, self.registry).is_empty(),
        };
        let is_level = |piece: &Entry| {
            piece.board.as_ref().is_ok_and(|board| board.lines().count() >= 3)
                && self.solve(piece).is_ok_and(|answer| has_solution(&answer))
        };
        is_read && !pieces.iter().all(is_level)
    }

    /// Prints a line for each level: its answer, or its problem.
    fn solve_each(&self, levels: &[Entry]) -> Result<()> {
        let mut output = Output::new(None);
        let mut failures = Vec::new();
        for (number, level) in (1_usize..).zip(levels) {
            let mut line = json!({"number": number, "title": title_of(level)});
            let result = self.solve(level).unwrap_or_else(|error| {
                let problem = problem(&error, level);
                failures.push((number, error));
                problem
            });
            input::overlay(&mut line, result);
            if !output.write(format!("{line}\n").as_bytes())? {
                break;
            }
        }
        let Some((number, error)) = failures.first() else { return Ok(()) };
        let summary = format!("{} of {} levels failed; the first is level {number}", failures.len(), levels.len());
        Err(error.clone().about(summary))
    }

    fn solve(&self, level: &Entry) -> Result<Value> {
        self.ask(Question::Solve, level.board.as_ref().map_err(Error::clone)?, json!({}))
    }

    fn ask(&self, question: Question, text: &str, fields: Value) -> Result<Value> {
        let mut request = request_in(text)?;
        input::overlay(&mut request, fields);
        if self.no_prove {
            input::overlay(&mut request, json!({"prove": false}));
        }
        if let Some(revision) = self.arguments.revision {
            input::overlay(&mut request, json!({"revision": revision}));
        }
        if let Some(timeout_ms) = self.arguments.timeout_ms {
            input::overlay(&mut request, json!({"limits": {"timeout_ms": timeout_ms}}));
        }
        match &self.arguments.ruleset {
            Some(name) => self.answer_as(name, question, &request),
            None if input::field(&request, "ruleset").is_some() => self.answer(question, &request),
            None => self.answer_unnamed(question, &request),
        }
    }

    /// A board that fits several games is of the only one in which it has a solution. Anything else would be a guess.
    fn answer_unnamed(&self, question: Question, request: &Value) -> Result<Value> {
        let text = input::field(request, "board").and_then(Value::as_str).ok_or_else(recognise::unnamed)?;
        let readers = recognise::readers(text, self.registry);
        match readers[..] {
            [] => return Err(recognise::likeliest_error(text, self.registry)),
            [only] => return self.answer_as(only.name(), question, request),
            _ => {}
        }
        let mut solved = Vec::new();
        for reader in &readers {
            match self.answer_as(reader.name(), question, request) {
                Ok(answer) if has_solution(&answer) => solved.push(answer),
                Err(error) if ![Code::InvalidRequest, Code::Unsatisfiable].contains(&error.code) => {
                    return Err(recognise::ambiguous(&readers));
                }
                _ => {}
            }
        }
        solved.pop().filter(|_| solved.is_empty()).ok_or_else(|| recognise::ambiguous(&readers))
    }

    fn answer_as(&self, ruleset: &str, question: Question, request: &Value) -> Result<Value> {
        let mut request = request.clone();
        input::overlay(&mut request, json!({"ruleset": ruleset}));
        self.answer(question, &request)
    }

    fn answer(&self, question: Question, request: &Value) -> Result<Value> {
        let (ruleset, request) = self.registry.read_board_request(request.clone())?;
        let mut budget = self.settings.resolve_limits(request.limits)?.budget();
        ruleset.answer(question, &request, &mut budget)
    }
}

fn has_solution(answer: &Value) -> bool {
    answer["solutions"] != "none"
}

fn problem(error: &Error, level: &Entry) -> Value {
    let mut problem = json!({"line": level.line, "code": error.code, "detail": error.detail});
    if let Some(field) = &error.field {
        problem["field"] = field.as_str().into();
    }
    problem
}

/// A level of a pack goes by its seed.
fn title_of(level: &Entry) -> Option<String> {
    let seed = || {
        let document = input::parse_json(level.board.as_ref().ok()?).ok()?;
        Some(document["job"]["seed"].as_str()?.to_owned())
    };
    level.title.clone().or_else(seed)
}

fn request_in(text: &str) -> Result<Value> {
    if !text.trim_start().starts_with('{') {
        return Ok(json!({"board": text}));
    }
    formats::refuse_strays(text, 1)?;
    let document = input::parse_json(text)?;
    Ok(match (input::field(&document, "job"), input::field(&document, "board")) {
        (Some(job), Some(board)) => {
            json!({"ruleset": input::field(job, "ruleset"), "revision": input::field(job, "revision"), "board": board})
        }
        (_, Some(_)) => document,
        (_, None) => match document["detail"].as_str() {
            Some(detail) => return Err(Error::invalid("board", format!("this is no level, but an error: {detail}"))),
            None => json!({"board": document}),
        },
    })
}
