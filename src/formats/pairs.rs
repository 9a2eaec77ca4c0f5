//! Builds JSON from `name=value` pairs, as in a query string or on the command line.

use serde_json::{Map, Value};

use super::decode;
use crate::level::input::{MAX_NESTING, parse_json};
use crate::level::{Error, Result, quoted};

/// `weights.straight=50` becomes `{"weights": {"straight": "50"}}`. Values stay text, which
/// [`super::read`] turns into whatever the field needs. An empty value counts as absent.
pub fn from_pairs<N: AsRef<str>, V: AsRef<str>>(pairs: impl IntoIterator<Item = (N, V)>) -> Result<Value> {
    let mut root = Value::Object(Map::new());
    for (name, value) in pairs {
        let name = name.as_ref();
        let value = value.as_ref();
        if value.is_empty() {
            continue;
        }
        let twice = || Error::invalid(name, format!("{} is given twice; keep one", quoted(name)));
        let mut slot = &mut root;
        for part in name.splitn(MAX_NESTING, '.') {
            if slot.is_null() {
                *slot = Value::Object(Map::new());
            }
            slot = slot.as_object_mut().ok_or_else(twice)?.entry(part).or_insert(Value::Null);
        }
        if !slot.is_null() && slot.as_str() != Some(value) {
            return Err(twice());
        }
        *slot = value.into();
    }
    Ok(root)
}

/// Reads a query string, or a body written like one.
pub fn read_query(text: &str) -> Result<Value> {
    let pairs: Vec<_> = form_urlencoded::parse(text.as_bytes()).collect();
    // Bytes that are not UTF-8 all decode to one character, which would make different seeds one.
    if let Some((name, _)) = pairs.iter().find(|(_, value)| value.contains(char::REPLACEMENT_CHARACTER)) {
        return Err(Error::invalid(
            name.as_ref(),
            format!("{} is not UTF-8; percent-encode it as UTF-8", quoted(name)),
        ));
    }
    from_pairs(pairs)
}

/// Reads a body of JSON, or of `name=value` pairs as `curl -d` and forms send them.
pub fn read_document(bytes: &[u8]) -> Result<Value> {
    let text = decode(bytes)?;
    let is_name = |name: &str| name.chars().all(|character| character.is_alphanumeric() || "._".contains(character));
    let is_form = text.split_once('=').is_some_and(|(name, _)| is_name(name));
    if is_form { read_query(text.trim()) } else { parse_json(&text) }
}
