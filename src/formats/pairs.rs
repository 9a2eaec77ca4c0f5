//! Builds JSON from `name=value` pairs, as in a query string or on the command line.

use serde_json::{Map, Value};

use crate::level::input::MAX_NESTING;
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
