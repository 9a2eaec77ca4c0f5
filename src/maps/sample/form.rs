//! Tells apart the forms in which a job can write a sample.

use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::picture::PictureSource;
use super::{built_in, text, tiled};
use crate::level::{Error, Result, input};

/// How every PNG begins, in base64.
const PNG_START: &str = "iVBORw0KGg";
const FORMS: &str = r#"rows of text, {"png": BASE64}, {"tiled": MAP}, {"samples": […]} or a name"#;

pub enum Form {
    Name(String),
    /// Each piece is one line or several.
    Text(Vec<String>),
    /// Layers of rows, to be read just as they are.
    Literal(Vec<Vec<Value>>),
    Picture(PictureSource),
    Tiled(Value),
    Several(Vec<Value>),
}

/// Cells just as they are written: nothing is taken for a comment or a separator. A row is a string of symbols, or a
/// list of names in which `null` is not drawn.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = SampleRows)]
pub struct LiteralRows {
    rows: Vec<Value>,
}

/// For cubes: the rows of each layer, from the ground up.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = SampleLayers)]
pub struct Layers {
    layers: Vec<Vec<Value>>,
}

impl Form {
    pub fn of(field: &str, written: &Value) -> Result<Self> {
        match written {
            _ if tiled::is_tiled(written) => Ok(Self::Tiled(written.clone())),
            Value::String(text) => Self::of_string(field, text),
            Value::Array(items) => Self::of_list(field, items),
            Value::Object(_) => Self::of_object(field, written),
            _ => Err(Error::invalid(field, format!("`{field}` {}", input::must_be(FORMS, written)))),
        }
    }

    fn of_string(field: &str, text: &str) -> Result<Self> {
        let trimmed = text.trim().trim_start_matches('\u{feff}');
        if is_picture(trimmed) {
            return Self::of_object(field, &json!({"png": trimmed}));
        }
        // A query string or the command line carries JSON inside a string.
        if let Some(Ok(inner)) = trimmed.starts_with(['[', '{']).then(|| input::parse_json(trimmed)) {
            return Self::of(field, &inner);
        }
        if trimmed.contains(['\n', '\r', '[', '<']) {
            return Self::of_text(field, vec![text.to_owned()]);
        }
        Ok(Self::Name(trimmed.to_owned()))
    }

    fn of_text(field: &str, pieces: Vec<String>) -> Result<Self> {
        let whole = pieces.join("\n");
        let whole = whole.trim().trim_start_matches('\u{feff}');
        let is_xml = whole.starts_with('<') && whole.ends_with('>') && whole.contains("</") && whole.contains('=');
        let is_json = whole.starts_with(['[', '{']) && whole.contains([',', ':']) && input::parse_json(whole).is_ok();
        if is_json || is_picture(whole) {
            return Self::of_string(field, whole);
        }
        if is_xml {
            let detail = format!("`{field}` is XML but no Tiled map; send a tile set as the `tileset` of `tiled`");
            return Err(Error::invalid(field, detail).without_fallback());
        }
        Ok(Self::Text(pieces))
    }

    fn of_list(field: &str, items: &[Value]) -> Result<Self> {
        if lists_samples(field, items) {
            return Self::of_samples(field, items.to_vec());
        }
        // A CSV reader makes a list of one cell of each row that has no commas.
        let only_cell = |row: &Value| match row.as_array()?.as_slice() {
            [Value::String(cells)] if !is_name(cells) => Some(cells.clone()),
            _ => None,
        };
        if let Some(rows) = items.iter().map(only_cell).collect() {
            return Self::of_text(field, rows);
        }
        if items.iter().any(Value::is_array) {
            return Ok(Self::Literal(vec![items.to_vec()]));
        }
        Self::of_text(field, input::read_field(field, &items.into())?)
    }

    fn of_samples(field: &str, items: Vec<Value>) -> Result<Self> {
        if let [only] = &items[..] { Self::of(field, only) } else { Ok(Self::Several(items)) }
    }

    fn of_object(field: &str, written: &Value) -> Result<Self> {
        let has = |name| input::field(written, name).is_some();
        if has("samples") {
            return Self::of_samples(field, listed_samples(field, written)?);
        }
        if has("rows") {
            return input::read_field(field, written).map(|LiteralRows { rows }| Self::Literal(vec![rows]));
        }
        if has("layers") {
            return input::read_field(field, written).map(|Layers { layers }| Self::Literal(layers));
        }
        if has("png") {
            return input::read_field(field, written).map(Self::Picture);
        }
        Err(Error::invalid(field, format!("`{field}` {}", input::must_be(FORMS, written))))
    }
}

pub fn is_picture(text: &str) -> bool {
    text.starts_with("data:") || text.starts_with(PNG_START)
}

/// Whether a string reads as the name of one cell, and not as a row of symbols.
fn is_name(text: &str) -> bool {
    text::symbols(text).nth(2).is_none() || text.trim_start_matches('#').starts_with(char::is_alphanumeric)
}

/// Whether a list holds whole samples, and not rows.
fn lists_samples(field: &str, items: &[Value]) -> bool {
    let is_whole = |item: &Value| match item {
        Value::String(text) => is_picture(text) || text.trim().contains('\n') || built_in::is_name(text),
        _ => item.is_object(),
    };
    if items.iter().any(Value::is_object) || items.len() > 1 && items.iter().all(is_whole) {
        return true;
    }
    // Lists of strings are also rows of names, which is all that they can be in a tile set's example.
    let is_drawing = |item: &Value| {
        let rows: Vec<_> = item.as_array().into_iter().flatten().map_while(Value::as_str).collect();
        let is_rectangle = rows.iter().all(|row| text::symbols(row).count() == text::symbols(rows[0]).count());
        rows.len() > 1 && is_rectangle && rows.iter().any(|row| !is_name(row))
    };
    !field.ends_with(".example")
        && !items.is_empty()
        && items.iter().all(|item| is_drawing(item) || is_whole(item))
        && items.iter().any(Value::is_array)
}

/// The entries of `samples`. The fields beside it hold for each picture that does not give its own.
fn listed_samples(field: &str, written: &Value) -> Result<Vec<Value>> {
    let mut shared = written.clone();
    let listed = input::take_field(&mut shared, "samples").unwrap_or_default();
    let mut items: Vec<Value> = input::read_field(&format!("{field}.samples"), &listed)?;
    super::several::check_count(field, items.len())?;
    let mut has_picture = false;
    for item in &mut items {
        if item.as_str().is_some_and(is_picture) {
            *item = json!({"png": item.take()});
        }
        if input::field(item, "png").is_some() {
            let own = std::mem::replace(item, shared.clone());
            input::overlay(item, own);
            has_picture = true;
        }
    }
    match shared.as_object().and_then(|fields| fields.keys().next()).filter(|_| !has_picture) {
        Some(name) => {
            let detail = format!("no sample is a PNG, so {} means nothing; leave it out", crate::level::quoted(name));
            Err(Error::invalid(field, detail))
        }
        None => Ok(items),
    }
}
