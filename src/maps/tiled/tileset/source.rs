//! A tile set as a job writes it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::openapi::schema::{AnyOfBuilder, ObjectBuilder, Schema};
use utoipa::openapi::{Object, Ref, RefOr, Type};
use utoipa::{PartialSchema, ToSchema};

use super::definition::{self, Definition};
use super::{FIELD, TileSet, TileSetBuilder, gumin, sheet, tiled_file};
use crate::family::Memoized;
use crate::level::{Error, Grid, Result, input};
use crate::maps::art;
use crate::maps::sample::tiled::is_tiled;
use crate::wfc::Budget;

/// One for each grid.
const BUILT_IN: [(&str, Grid, &str); 3] = [
    ("roads", Grid::Square, include_str!("../../../../config/rulesets/tilesets/roads.json")),
    ("isles", Grid::HEX, include_str!("../../../../config/rulesets/tilesets/isles.json")),
    ("town", Grid::Cube, include_str!("../../../../config/rulesets/tilesets/town.json")),
];

/// Read when the job is checked, so that an error can name the path to its field.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct TileSetSource(Value);

impl PartialSchema for TileSetSource {
    fn schema() -> RefOr<Schema> {
        let description = "A name (`roads`, `isles`, `town` or an operator's), Gumin's XML, a definition, \
                           `{\"tiled\": FILE}` or `{\"png\": BASE64}`.";
        let mut forms = AnyOfBuilder::new().description(Some(description)).item(Object::with_type(Type::String));
        // A generated client takes the first form that parses, and any object parses as an empty definition.
        for tag in ["tiled", "png", "samples", "rows", "layers"] {
            forms = forms.item(ObjectBuilder::new().property(tag, Value::schema()).required(tag));
        }
        forms.item(Ref::from_schema_name(Definition::name())).item(Value::schema()).into()
    }
}

impl ToSchema for TileSetSource {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        schemas.push((Definition::name().into_owned(), Definition::schema()));
        Definition::schemas(schemas);
    }
}

/// A tile set, and how a canonical job writes it.
struct Resolved {
    canonical: Value,
    set: Arc<TileSet>,
    written_bytes: usize,
}

impl Memoized for Resolved {
    fn bytes(&self) -> usize {
        let symbols = &self.set.symbols;
        4 * self.written_bytes + 256 * symbols.count() + symbols.art.bytes() + self.set.compiled.bytes()
    }
}

impl TileSetSource {
    pub fn default_for(grid: Grid) -> Self {
        let &(name, ..) = BUILT_IN.iter().find(|(_, own, _)| *own == grid).unwrap_or(&BUILT_IN[0]);
        Self(name.into())
    }

    /// Reads the tile set, and leaves this canonical. `grid` holds for a form that does not state its own.
    pub fn resolve(
        &mut self,
        grid: Grid,
        subset: Option<&str>,
        is_for_world: bool,
        budget: &mut Budget,
    ) -> Result<Arc<TileSet>> {
        let cache_key = format!("{grid:?} {subset:?} {is_for_world} {}", self.0);
        let resolved = Resolved::memoized(cache_key.as_bytes(), || {
            let set = read(&mut self.0, grid, subset, budget)?.finish(is_for_world, budget)?;
            Ok(Resolved { canonical: self.0.take(), set: Arc::new(set), written_bytes: cache_key.len() })
        })?;
        self.0.clone_from(&resolved.canonical);
        Ok(Arc::clone(&resolved.set))
    }
}

fn read(written: &mut Value, grid: Grid, subset: Option<&str>, budget: &mut Budget) -> Result<TileSetBuilder> {
    if is_tiled(written) {
        return tiled_file::read(written, subset, budget);
    }
    if gumin::is_xml(written) {
        return gumin::read(written, subset, budget);
    }
    if subset.is_some() {
        return Err(Error::invalid(
            "options.subset",
            "only Gumin's XML and Tiled files have subsets; leave `subset` out",
        ));
    }
    if sheet::is_sample(written) {
        return sheet::read(written, grid, budget);
    }
    match written {
        Value::String(name) if !name.trim_start().starts_with('{') => {
            let entries = BUILT_IN.map(|(name, _, json)| (name, json));
            let json = input::built_in("tile set", name, &entries).map_err(|error| error.at(FIELD))?;
            let own_grid = BUILT_IN.iter().find(|(.., own)| *own == json).map_or(grid, |&(_, grid, _)| grid);
            let mut set = definition::read(&mut input::parse_json(json)?, own_grid, budget)?;
            set.symbols.art = art::for_tile_set(own_grid, &set.symbols, &set.transforms);
            Ok(set)
        }
        _ => definition::read(written, grid, budget),
    }
}
