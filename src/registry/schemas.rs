//! A family's types as JSON Schema, for OpenAPI and for `/v1/rulesets`.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::family::Family;

/// The schemas of one family.
#[derive(Clone, Debug, Default)]
pub struct Schemas {
    /// Every schema by name, with those it refers to.
    pub components: BTreeMap<String, Value>,
    /// The name of the schema for `options`, `board`, `solution` and `stats`.
    pub parts: BTreeMap<&'static str, String>,
}

impl Schemas {
    pub(super) fn of<F: Family>() -> Self {
        let mut schemas = Self::default();
        schemas.add::<F::Options>("options");
        schemas.add::<F::Board>("board");
        schemas.add::<F::Solution>("solution");
        schemas.add::<F::Stats>("stats");
        schemas
    }

    pub fn add<T: ToSchema>(&mut self, part: &'static str) {
        let mut found = vec![(T::name().into_owned(), T::schema())];
        T::schemas(&mut found);
        self.components.extend(found.into_iter().map(|(name, schema)| (name, json!(schema))));
        self.parts.insert(part, T::name().into_owned());
    }

    /// Widens these schemas to cover another revision or ruleset of the family too. Where both have a type, it gets
    /// the fields of either, as `newer` describes them, and requires only what both require.
    pub fn merge(&mut self, newer: &Self) {
        for (name, schema) in &newer.components {
            let merged = self.components.entry(name.clone()).or_insert_with(|| schema.clone());
            for (field, property) in schema["properties"].as_object().into_iter().flatten() {
                merged["properties"][field] = property.clone();
            }
            if let Some(required) = merged.get_mut("required").and_then(Value::as_array_mut) {
                required.retain(|field| schema["required"].as_array().is_some_and(|both| both.contains(field)));
            }
        }
    }

    /// Each option's schema, with references written out so that it stands alone.
    pub(super) fn options(&self) -> Value {
        let mut options = self.components[&self.parts["options"]].get("properties").cloned().unwrap_or(json!({}));
        self.write_out(&mut options);
        options
    }

    fn write_out(&self, schema: &mut Value) {
        if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
            *schema = self.components[name].clone();
        }
        match schema {
            Value::Object(fields) => fields.values_mut().for_each(|inner| self.write_out(inner)),
            Value::Array(items) => items.iter_mut().for_each(|inner| self.write_out(inner)),
            _ => {}
        }
    }
}
