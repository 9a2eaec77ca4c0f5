//! TOML files, with errors that name the file and the line.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use serde::de::DeserializeOwned;
use serde_json::Value;
use toml::Spanned;
use toml::de::DeTable;

use super::encoding::{decode_keeping_strays, legible, refuse_strays};
use crate::level::{Code, Error, Result, Tiles, quoted, within};

#[derive(Clone, Debug)]
pub struct TomlFile {
    /// What to call the file in errors.
    pub path: String,
    pub text: String,
}

impl TomlFile {
    /// A file as people save it: with any line ends, no-break spaces from a web page, and legacy bytes in comments.
    pub fn decode(path: String, bytes: &[u8]) -> Result<Self> {
        let text = decode_keeping_strays(bytes).map_err(|error| error.about(&path))?;
        let text = tidied(&text.replace("\r\n", "\n").replace('\r', "\n"));
        refuse_strays(&text, 1).map_err(|error| error.about(&path))?;
        Ok(Self { path, text })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        // Only the message: the error's own text quotes the line, which may hold a secret.
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            match self.text.get(span.clone()).filter(|_| error.message() == "duplicate key") {
                Some(key) => self.error(span, format!("duplicate key {}; keep one", quoted(key))),
                None => self.error(span, error.message()),
            }
        })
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

/// Makes odd spaces plain and comments legible. Strings stay as they are, since one may be a secret or a seed.
fn tidied(text: &str) -> String {
    let mut tidy = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest.as_bytes()),
            _ => first.len_utf8(),
        };
        let (piece, after) = rest.split_at(length);
        match first {
            '#' => tidy.push_str(&legible(piece)),
            '\u{200b}' | '\u{feff}' => {}
            _ if first.is_whitespace() && !first.is_ascii() => tidy.push(' '),
            _ => tidy.push_str(piece),
        }
        rest = after;
    }
    tidy
}

/// The length of the string that `text` begins with, quotes included.
fn string_length(text: &[u8]) -> usize {
    let quote = text[0];
    let is_multiline = text.starts_with(&[quote; 3]);
    let delimiter = &text[..if is_multiline { 3 } else { 1 }];
    let mut at = delimiter.len();
    while at < text.len() {
        if text[at..].starts_with(delimiter) {
            // A multi-line string may end in quotes of its own.
            let quotes = text[at..].iter().take_while(|&&byte| byte == quote).count();
            return at + if is_multiline { quotes } else { 1 };
        }
        at += if quote == b'"' && text[at] == b'\\' { 2 } else { 1 };
    }
    text.len()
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

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Result<String> {
        TomlFile::decode("mine.toml".to_owned(), bytes).map(|file| file.text)
    }

    #[test]
    fn a_no_break_space_is_a_space_except_in_a_string() {
        let text = "a\u{a0}=\u{a0}\"x\\\"\u{a0}\" # it's\nb\u{202f}= '''\u{a0}'''\u{a0}";
        assert_eq!(decoded(text.as_bytes()).unwrap(), "a = \"x\\\"\u{a0}\" # it's\nb = '''\u{a0}''' ");
    }

    #[test]
    fn a_legacy_byte_may_stand_only_in_a_comment() {
        assert_eq!(decoded(b"a = 1 # caf\xe9").unwrap(), "a = 1 # café");
        assert!(decoded(b"a = 1\nb = '# caf\xe9'").unwrap_err().detail.contains("line 2 is not UTF-8"));
    }
}
