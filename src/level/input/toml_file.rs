//! TOML files, with errors that name the file and the line.

use std::fmt::Display;
use std::ops::Range;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::level::{Code, Error, Result};

#[derive(Clone, Debug)]
pub struct TomlFile {
    /// What to call the file in errors.
    pub path: String,
    pub text: String,
}

impl TomlFile {
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        // Only the message: the error's own text quotes the line, which may hold a secret.
        toml::from_str(&self.text).map_err(|error| self.error(error.span().unwrap_or_default(), error.message()))
    }

    /// The file and line of the text at `span`.
    pub fn place(&self, span: Range<usize>) -> String {
        let line = self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1;
        format!("{}, line {line}", self.path)
    }

    pub fn error(&self, span: Range<usize>, problem: impl Display) -> Error {
        Error::new(Code::InvalidRequest, problem.to_string()).about(self.place(span))
    }
}

/// Dates become text, so that they may be written with or without quotes.
pub fn toml_to_json(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(toml_to_json).collect(),
        toml::Value::Table(fields) => fields.into_iter().map(|(name, value)| (name, toml_to_json(value))).collect(),
    }
}
