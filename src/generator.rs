//! The library's face. It is small, since all of it must keep working in every later release.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use crate::formats;
use crate::level::{Error, Format, Result, View, input};
use crate::registry::{Question, Registry, Ruleset};
use crate::service::Settings;
use crate::wfc::Budget;

/// Makes levels of the built-in rulesets, and answers questions about boards, on the calling thread.
///
/// Make one and share it. A request's `limits` hold, with a server's defaults and no maximum.
pub struct Generator {
    registry: Registry,
    settings: Settings,
}

/// A finished level.
#[derive(Clone)]
pub struct Level {
    json: String,
    ruleset: Arc<Ruleset>,
}

impl Generator {
    /// Loads the built-in rulesets.
    pub fn new() -> Self {
        let settings = Settings { max_timeout_ms: u32::MAX.into(), max_backtracks: u64::MAX, ..Settings::default() };
        Self { registry: Registry::built_in(), settings }
    }

    /// Like `POST /v1/levels`.
    pub fn generate(&self, job: &str) -> Result<Level, Error> {
        let planned = self.registry.plan(&parse(job)?, &mut Budget::unlimited())?;
        let level = planned.generate(&mut self.settings.resolve_limits(planned.limits)?.budget())?;
        Ok(Level { json: String::from_utf8(level.json.into()).map_err(Error::internal)?, ruleset: planned.ruleset })
    }

    /// Like `POST /v1/solve`.
    pub fn solve(&self, request: &str) -> Result<String, Error> {
        self.answer(Question::Solve, request)
    }

    /// Like `POST /v1/check`.
    pub fn check(&self, request: &str) -> Result<String, Error> {
        self.answer(Question::Check, request)
    }

    /// Like `POST /v1/hint`.
    pub fn hint(&self, request: &str) -> Result<String, Error> {
        self.answer(Question::Hint, request)
    }

    fn answer(&self, question: Question, request: &str) -> Result<String> {
        let (ruleset, request) = self.registry.read_board_request(parse(request)?)?;
        let mut budget = self.settings.resolve_limits(request.limits)?.budget();
        Ok(ruleset.answer(question, &request, &mut budget)?.to_string())
    }
}

fn parse(json: &str) -> Result<Value> {
    input::parse_json(&formats::decode(json.as_bytes())?)
}

impl Default for Generator {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Generator").finish_non_exhaustive()
    }
}

impl Level {
    /// The whole level, as the service sends it.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// The level in another format, if its ruleset has that one.
    pub fn render(&self, format: Format, view: View) -> Result<Vec<u8>, Error> {
        Ok(self
            .ruleset
            .render(self.json.as_bytes(), self.ruleset.offers(format, view)?, view, &mut Budget::unlimited())?
            .into())
    }
}

impl fmt::Debug for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.json)
    }
}
