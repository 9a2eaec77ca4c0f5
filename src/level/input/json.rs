//! Text to JSON, refusing deep nesting and repeated fields.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use crate::level::{Code, Error, Result, quoted};

/// How deep lists and objects may nest.
pub const MAX_NESTING: usize = 32;

pub fn parse_json(text: &str) -> Result<Value> {
    let text = text.trim_end();
    let parsed = serde_json::from_str(text);
    // Each field has a colon, so a tree with as many fields has lost none to a repeat. That spares most texts a pass.
    let colons = text.bytes().filter(|&byte| byte == b':').count();
    let checked = match &parsed {
        Ok(value) if count_fields(value, MAX_NESTING) == Some(colons) => Ok(()),
        _ => Shape { depth: 0 }.deserialize(&mut serde_json::Deserializer::from_str(text)),
    };
    checked.and(parsed).map_err(|error| {
        let detail = if text.is_empty() {
            r#"there is no JSON to read; send an object such as {"ruleset": "flow"}"#.to_owned()
        } else if error.is_data() {
            error.to_string()
        } else if text.contains(['“', '”', '\'']) || !text.contains('"') {
            format!("malformed JSON: {error}; put names and text in straight double quotes, and check that the shell kept them")
        } else {
            format!("malformed JSON: {error}; check the commas, quotes and brackets there")
        };
        Error::new(Code::InvalidRequest, detail)
    })
}

/// `None` if it nests over `depth` deep.
fn count_fields(value: &Value, depth: usize) -> Option<usize> {
    let inner = |item| count_fields(item, depth.checked_sub(1)?);
    match value {
        Value::Array(items) => items.iter().map(inner).sum(),
        Value::Object(fields) => fields.values().map(|field| Some(1 + inner(field)?)).sum(),
        _ => Some(0),
    }
}

#[derive(Clone, Copy)]
struct Shape {
    depth: usize,
}

impl Shape {
    fn inner<E: de::Error>(self) -> Result<Self, E> {
        // A number that is kept as digits arrives as one more map, so that level is allowed for.
        if self.depth > MAX_NESTING {
            return Err(E::custom(format!("lists and objects may nest {MAX_NESTING} deep; flatten the one")));
        }
        Ok(Self { depth: self.depth + 1 })
    }
}

impl<'de> DeserializeSeed<'de> for Shape {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! accept {
    ($($method:ident($($kind:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $kind)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for Shape {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("JSON")
    }

    accept!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let inner = self.inner()?;
        while items.next_element_seed(inner)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let inner = self.inner()?;
        let mut keys = Vec::new();
        while let Some(key) = fields.next_key::<String>()? {
            keys.push(key);
            fields.next_value_seed(inner)?;
        }
        keys.sort_unstable();
        match keys.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => {
                Err(de::Error::custom(format!("{} is given twice; keep one in the object ending", quoted(&pair[0]))))
            }
            None => Ok(()),
        }
    }
}
