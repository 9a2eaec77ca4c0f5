//! The one error type, with a stable code and a message that says how to mend the request.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::Serialize;
use utoipa::ToSchema;

use crate::wfc::Stop;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong. Codes never change their meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Code {
    /// Malformed, unknown or out of range.
    InvalidRequest,
    /// No valid API key was sent.
    Unauthorized,
    /// There is no such route, ruleset or channel.
    NotFound,
    /// The route does not take that method.
    MethodNotAllowed,
    /// The body came too slowly.
    RequestTimeout,
    /// The body is too large.
    TooLarge,
    /// It is proved that no level meets the job.
    Unsatisfiable,
    /// The search ran out of backtracks.
    BacktrackLimit,
    /// A pack has no more distinct levels, or a solver no more room.
    Exhausted,
    /// A bug.
    Internal,
    /// The queue is full, or the replica is shutting down.
    Overloaded,
    /// The time ran out.
    Timeout,
    /// A player key does not open this.
    Forbidden,
    /// The caller has sent more requests than the rate limit allows.
    RateLimited,
}

impl std::fmt::Display for Code {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// Why there is no level or no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{detail}")]
#[non_exhaustive]
pub struct Error {
    /// The kind of fault.
    pub code: Code,
    /// What is wrong, and how to mend it.
    pub detail: String,
    /// The path of the field at fault, such as `cells[0].allow`.
    pub field: Option<String>,
    /// Whether an older revision must not be tried in place of the one that refused the job.
    pub(crate) forbids_fallback: bool,
}

impl Error {
    pub(crate) fn new(code: Code, detail: impl Into<String>) -> Self {
        Self { code, detail: detail.into(), field: None, forbids_fallback: false }
    }

    pub(crate) fn invalid(field: impl Into<String>, detail: impl Into<String>) -> Self {
        Self::new(Code::InvalidRequest, detail).at(field)
    }

    #[must_use]
    pub(crate) fn at(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    /// For a fault that an older revision would not notice, and so would misread.
    #[must_use]
    pub(crate) fn without_fallback(self) -> Self {
        Self { forbids_fallback: true, ..self }
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        Self::new(Code::Internal, format!("{cause}; this is a bug in puzzlewave, so please report it with the request"))
    }

    pub(crate) fn overloaded() -> Self {
        Self::new(Code::Overloaded, "every worker is busy and the queue is full; try again in a second")
    }

    pub(crate) fn shutting_down() -> Self {
        Self::new(Code::Overloaded, "this replica is shutting down; try again, or use another")
    }

    /// Says that the field at fault is part of `parent`.
    #[must_use]
    pub(crate) fn inside(self, parent: &str) -> Self {
        let field = self.field.as_ref().map_or_else(|| parent.to_owned(), |field| format!("{parent}.{field}"));
        self.at(field)
    }

    /// Says which file or setting the error is about.
    #[must_use]
    pub(crate) fn about(self, source: impl Display) -> Self {
        Self { detail: format!("{source}: {}", self.detail), ..self }
    }

    /// A name that is none of `known`: offers the nearest, or lists them.
    pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        const MAX_LISTED: usize = 24;
        let known: Vec<_> = known.into_iter().collect();
        let typed: String = name.trim().to_lowercase().chars().take(MAX_QUOTED).collect();
        let nearest = known.iter().map(|known| (strsim::damerau_levenshtein(&typed, known), known)).min();
        let mend = match nearest {
            None => "; there are none here, so leave it out".to_owned(),
            Some((edits, known)) if edits <= known.len().div_ceil(3) => format!(", did you mean {}?", quoted(known)),
            Some(_) => {
                let listed: Vec<_> = known.iter().take(MAX_LISTED).map(|known| quoted(known)).collect();
                format!("; use one of {}{}", listed.join(", "), if known.len() > MAX_LISTED { ", …" } else { "" })
            }
        };
        Self::new(Code::InvalidRequest, format!("unknown {kind} {}{mend}", quoted(name)))
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Timeout | Stop::Cancelled => {
                Self::new(Code::Timeout, "the time ran out; raise `limits.timeout_ms`, or ask for something smaller")
                    .at("limits.timeout_ms")
            }
            Stop::BacktrackLimit => Self::new(
                Code::BacktrackLimit,
                "the search ran out of backtracks; raise `limits.max_backtracks`, loosen the job, or try another seed",
            )
            .at("limits.max_backtracks"),
        }
    }
}

const MAX_QUOTED: usize = 60;

/// A caller's text, made short and printable for a message.
pub fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    for character in text.chars().take(MAX_QUOTED) {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown + if text.chars().nth(MAX_QUOTED).is_some() { "…`" } else { "`" }
}

/// Passes `value` on if it is in `range`.
pub fn within<T: PartialOrd + Display>(field: &str, value: T, range: RangeInclusive<T>) -> Result<T> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(Error::invalid(field, format!("`{field}` is {value}; make it {} to {}", range.start(), range.end())))
}
