//! A period's `days`: single days that an operator has rerolled or set by hand.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Value, json};

use super::job::DailyJob;
use super::source::Source;
use crate::level::{Code, Error, Result, input, within};
use crate::registry::{Registry, Ruleset};
use crate::service::Settings;
use crate::wfc::Budget;

/// A reroll generates every candidate before its own.
const MAX_REROLL: u32 = 100;
const GIVE_ONE: &str = "give exactly one of `reroll`, `job` and `board`, as in { reroll = 1 }";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Override {
    reroll: Option<u32>,
    job: Option<Value>,
    board: Option<Value>,
    /// The game of `board`, if it is not the day's usual one.
    ruleset: Option<String>,
    revision: Option<u32>,
}

/// Reads one entry of `days`. `usual` is the job that the day would have without it.
pub fn read(entry: &Value, usual: &Arc<DailyJob>, settings: &Settings, registry: &Registry) -> Result<Source> {
    if !entry.is_object() {
        return Err(Error::new(Code::InvalidRequest, GIVE_ONE));
    }
    let Override { reroll, job, board, ruleset, revision } = input::read(entry)?;
    if board.is_none() && (ruleset.is_some() || revision.is_some()) {
        return Err(Error::new(Code::InvalidRequest, "`ruleset` and `revision` go beside `board`, or inside `job`"));
    }
    match (reroll, job, board) {
        (Some(0), None, None) => Ok(Source::Schedule(Arc::clone(usual))),
        (Some(count), None, None) => Ok(Source::Reroll(Arc::clone(usual), within("reroll", count, 0..=MAX_REROLL)?)),
        (None, Some(job), None) => Ok(Source::Job(own_job(job, usual, registry)?)),
        (None, None, Some(board)) => {
            let revisions = registry.revisions(ruleset.as_deref().unwrap_or(usual.ruleset.name()))?;
            let revision = revision.unwrap_or(default_revision(revisions, usual));
            prove(&board, registry.get(revisions[0].name(), Some(revision))?, settings)
        }
        _ => Err(Error::new(Code::InvalidRequest, GIVE_ONE)),
    }
}

/// The usual job's revision if the game is the same, and else the oldest. No release can change either.
fn default_revision(revisions: &[Arc<Ruleset>], usual: &DailyJob) -> u32 {
    if revisions[0].name() == usual.ruleset.name() { usual.ruleset.revision() } else { revisions[0].revision() }
}

/// A job that names its ruleset stands alone, so that a level's own `job` gives that level. Any other is laid over the
/// usual one.
fn own_job(mut written: Value, usual: &DailyJob, registry: &Registry) -> Result<Arc<DailyJob>> {
    if !written.is_object() {
        return Err(Error::invalid("job", format!("`job` {}", input::must_be("a table, in { }", &written))));
    }
    if input::field(&written, "ruleset").is_none() {
        let mut job = usual.job.clone();
        input::overlay(&mut job, written);
        return DailyJob::for_one_day(job, registry);
    }
    if input::field(&written, "revision").is_none() {
        let revision = default_revision(registry.named_in(&written)?, usual);
        input::overlay(&mut written, json!({"revision": revision}));
    }
    DailyJob::for_one_day(written, registry)
}

fn prove(board: &Value, ruleset: &Arc<Ruleset>, settings: &Settings) -> Result<Source> {
    let deadline = Instant::now() + Duration::from_millis(settings.max_timeout_ms);
    let level = ruleset.level_of(board, &mut Budget::unlimited().with_deadline(deadline)).map_err(|error| {
        let slow = Error::invalid("board", "the proof takes too long; raise `max_timeout_ms`, or use a smaller board");
        if error.code == Code::Timeout { slow } else { error }.about(format!("read as `{}`", ruleset.name()))
    })?;
    Ok(Source::Board(Arc::clone(ruleset), Arc::new(level)))
}
