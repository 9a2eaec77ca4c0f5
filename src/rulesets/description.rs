//! What a ruleset says about itself.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use crate::level::{Format, Tiles};

/// A ruleset's rules, sizes, tiles, options and revisions.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
#[schema(as = Ruleset)]
pub struct Description {
    pub name: String,
    pub title: String,
    /// Rulesets of one family have the same kind of options, board and solution.
    pub family: &'static str,
    /// The game's rules, for a player.
    pub rules: String,
    pub sizes: Sizes,
    /// What `weights` and `cells` may name.
    pub tiles: Tiles,
    /// The JSON Schema of each option.
    #[schema(value_type = Object)]
    pub options: Value,
    pub formats: Vec<Format>,
    /// Oldest first. A job's level never changes within a revision.
    pub revisions: Vec<u32>,
    /// A job to try.
    #[schema(value_type = Object)]
    pub example: Value,
}

/// The lengths that a side of the board may have.
#[derive(Clone, Copy, Debug, Default, Serialize, ToSchema)]
pub struct Sizes {
    pub min: usize,
    pub max: usize,
    pub default: usize,
    /// Whether width and height must be equal.
    pub square: bool,
}
