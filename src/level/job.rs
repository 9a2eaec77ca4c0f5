//! A request for a level.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};
use utoipa::ToSchema;

use super::seed::WrittenSeed;
use super::size::WrittenSize;
use super::{Error, Result, Seed, Size, input};

/// A request for a level. Only `ruleset` is required. In a level it is canonical: defaults, seed
/// and revision are filled in, and `limits` is left out.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Job<Options: Default> {
    /// A name from `/v1/rulesets`.
    pub ruleset: String,
    /// Which of the ruleset's generators to use. Left out, the newest that can honour the job.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revision: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<WrittenSize>)]
    pub size: Option<Size>,
    /// The third side of `size`, for a ruleset that has layers. See [`Self::read`] and [`Self::canonical`].
    #[serde(skip)]
    pub depth: Option<usize>,
    /// Left out, the server picks one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<WrittenSeed>)]
    pub seed: Option<Seed>,
    /// How likely each tile, or group of tiles, is. 0 keeps it out.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[schema(value_type = BTreeMap<String, f64>)]
    pub weights: BTreeMap<String, Weight>,
    /// Left out, any grade may come.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difficulty: Option<Difficulty>,
    /// Whether the level is proved to have one solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unique: Option<bool>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<CellRule>,
    #[serde(default)]
    pub options: Options,
    // Plain `skip_serializing` would hide the field from OpenAPI as well.
    #[serde(default, skip_serializing_if = "always")]
    pub limits: Limits,
    /// Set by a ruleset whose tile names are ambiguous for this job. See [`super::TileIndex::is_ambiguous`].
    #[serde(skip)]
    pub has_ambiguous_names: bool,
}

fn always(_: &Limits) -> bool {
    true
}

impl<Options: Default + Serialize + DeserializeOwned> Job<Options> {
    /// Only a ruleset that `has_depth` takes a `size` with three sides.
    pub fn read(written: &Value, has_depth: bool) -> Result<Self> {
        let Some((size, depth)) = input::field(written, "size").filter(|_| has_depth).and_then(Size::with_depth) else {
            return input::read(written);
        };
        let mut rest = written.clone();
        input::take_field(&mut rest, "size");
        Ok(Self { size: Some(size), depth: Some(depth), ..input::read(&rest)? })
    }

    /// The job as a level returns it.
    pub fn canonical(&self) -> Result<Box<RawValue>> {
        let Some((size, depth)) = self.size.zip(self.depth) else { return to_raw_value(self).map_err(Error::internal) };
        let mut written = serde_json::to_value(self).map_err(Error::internal)?;
        written["size"] = format!("{size}x{depth}").into();
        to_raw_value(&written).map_err(Error::internal)
    }
}

impl<Options: Default> Job<Options> {
    /// For a map, which has neither a grade nor a solution to be the only one.
    pub fn refuse_grading(&mut self) -> Result<()> {
        let asked = [("difficulty", self.difficulty.is_some()), ("unique", self.unique.take() == Some(true))];
        let Some((field, _)) = asked.into_iter().find(|&(_, is_asked)| is_asked) else { return Ok(()) };
        Err(Error::invalid(field, format!("`{}` is not a puzzle; leave `{field}` out", self.ruleset)))
    }

    /// For a logic puzzle: fills in `unique`, and refuses a grade without it.
    pub fn resolve_unique(&mut self) -> Result<bool> {
        let unique = *self.unique.get_or_insert(true);
        if !unique && self.difficulty.is_some() {
            return Err(Error::invalid(
                "difficulty",
                "only a unique level has a grade; leave out `difficulty` or `unique`",
            ));
        }
        Ok(unique)
    }
}

/// A weight, written without a fraction when it has none.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(transparent)]
pub struct Weight(pub f64);

impl Serialize for Weight {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 { serializer.serialize_u64(self.0 as u64) } else { serializer.serialize_f64(self.0) }
    }
}

/// A grade, measured by a solver that uses human techniques, and not by players.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Difficulty {
    Easy,
    Medium,
    Hard,
    Expert,
}

impl Difficulty {
    pub const ALL: [Self; 4] = [Self::Easy, Self::Medium, Self::Hard, Self::Expert];

    /// The grade below.
    pub fn easier(self) -> Option<Self> {
        Some(Self::ALL[(self as usize).checked_sub(1)?])
    }
}

impl fmt::Display for Difficulty {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

/// Limits one cell to some tiles, or keeps some out of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CellRule {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<usize>,
    /// In a map of cubes, the layer, from 0 on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<usize>,
    /// In a graph, in place of `x` and `y`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub node: Option<usize>,
    /// Names of tiles or groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub allow: Option<Vec<String>>,
    /// Names of tiles or groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deny: Option<Vec<String>>,
}

/// Limits decide whether a level comes, never which one. Left out, the server's defaults hold.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    /// Includes the wait for a worker.
    pub timeout_ms: Option<u64>,
    pub max_backtracks: Option<u64>,
}
