//! A Strimko ruleset, as its files define it.

use serde::Deserialize;
use serde_json::json;
use toml::Spanned;

use super::{plan, techniques};
use crate::family::{Description, Sizes};
use crate::formats::TomlFile;
use crate::level::{Difficulty, Format, Result};

pub struct Game {
    pub about: Description,
    /// For a stream's straight step and its diagonal one.
    pub step_weights: [u64; 2],
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    straight_step_weight: Option<Spanned<u64>>,
    diagonal_step_weight: Option<Spanned<u64>>,
}

impl Game {
    pub fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        let mut step_weights = [1; 2];
        for file in files {
            let given: Definition = file.parse_body()?;
            file.take("straight_step_weight", given.straight_step_weight, 1..=10, &mut step_weights[0])?;
            file.take("diagonal_step_weight", given.diagonal_step_weight, 1..=10, &mut step_weights[1])?;
        }
        Ok(Self { about, step_weights })
    }

    pub fn describe(&self) -> Description {
        Description {
            family: "strimko",
            sizes: Sizes {
                min: *plan::SIDES.start(),
                max: *plan::SIDES.end(),
                default: plan::DEFAULT_SIDE,
                square: true,
            },
            difficulties: Difficulty::ALL.map(|grade| plan::sizes_for(Some(grade)).offer(grade)).into(),
            any_difficulty: Some(plan::sizes_for(None)),
            techniques: techniques::LADDER.into(),
            tiles: plan::tiles(*plan::SIDES.end()),
            formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png],
            example: json!({"ruleset": self.about.name, "size": 6, "seed": 42, "difficulty": "medium"}),
            ..self.about.clone()
        }
    }
}
