//! JSON to our types. It takes numbers in quotes, names in any case, `null` for an absent field
//! and JSON inside a string, and it reports the path of whatever it cannot take.

use std::fmt::Display;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::{must_be, parse_json, same_name, whole_number};
use crate::level::{Code, Error, Result, quoted};

pub fn read<T: DeserializeOwned>(value: &Value) -> Result<T> {
    read_field("", value)
}

/// Reads a value that stands at `field` in a larger request.
pub fn read_field<T: DeserializeOwned>(field: &str, value: &Value) -> Result<T> {
    T::deserialize(Forgiving(value)).map_err(|fault| fault.under(field).into_error())
}

#[derive(Debug, thiserror::Error)]
#[error("{problem}")]
struct Fault {
    path: String,
    problem: String,
    /// Otherwise `problem` ends a sentence that the path begins.
    is_sentence: bool,
}

impl Fault {
    fn under(mut self, parent: &str) -> Self {
        let joint = if parent.is_empty() || self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        self.path = format!("{parent}{joint}{}", self.path);
        self
    }

    fn into_error(self) -> Error {
        let subject = if self.path.is_empty() { "the request".to_owned() } else { quoted(&self.path) };
        let detail = if self.is_sentence { self.problem } else { format!("{subject} {}", self.problem) };
        let error = Error::new(Code::InvalidRequest, detail);
        if self.path.is_empty() { error } else { error.at(self.path) }
    }

    fn unknown(kind: &str, name: &str, known: &[&str]) -> Self {
        Self {
            path: String::new(),
            problem: Error::unknown(kind, name, known.iter().copied()).detail,
            is_sentence: true,
        }
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(problem: T) -> Self {
        Self { path: String::new(), problem: problem.to_string(), is_sentence: false }
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("field", name, known).under(name)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("value", name, known)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::custom("is missing; add it").under(name)
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::custom("is given twice; keep one").under(name)
    }
}

#[derive(Clone, Copy)]
struct Forgiving<'a>(&'a Value);

impl<'a> Forgiving<'a> {
    fn refuse(self, expected: &str) -> Fault {
        de::Error::custom(must_be(expected, self.0))
    }

    fn text(self) -> Option<&'a str> {
        self.0.as_str().or_else(|| self.0.as_number().map(serde_json::Number::as_str))
    }

    /// The list or object inside a string, which is how a query string carries one.
    fn embedded(self, opening: char) -> Option<Value> {
        self.0.as_str().filter(|text| text.trim_start().starts_with(opening)).and_then(|text| parse_json(text).ok())
    }

    fn unsigned<T: TryFrom<i128>>(self) -> Result<T, Fault> {
        match self.text().and_then(whole_number) {
            Some(number @ 0..) => T::try_from(number).map_err(|_| self.refuse("a smaller number")),
            _ => Err(self.refuse("a whole number of 0 or more")),
        }
    }

    fn object<'de, V: Visitor<'de>>(self, names: &'static [&'static str], visitor: V) -> Result<V::Value, Fault> {
        let embedded = self.embedded('{');
        let fields = embedded.as_ref().unwrap_or(self.0).as_object().ok_or_else(|| self.refuse("an object, in { }"))?;
        visitor.visit_map(Fields { fields: fields.iter(), names, pending: None })
    }
}

macro_rules! unsigned {
    ($($method:ident => $visit:ident),*) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> { visitor.$visit(self.unsigned()?) })*
    };
}

impl<'de> Deserializer<'de> for Forgiving<'_> {
    type Error = Fault;

    serde::forward_to_deserialize_any!(i8 i16 i32 f32 char bytes byte_buf unit unit_struct identifier ignored_any);
    unsigned!(deserialize_u8 => visit_u8, deserialize_u16 => visit_u16, deserialize_u32 => visit_u32, deserialize_u64 => visit_u64);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.0.clone().deserialize_any(visitor).map_err(de::Error::custom)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is = |words: [&str; 2]| self.text().is_some_and(|text| words.iter().any(|word| same_name(text, word)));
        match self.0.as_bool() {
            Some(value) => visitor.visit_bool(value),
            None if is(["true", "1"]) => visitor.visit_bool(true),
            None if is(["false", "0"]) => visitor.visit_bool(false),
            None => Err(self.refuse("true or false")),
        }
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let number = self.text().and_then(whole_number).ok_or_else(|| self.refuse("a whole number"))?;
        visitor.visit_i64(number.try_into().map_err(|_| self.refuse("a number nearer to 0"))?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let number = self.text().and_then(|text| text.trim().parse().ok()).filter(|number: &f64| number.is_finite());
        visitor.visit_f64(number.ok_or_else(|| self.refuse("a number such as 50 or 0.5"))?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.text().ok_or_else(|| self.refuse("text, in double quotes"))?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let embedded = self.embedded('[');
        let items = match embedded.as_ref().unwrap_or(self.0) {
            Value::Array(items) => items.as_slice(),
            // PowerShell, among others, writes a list of one as the item alone.
            item @ (Value::String(_) | Value::Object(_)) => std::slice::from_ref(item),
            _ => return Err(self.refuse("a list, in [ ]")),
        };
        visitor.visit_seq(Items(items.iter().enumerate()))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        // A command line or a query string gives a pair as `[3,-1]`, or as `3,-1`.
        let bare = || self.0.as_str().and_then(|text| parse_json(&format!("[{text}]")).ok());
        let embedded = self.embedded('[').or_else(bare);
        match embedded.as_ref().unwrap_or(self.0).as_array() {
            Some(items) if items.len() == len => visitor.visit_seq(Items(items.iter().enumerate())),
            _ => Err(self.refuse(&format!("a list of {len} items"))),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, len: usize, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.object(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.object(names, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let typed = self.text().ok_or_else(|| self.refuse(&format!("one of {}", names.join(", "))))?;
        visitor.visit_enum(StrDeserializer::new(spelt_as(typed, names)))
    }
}

fn spelt_as<'a>(typed: &'a str, names: &[&'a str]) -> &'a str {
    names.iter().copied().find(|name| same_name(typed, name)).unwrap_or(typed)
}

struct Items<'a>(std::iter::Enumerate<std::slice::Iter<'a, Value>>);

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Fault> {
        let Some((index, item)) = self.0.next() else { return Ok(None) };
        seed.deserialize(Forgiving(item)).map(Some).map_err(|fault| fault.under(&format!("[{index}]")))
    }
}

struct Fields<'a> {
    fields: serde_json::map::Iter<'a>,
    names: &'static [&'static str],
    pending: Option<(&'a str, &'a Value)>,
}

impl<'de> MapAccess<'de> for Fields<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Fault> {
        let names = self.names;
        let mut fields = self.fields.by_ref().map(|(key, value)| (spelt_as(key, names), value));
        // A null field is absent, but a misspelt one is still reported.
        self.pending = fields.find(|(name, value)| !value.is_null() || !(names.is_empty() || names.contains(name)));
        self.pending.map(|(name, _)| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        let (name, value) = self.pending.take().expect("serde asks for a key before its value");
        seed.deserialize(Forgiving(value)).map_err(|fault| fault.under(name))
    }
}
