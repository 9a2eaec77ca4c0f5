//! Reads a request's fields. Text becomes JSON, and JSON becomes our types. Each step accepts what has only one
//! meaning, and names the field of anything else.

mod json;
mod typed;

use serde_json::Value;

pub use self::json::{MAX_NESTING, parse_json};
pub use self::typed::{read, read_field};
use super::{Error, Result, quoted};

/// Whether two names are the same apart from case, outer blanks, and `_`, `-` or space between words.
pub fn same_name(typed: &str, name: &str) -> bool {
    typed.trim().chars().map(fold).eq(name.chars().map(fold))
}

/// Equal for names that [`same_name`] takes as the same, once the typed one is trimmed.
pub fn folded_name(name: &str) -> String {
    name.chars().map(fold).collect()
}

fn fold(character: char) -> char {
    if matches!(character, '-' | ' ') { '_' } else { character.to_ascii_lowercase() }
}

/// Whether an operator's name for something is safe in a path, a header and a metric.
pub fn is_plain_name(name: &str) -> bool {
    (1..=64).contains(&name.len()) && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'))
}

/// Takes a field out of an object, however its name is typed. `null` counts as absent.
pub fn take_field(object: &mut Value, name: &str) -> Option<Value> {
    let fields = object.as_object_mut()?;
    let key = fields.keys().find(|key| same_name(key, name))?.clone();
    fields.shift_remove(&key).filter(|value| !value.is_null())
}

/// Looks up a field of an object, however its name is typed. `null` counts as absent.
pub fn field<'a>(object: &'a Value, name: &str) -> Option<&'a Value> {
    object.as_object()?.iter().find(|(key, value)| same_name(key, name) && !value.is_null()).map(|(_, value)| value)
}

/// The same, to change it.
pub fn field_mut<'a>(object: &'a mut Value, name: &str) -> Option<&'a mut Value> {
    let mut fields = object.as_object_mut()?.iter_mut();
    fields.find(|(key, value)| same_name(key, name) && !value.is_null()).map(|(_, value)| value)
}

/// Lays `changes` over `base`, field by field.
pub fn overlay(base: &mut Value, changes: Value) {
    match changes {
        Value::Object(fields) if base.is_object() => {
            for (name, change) in fields {
                let mut field = take_field(base, &name).unwrap_or_default();
                overlay(&mut field, change);
                base[name] = field;
            }
        }
        other => *base = other,
    }
}

/// Reads `9`, ` 9 `, `9.0` or `1e3`.
pub fn whole_number(text: &str) -> Option<i128> {
    const LARGEST_EXACT: f64 = (1_u64 << 53) as f64;
    let text = text.trim();
    text.parse().ok().or_else(|| {
        // `1.000` is a thousand in much of the world, so it is not guessed at.
        let may_be_thousands = text.split_once('.').is_some_and(|(_, fraction)| fraction == "000");
        let number: f64 = text.parse().ok()?;
        (number.fract() == 0.0 && number.abs() <= LARGEST_EXACT && !may_be_thousands).then_some(number as i128)
    })
}

/// The end of a sentence that begins with a field's name.
pub fn must_be(expected: &str, found: &Value) -> String {
    format!("must be {expected}, not {}", quoted(&found.to_string()))
}

/// Marks a name as a built-in sample's or tile set's, even if an operator's file has that name too.
pub const BUILT_IN_PREFIX: &str = "built-in:";

/// The content of the built-in entry that `name` names. Leaves `name` canonical.
pub fn built_in<'a>(kind: &str, name: &mut String, entries: &[(&str, &'a str)]) -> Result<&'a str> {
    let bare = name.strip_prefix(BUILT_IN_PREFIX);
    let found = entries.iter().find(|(known, _)| same_name(bare.unwrap_or(name), known));
    let &(known, content) = found.ok_or_else(|| Error::unknown(kind, name, entries.iter().map(|&(known, _)| known)))?;
    *name = format!("{}{known}", bare.map_or("", |_| BUILT_IN_PREFIX));
    Ok(content)
}
