//! A job's seed: any short text. A number stands for its digits.

use rand::RngExt;
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;
use utoipa::ToSchema;

use super::input;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Seed {
    /// What a canonical job holds. Read again, it gives this seed.
    canonical: String,
    /// What the random numbers are made from.
    #[serde(skip)]
    normalised: String,
}

/// An integer or any text of up to 256 characters. `42` and `"42"` are one seed, returned as text.
#[derive(ToSchema)]
#[serde(untagged)]
#[schema(as = Seed)]
#[expect(dead_code, reason = "it describes the written forms to OpenAPI")]
pub(super) enum WrittenSeed {
    Text(String),
    Number(i64),
}

impl Seed {
    const MAX_CHARACTERS: usize = 256;

    pub fn random() -> Self {
        let digits = rand::rng().random::<u64>().to_string();
        Self { canonical: digits.clone(), normalised: digits }
    }

    pub fn as_str(&self) -> &str {
        &self.normalised
    }

    /// The text of a seed in the series that this one begins.
    pub fn numbered(&self, number: usize) -> String {
        let text = format!("{}/{number}", self.normalised);
        if text.chars().count() <= Self::MAX_CHARACTERS { text } else { blake3::hash(text.as_bytes()).to_string() }
    }

    fn from_written(written: &Value) -> Option<Self> {
        let normalised: String = match written {
            // Integers of any length keep their digits; `42.0` is 42.
            Value::Number(number) if !number.as_str().contains(['.', 'e', 'E']) => number.as_str().to_owned(),
            Value::Number(number) => input::whole_number(number.as_str())?.to_string(),
            // Keyboards differ in how they encode an accent or a space, and the seed must not.
            Value::String(text) => text.trim().nfkc().take(Self::MAX_CHARACTERS + 1).collect(),
            _ => return None,
        };
        // NFKC makes a space of part of an accent such as `´`, which a second reading would trim off. Such a seed
        // stays as it was typed.
        let canonical = written.as_str().filter(|_| normalised.trim() != normalised).map_or(&*normalised, str::trim);
        let canonical = canonical.to_owned();
        (1..=Self::MAX_CHARACTERS).contains(&normalised.chars().count()).then_some(Self { canonical, normalised })
    }
}

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Value::deserialize(deserializer)?;
        Self::from_written(&written).ok_or_else(|| {
            let expected = format!("an integer, or text of 1 to {} characters", Self::MAX_CHARACTERS);
            de::Error::custom(input::must_be(&expected, &written))
        })
    }
}
