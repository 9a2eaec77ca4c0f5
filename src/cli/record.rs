//! `puzzlewave record`: a playthrough as a ruleset file holds it.

use serde_json::json;

use super::files::Output;
use super::solve;
use crate::formats::frames_text;
use crate::level::{Error, Result, input};
use crate::registry::{Question, Registry};
use crate::service::Settings;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    board: solve::BoardArguments,
    /// The moves, in LURD [default: a shortest solution]
    #[arg(long)]
    moves: Option<String>,
}

pub fn run(Arguments { board, moves }: &Arguments, settings: &Settings, registry: &Registry) -> Result<()> {
    let played = match moves {
        None => board.ask(Question::Solve, json!({}), settings, registry)?["solution"].take(),
        Some(moves) => {
            let mut hint = board.ask(Question::Hint, json!({"progress": moves}), settings, registry)?;
            if hint["kind"] != "solved" {
                let reason = hint["reason"].as_str().unwrap_or_default();
                return Err(Error::invalid("moves", format!("the moves do not solve the board. {reason}")));
            }
            hint["progress"].take()
        }
    };
    let unplayed =
        |_| Error::invalid("board", "there is nothing to record; give a maze or Sokoban board that can be solved");
    let frames: Vec<frames_text::Rows> = input::read(&played["frames"]).map_err(unplayed)?;
    Output::new(None).write((frames_text::write(&frames) + "\n").as_bytes()).map(drop)
}
