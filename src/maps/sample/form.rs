//! Tells apart the forms in which a job can write a sample.

use serde::Deserialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::picture::PictureSource;
use super::{built_in, text, tiled};
use crate::level::{Error, Result, input};

/// How every PNG begins, in base64.
const PNG_START: &str = "iVBORw0KGg";
const MAX_EMBEDDINGS: usize = 3;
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
        Written { field, embeddings: 0 }.any(written)
    }
}

/// Where a value stands in a job.
#[derive(Clone, Copy)]
struct Written<'a> {
    field: &'a str,
    /// How many times it is JSON inside a string.
    embeddings: usize,
}

impl Written<'_> {
    fn any(self, written: &Value) -> Result<Form> {
        let field = self.field;
        if self.embeddings > MAX_EMBEDDINGS {
            return Err(Error::invalid(
                field,
                format!("`{field}` is JSON in a string, many times over; send it as JSON"),
            ));
        }
        match written {
            _ if tiled::is_tiled(written) => Ok(Form::Tiled(written.clone())),
            Value::String(text) => self.string(text),
            Value::Array(items) => self.list(items),
            Value::Object(_) => self.object(written),
            _ => Err(Error::invalid(field, format!("`{field}` {}", input::must_be(FORMS, written)))),
        }
    }

    fn string(self, text: &str) -> Result<Form> {
        let trimmed = text.trim().trim_start_matches('\u{feff}');
        if is_picture(trimmed) {
            return self.object(&json!({"png": trimmed}));
        }
        // A query string or the command line carries JSON inside a string.
        if let Some(Ok(inner)) = trimmed.starts_with(['[', '{']).then(|| input::parse_json(trimmed)) {
            return Self { embeddings: self.embeddings + 1, ..self }.any(&inner);
        }
        if trimmed.contains(['\n', '\r', '[', '<']) {
            return self.text(vec![text.to_owned()]);
        }
        Ok(Form::Name(trimmed.to_owned()))
    }

    fn text(self, pieces: Vec<String>) -> Result<Form> {
        let field = self.field;
        let whole = pieces.join("\n");
        let whole = whole.trim().trim_start_matches('\u{feff}');
        let is_json = whole.starts_with(['[', '{']) && whole.contains([',', ':']) && input::parse_json(whole).is_ok();
        if is_json || is_picture(whole) {
            return self.string(whole);
        }
        if is_xml(whole) {
            let detail =
                format!("`{field}` is XML but no whole Tiled map; send a tile set as the `tileset` of `tiled`");
            return Err(Error::invalid(field, detail).without_fallback());
        }
        Ok(Form::Text(pieces))
    }

    fn list(self, items: &[Value]) -> Result<Form> {
        let field = self.field;
        if lists_samples(field, items) {
            return self.samples(items.to_vec());
        }
        // A CSV reader makes a list of one cell of each row that has no commas.
        let only_cell = |row: &Value| match row.as_array()?.as_slice() {
            [Value::String(cells)] if !is_name(cells) => Some(cells.clone()),
            _ => None,
        };
        if let Some(rows) = items.iter().map(only_cell).collect() {
            return self.text(rows);
        }
        if items.iter().any(Value::is_array) {
            return Ok(Form::Literal(vec![items.to_vec()]));
        }
        self.text(input::read_field(field, &items.into())?)
    }

    fn samples(self, items: Vec<Value>) -> Result<Form> {
        if let [only] = &items[..] { self.any(only) } else { Ok(Form::Several(items)) }
    }

    fn object(self, written: &Value) -> Result<Form> {
        let field = self.field;
        let has = |name| input::field(written, name).is_some();
        if has("samples") {
            return self.samples(listed_samples(field, written)?);
        }
        if has("rows") {
            return input::read_field(field, written).map(|LiteralRows { rows }| Form::Literal(vec![rows]));
        }
        if has("layers") {
            return input::read_field(field, written).map(|Layers { layers }| Form::Literal(layers));
        }
        if has("png") {
            return input::read_field(field, written).map(Form::Picture);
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

/// Even if it is cut short.
fn is_xml(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('<') else { return false };
    let opens_tag = rest.starts_with(|first: char| first.is_ascii_alphabetic() || "?!".contains(first));
    let has_attribute = ["=\"", "='"].iter().any(|value| rest.contains(value));
    opens_tag && (has_attribute || rest.contains("</") && rest.ends_with('>'))
}
