//! A sample as a job writes it.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::openapi::schema::{AnyOfBuilder, ArrayBuilder, ObjectBuilder, Schema};
use utoipa::openapi::{Object, Ref, RefOr, Type};
use utoipa::{PartialSchema, ToSchema};

use super::form::{Form, Layers, LiteralRows};
use super::picture::PictureSource;
use super::several::{self, Joined};
use super::{Reading, Sample, built_in, rows, text, tiled};
use crate::family::Memoized;
use crate::formats::tiled::TiledSource;
use crate::level::{Error, Result};
use crate::wfc::Budget;

/// Read when the job is checked, so that an error can name the path to its field.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SampleSource(pub Value);

impl PartialSchema for SampleSource {
    fn schema() -> RefOr<Schema> {
        let description = "Text or CSV, a list of rows, `{\"png\": BASE64}`, `{\"tiled\": MAP}`, `{\"samples\": […]}`, \
                           or a name: `ruins`, `crypt`, `village`, `caves` or an operator's.";
        let list = || ArrayBuilder::new().items(Value::schema());
        let holding = |name: &str, value: RefOr<Schema>| ObjectBuilder::new().property(name, value).required(name);
        AnyOfBuilder::new()
            .description(Some(description))
            .item(Object::with_type(Type::String))
            .item(list())
            .item(Ref::from_schema_name(PictureSource::name()))
            .item(Ref::from_schema_name(TiledSource::name()))
            .item(holding("samples", list().min_items(Some(1)).max_items(Some(several::MAX_SAMPLES)).into()))
            .item(Ref::from_schema_name(LiteralRows::name()))
            .item(Ref::from_schema_name(Layers::name()))
            .into()
    }
}

impl ToSchema for SampleSource {
    fn name() -> std::borrow::Cow<'static, str> {
        "MapSample".into()
    }

    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        schemas.push((PictureSource::name().into_owned(), PictureSource::schema()));
        schemas.push((LiteralRows::name().into_owned(), LiteralRows::schema()));
        schemas.push((Layers::name().into_owned(), Layers::schema()));
        schemas.push((TiledSource::name().into_owned(), TiledSource::schema()));
        PictureSource::schemas(schemas);
    }
}

/// A sample, and how a canonical job writes it.
struct Resolved {
    sample: Sample,
    canonical: Value,
}

impl Memoized for Resolved {
    fn bytes(&self) -> usize {
        self.sample.bytes() + json_bytes(&self.canonical)
    }
}

fn json_bytes(value: &Value) -> usize {
    let inner = match value {
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(json_bytes).sum(),
        Value::Object(fields) => fields.iter().map(|(name, field)| name.len() + json_bytes(field)).sum(),
        _ => 0,
    };
    size_of::<Value>() + inner
}

impl SampleSource {
    /// Reads the sample, and leaves this canonical. A sample that an earlier job had is not read again.
    pub fn resolve(&mut self, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
        let Reading { field, grid, .. } = reading;
        let mut cache_key = format!("{field} {grid:?} {} {:?} ", reading.is_fixing(), reading.tile_size()).into_bytes();
        serde_json::to_writer(&mut cache_key, &self.0).map_err(Error::internal)?;
        let resolved = Resolved::memoized(&cache_key, || read(Form::of(field, &self.0)?, reading, budget))?;
        self.0.clone_from(&resolved.canonical);
        Ok(resolved.sample.clone())
    }
}

fn read(form: Form, reading: Reading<'_>, budget: &mut Budget) -> Result<Resolved> {
    budget.poll()?;
    match form {
        Form::Name(mut name) => {
            let rows = built_in::text(reading.field, &mut name)?;
            Ok(Resolved { sample: text::read(&[rows.to_owned()], reading, budget)?, canonical: name.into() })
        }
        Form::Text(_) | Form::Literal(_) => {
            let sample = read_rows(form, reading, budget)?;
            let canonical =
                rows::canonical(&sample, |written| read_rows(Form::of(reading.field, written)?, reading, budget));
            // A reading that ran out of time must not settle the canonical form.
            budget.poll()?;
            Ok(Resolved { sample, canonical })
        }
        Form::Picture(mut picture) => {
            let sample = picture.read(reading, budget)?;
            Ok(Resolved { sample, canonical: serde_json::to_value(picture).map_err(Error::internal)? })
        }
        Form::Tiled(mut canonical) => {
            let sample = tiled::read(&mut canonical, reading, budget).map_err(Error::without_fallback)?;
            Ok(Resolved { sample, canonical })
        }
        // Revision 1 would take a list of names or texts for the rows of one sample.
        Form::Several(items) => read_several(&items, reading, budget).map_err(Error::without_fallback),
    }
}

fn read_rows(form: Form, reading: Reading<'_>, budget: &mut Budget) -> Result<Sample> {
    match form {
        Form::Text(pieces) => text::read(&pieces, reading, budget),
        Form::Literal(layers) => rows::read(&layers, reading),
        _ => Err(Error::invalid(reading.field, "these are no rows")),
    }
}

fn read_several(items: &[Value], reading: Reading<'_>, budget: &mut Budget) -> Result<Resolved> {
    let field = reading.field;
    several::check_count(field, items.len())?;
    if reading.is_fixing() {
        return Err(Error::invalid(field, format!("`{field}` is one map; give it one drawing, or `layers` for cubes")));
    }
    let mut joined = Joined::new(reading);
    let mut samples = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let field = &format!("{field}.samples[{index}]");
        let form = Form::of(field, item)?;
        if matches!(form, Form::Several(_)) {
            return Err(Error::invalid(field, format!("`{field}` is a list of samples too; put them all in one list")));
        }
        let Resolved { sample, canonical } = read(form, Reading { field, ..reading }, budget)?;
        joined.add(sample)?;
        samples.push(canonical);
    }
    Ok(Resolved { sample: joined.finish(budget)?, canonical: json!({"samples": samples}) })
}
