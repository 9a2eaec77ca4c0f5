//! TOML files, with errors that name the file and the line.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use serde::de::DeserializeOwned;
use serde_json::Value;
use toml::Spanned;
use toml::de::DeTable;

use crate::level::{Code, Error, Result, Tiles, within};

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

    /// A ruleset file, less the fields that every family has.
    pub fn parse_body<T: DeserializeOwned>(&self) -> Result<T> {
        let refuse = |error: toml::de::Error| self.error(error.span().unwrap_or_default(), error.message());
        let mut table = DeTable::parse(&self.text).map_err(refuse)?;
        ["name", "family", "revision", "extends", "extends_revision", "title", "rules"]
            .into_iter()
            .for_each(|field| drop(table.get_mut().remove(field)));
        T::deserialize(toml::Deserializer::from(table)).map_err(refuse)
    }

    /// Sets `kept` to a field's number, if the file gives one.
    pub fn take<T: Copy + PartialOrd + Display>(
        &self,
        field: &str,
        given: Option<Spanned<T>>,
        range: RangeInclusive<T>,
        kept: &mut T,
    ) -> Result<()> {
        if let Some(given) = given {
            *kept = within(field, *given.get_ref(), range).map_err(|error| self.error(given.span(), error))?;
        }
        Ok(())
    }

    /// The same, for a list of numbers.
    pub fn take_each<const N: usize>(
        &self,
        field: &str,
        given: Option<Spanned<[usize; N]>>,
        range: RangeInclusive<usize>,
        kept: &mut [usize; N],
    ) -> Result<()> {
        let numbers = given.iter().flat_map(|list| list.get_ref().map(|number| Spanned::new(list.span(), number)));
        numbers.zip(kept).try_for_each(|(number, kept)| self.take(field, Some(number), range.clone(), kept))
    }

    /// Gives `tiles` the file's default weights. Where two names cover one tile, the later line wins.
    pub fn take_weights(&self, weights: &BTreeMap<Spanned<String>, f64>, tiles: &mut Tiles) -> Result<()> {
        let mut weights: Vec<_> = weights.iter().collect();
        weights.sort_by_key(|(name, _)| name.span().start);
        for (name, &weight) in weights {
            let weight = Tiles::check_weight(weight)
                .map_err(|problem| self.error(name.span(), format!("`{name}` {problem}")))?;
            for tile in tiles.named(name.get_ref()).map_err(|error| self.error(name.span(), error))? {
                tiles.0[tile].weight = weight;
            }
        }
        Ok(())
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
