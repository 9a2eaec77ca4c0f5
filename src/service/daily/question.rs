//! Questions about a board. Checks and hints may name a channel and a date in its place.

use std::sync::Arc;
use std::time::Instant;

use bytes::Bytes;
use jiff::Timestamp;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Daily;
use crate::level::{Error, Result, input};
use crate::registry::{BoardRequest, Question, Ruleset};
use crate::service::levels::SMALL_LEVEL_BYTES;
use crate::service::settings::ResolvedLimits;
use crate::service::{Role, Service, Submission};
use crate::wfc::Budget;

/// The fields of a request that name a day.
#[derive(Deserialize)]
pub struct NamedDay {
    channel: String,
    date: Option<String>,
    tz: Option<String>,
}

impl NamedDay {
    pub const FIELDS: [&str; 3] = ["channel", "date", "tz"];

    /// Takes its fields out of `request`. `None` if the request has none of them.
    fn take_from(request: &mut Value, question: Question) -> Result<Option<Self>> {
        let taken = Self::FIELDS.map(|name| (name, input::take_field(request, name)));
        let Some((given, _)) = taken.iter().find(|(_, value)| value.is_some()) else { return Ok(None) };
        if question == Question::Solve {
            let detail = format!("this route takes a board, and no `{given}`; ask /v1/daily with `include=solution`");
            return Err(Error::invalid(*given, detail));
        }
        if *given != "channel" {
            return Err(Error::invalid(*given, format!("`{given}` names a day of a channel; add `channel`")));
        }
        if let Some(field) = ["board", "ruleset"].into_iter().find(|name| input::field(request, name).is_some()) {
            let detail =
                format!("`channel` stands in place of `ruleset` and `board`; leave out `{field}` or `channel`");
            return Err(Error::invalid(field, detail));
        }
        input::read(&taken.into_iter().collect()).map(Some)
    }
}

/// A question that has been read and checked.
struct BoardQuestion {
    question: Question,
    ruleset: Arc<Ruleset>,
    request: BoardRequest,
    /// The day whose board is meant, until that board is in the request.
    daily: Option<Daily>,
    /// The day's `channel`, `date` and `id`, for the reply.
    day_fields: Value,
}

impl BoardQuestion {
    /// `level` is the day's. It does nothing if no day is named, or a second time.
    fn take_board_from(&mut self, level: &[u8]) -> Result<()> {
        let Some(daily) = self.daily.take() else { return Ok(()) };
        let mut level: Value = serde_json::from_slice(level).map_err(Error::internal)?;
        self.request.board = level["board"].take();
        self.day_fields = json!({"channel": daily.channel, "date": daily.date, "id": level["id"]});
        Ok(())
    }

    fn reply(self, budget: &mut Budget) -> Result<String> {
        let mut reply = self.ruleset.answer(self.question, &self.request, budget)?;
        input::overlay(&mut reply, self.day_fields);
        Ok(reply.to_string())
    }
}

impl Service {
    /// Solves, checks or hints at a board, under the same pool and limits as a job. The reply is JSON.
    pub async fn answer(self: &Arc<Self>, question: Question, submission: Submission, role: Role) -> Result<String> {
        let received = Instant::now();
        let is_small = submission.is_small();
        let asked = if is_small {
            self.read_question(question, submission.parse()?, role)?
        } else {
            let read = move |service: &Self, request, _: &mut Budget| service.read_question(question, request, role);
            self.read(submission, |request| Some(request), read).await?
        };
        let limits = self.settings.resolve_limits_since(asked.request.limits, received)?;
        self.until(limits.deadline, self.answer_question(asked, is_small, limits)).await
    }

    /// A day that it names must be one that `role` opens.
    fn read_question(&self, question: Question, mut request: Value, role: Role) -> Result<BoardQuestion> {
        let daily = match NamedDay::take_from(&mut request, question)? {
            Some(NamedDay { channel, date, tz }) => {
                let day = role.day(date.as_deref(), tz.as_deref(), &self.settings, Timestamp::now())?;
                let daily = self.daily(&channel, day.date).map_err(|error| error.at("channel"))?;
                daily.ruleset.solver().map_err(|error| error.at("channel"))?;
                let revision = input::take_field(&mut request, "revision").unwrap_or(daily.ruleset.revision().into());
                // The board comes later, so that a bad request is refused before the day is generated.
                input::overlay(
                    &mut request,
                    json!({"ruleset": daily.ruleset.name(), "revision": revision, "board": ""}),
                );
                Some(daily)
            }
            None => None,
        };
        let (ruleset, request) = self.registry.read_board_request(request)?;
        Ok(BoardQuestion { question, ruleset: Arc::clone(ruleset), request, daily, day_fields: json!({}) })
    }

    async fn answer_question(
        self: &Arc<Self>,
        mut asked: BoardQuestion,
        is_small: bool,
        limits: ResolvedLimits,
    ) -> Result<String> {
        let level = match &asked.daily {
            Some(daily) => self.daily_json(daily.clone(), self.daily_fetch(daily)).await?.entry.body,
            None => Bytes::new(),
        };
        if asked.question == Question::Check && is_small && level.len() <= SMALL_LEVEL_BYTES {
            asked.take_board_from(&level)?;
            if asked.ruleset.solver()?.checks_quickly(&asked.request.board) {
                return asked.reply(&mut Budget::unlimited());
            }
        }
        let answer = move |budget: &mut Budget| {
            asked.take_board_from(&level)?;
            asked.reply(budget)
        };
        self.pool.run(limits.max_backtracks, answer).await
    }
}
