//! What a ruleset says about itself.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::Technique;
use crate::level::{Difficulty, Error, Format, Result, Size, Tiles};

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
    /// The sizes at which each grade can be had.
    pub difficulties: Vec<GradeOffer>,
    /// The sizes of a puzzle whose job names no grade. One with `unique: false` may have any of `sizes`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub any_difficulty: Option<SizeRange>,
    /// Oblong boards that every grade takes, even beyond its `max_side`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub oblongs: Option<Oblongs>,
    /// Whether `unique: false` is refused.
    #[schema(required = false)]
    pub always_unique: bool,
    /// The ladder by which levels are graded, easiest first.
    pub techniques: Vec<Technique>,
    /// What `cells` may name.
    pub tiles: Tiles,
    /// The default of each weight. Empty if the ruleset takes none, or if its tiles come with the job.
    pub weights: BTreeMap<String, f64>,
    /// The JSON Schema of each option.
    #[schema(value_type = Object)]
    pub options: Value,
    pub formats: Vec<Format>,
    /// The revision that the other fields describe.
    #[schema(required = false)]
    pub revision: u32,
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

/// The boards that can be made unique, at some grade or at any.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[schema(as = Reach)]
pub struct SizeRange {
    pub min_side: usize,
    pub max_side: usize,
    /// The fewest cells, not counting holes.
    pub min_cells: usize,
}

/// The longest side that a board may have if its area is small enough.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
pub struct Oblongs {
    pub max_side: usize,
    /// Holes included.
    pub max_cells: usize,
}

#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
pub struct GradeOffer {
    pub difficulty: Difficulty,
    #[serde(flatten)]
    pub sizes: SizeRange,
}

impl SizeRange {
    pub fn offer(self, difficulty: Difficulty) -> GradeOffer {
        GradeOffer { difficulty, sizes: self }
    }

    /// Refuses a size that a unique level cannot have, and then one that the grade cannot.
    pub fn check(
        sizes_for: impl Fn(Option<Difficulty>) -> Self,
        grade: Option<Difficulty>,
        size: Size,
        holes: usize,
    ) -> Result<()> {
        for (grade, field, other_mend) in
            [(None, "size", "set `unique` to false"), (grade, "difficulty", "ask for another grade")]
        {
            let Self { min_side, max_side, min_cells } = sizes_for(grade);
            if size.within(field, min_side..=max_side).is_ok() && size.cells() - holes >= min_cells {
                continue;
            }
            let kind = grade.map_or("unique".to_owned(), |grade| grade.to_string());
            let smallest = Size::square(min_side.max((min_cells - 1).isqrt() + 1));
            let largest = Size::square(max_side);
            let asked = if holes > 0 { format!("{size} with {holes} holes") } else { size.to_string() };
            let detail = format!(
                "{kind} levels come in {smallest} to {largest} (sides of {min_side} to {max_side}, and at least {min_cells} cells), \
                 not {asked}; change `size`, or {other_mend}"
            );
            return Err(Error::invalid(field, detail));
        }
        Ok(())
    }
}
