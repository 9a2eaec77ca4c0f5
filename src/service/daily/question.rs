//! Checks and hints that name a channel and a date in place of a board.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Daily;
use crate::level::{Error, Result, input};
use crate::registry::{BoardRequest, Question, Ruleset};
use crate::service::settings::ResolvedLimits;
use crate::service::{Role, Service};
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
pub struct BoardQuestion {
    ruleset: Arc<Ruleset>,
    pub request: BoardRequest,
    /// The day whose board is meant, if the request has none of its own.
    daily: Option<Daily>,
}

impl Service {
    /// A day that it names must be one that `role` opens.
    pub(crate) fn read_question(&self, question: Question, mut request: Value, role: Role) -> Result<BoardQuestion> {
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
        Ok(BoardQuestion { ruleset: Arc::clone(ruleset), request, daily })
    }

    /// The reply, as JSON. One about a day has that day's `channel`, `date` and `id`.
    pub(crate) async fn answer_question(
        self: &Arc<Self>,
        question: Question,
        BoardQuestion { ruleset, mut request, daily }: BoardQuestion,
        limits: ResolvedLimits,
    ) -> Result<String> {
        let day = match daily {
            Some(daily) => Some((self.daily_json(daily.clone(), self.daily_fetch(&daily)).await?, daily)),
            None => None,
        };
        let answer = move |budget: &mut Budget| {
            let mut added = json!({});
            if let Some((served, daily)) = day {
                let mut level: Value = serde_json::from_slice(&served.entry.body).map_err(Error::internal)?;
                request.board = level["board"].take();
                added = json!({"channel": daily.channel, "date": daily.date, "id": level["id"]});
            }
            let mut reply = ruleset.answer(question, &request, budget)?;
            input::overlay(&mut reply, added);
            Ok(reply.to_string())
        };
        self.pool.run(limits.max_backtracks, answer).await
    }
}
