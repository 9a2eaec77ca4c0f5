//! `puzzlewave solve`: solves and grades the board in a file.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::files::{self, Output};
use crate::formats::puzzlink;
use crate::level::{Error, Result, input};
use crate::registry::{BoardRequest, Question, Registry, Solver};
use crate::service::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    /// A board as text or a puzz.link address, or JSON: a board, a level or a /v1/solve request. `-` is standard input
    file: PathBuf,
    /// The game, if the file does not show it
    #[arg(long)]
    ruleset: Option<String>,
    /// The revision whose grader to use [default: a level's own, or else the newest]
    #[arg(long)]
    revision: Option<u32>,
    /// Give up after this long
    #[arg(long)]
    timeout_ms: Option<u64>,
}

pub fn run(arguments: &Arguments, settings: &Settings, registry: &Registry) -> Result<()> {
    let answer = arguments.ask(Question::Solve, json!({}), settings, registry)?;
    Output::new(None).write(format!("{answer}\n").as_bytes()).map(drop)
}

impl Arguments {
    /// Asks about the board in the file. `fields` are added to the request.
    pub fn ask(&self, question: Question, fields: Value, settings: &Settings, registry: &Registry) -> Result<Value> {
        let text = files::read_text(&self.file)?;
        let answer = board_request(&text, fields, self, registry).and_then(|(solver, board_request)| {
            solver.answer(question, &board_request, &mut settings.resolve_limits(board_request.limits)?.budget())
        });
        answer.map_err(|error| error.about(self.file.display()))
    }
}

fn board_request<'a>(
    text: &str,
    fields: Value,
    arguments: &Arguments,
    registry: &'a Registry,
) -> Result<(&'a dyn Solver, BoardRequest)> {
    let mut request = request_in(text)?;
    input::overlay(&mut request, fields);
    if let Some(ruleset) = &arguments.ruleset {
        input::overlay(&mut request, json!({"ruleset": ruleset}));
    } else if input::field(&request, "ruleset").is_none() {
        request["ruleset"] = recognise(&request["board"], registry)?.into();
    }
    if let Some(revision) = arguments.revision {
        input::overlay(&mut request, json!({"revision": revision}));
    }
    if let Some(timeout_ms) = arguments.timeout_ms {
        input::overlay(&mut request, json!({"limits": {"timeout_ms": timeout_ms}}));
    }
    let (ruleset, request) = registry.read_board_request(&request)?;
    Ok((ruleset.solver()?.as_ref(), request))
}

fn request_in(text: &str) -> Result<Value> {
    if !text.trim_start().starts_with('{') {
        return Ok(json!({"board": text}));
    }
    let document = input::parse_json(text)?;
    Ok(match (input::field(&document, "job"), input::field(&document, "board")) {
        (Some(job), Some(board)) => {
            json!({"ruleset": input::field(job, "ruleset"), "revision": input::field(job, "revision"), "board": board})
        }
        (_, Some(_)) => document,
        (_, None) => json!({"board": document}),
    })
}

/// The first ruleset that can read a board written as text.
fn recognise<'a>(board: &Value, registry: &'a Registry) -> Result<&'a str> {
    let unnamed = || Error::invalid("ruleset", "the file does not say which game this is; name it with --ruleset");
    let text = board.as_str().ok_or_else(unnamed)?;
    let mut first_refusal = None;
    for ruleset in registry.newest() {
        match ruleset.solver().and_then(|solver| solver.recognises(text)) {
            Ok(()) => return Ok(&ruleset.description.name),
            Err(_) if first_refusal.is_some() => {}
            Err(error) if puzzlink::is_link(text) => first_refusal = Some(error),
            Err(error) => {
                first_refusal = Some(error.about(format!("read as {} (see --ruleset)", ruleset.description.name)))
            }
        }
    }
    Err(first_refusal.unwrap_or_else(unnamed))
}
