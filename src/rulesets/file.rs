//! Ruleset files: the part that every family's files share, and errors that name the line.

use std::fmt::Display;
use std::ops::Range;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::level::{Code, Error, Result};

/// A ruleset's TOML text, and the name to call it by in errors.
#[derive(Clone, Debug)]
pub struct RulesetFile {
    pub path: String,
    pub text: String,
}

/// The fields that say what a file is.
#[derive(Deserialize)]
pub struct Heading {
    pub name: Spanned<String>,
    pub family: Spanned<String>,
}

impl RulesetFile {
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| self.error(error.span().unwrap_or_default(), error.message()))
    }

    /// An error about the text at `span`.
    pub fn error(&self, span: Range<usize>, problem: impl Display) -> Error {
        let line = self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1;
        Error::new(Code::InvalidRequest, format!("{}, line {line}: {problem}", self.path))
    }
}
