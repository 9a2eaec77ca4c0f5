//! A board's size, and the ways people write it.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;
use utoipa::ToSchema;

use super::{Error, Result, input};

const TIMES: [char; 4] = ['x', 'X', '×', '*'];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

/// A board's size: `9`, `"9x7"` or `{"width": 9, "height": 7}`. A map of cubes has a third side: `"9x7x4"`, or `depth`.
#[derive(ToSchema)]
#[serde(untagged)]
#[schema(as = Size)]
#[expect(dead_code, reason = "it describes the written forms to OpenAPI")]
pub(super) enum WrittenSize {
    Side(u16),
    Text(String),
    Sides { width: u16, height: u16, depth: Option<u16> },
}

impl Size {
    pub const fn square(side: usize) -> Self {
        Self { width: side, height: side }
    }

    /// Passes the size on if both its sides are in `sides`.
    pub fn within(self, field: &str, sides: RangeInclusive<usize>) -> Result<Self> {
        if sides.contains(&self.width) && sides.contains(&self.height) {
            return Ok(self);
        }
        Err(Error::invalid(field, format!("`{field}` is {self}; make each side {} to {}", sides.start(), sides.end())))
    }

    /// Splits a size that is written with three sides into the size of a layer, and the number of layers.
    pub(super) fn with_depth(written: &Value) -> Option<(Self, usize)> {
        let (layer, depth) = match written.as_str().and_then(|text| text.rsplit_once(TIMES)) {
            Some((layer, depth)) if layer.contains(TIMES) => (layer.into(), depth.into()),
            _ => {
                let mut sides = written.clone();
                let depth: Value = input::take_field(&mut sides, "depth")?;
                (sides, depth)
            }
        };
        Some((Self::from_written(&layer)?, input::read(&depth).ok()?))
    }

    fn from_written(written: &Value) -> Option<Self> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Sides {
            width: usize,
            height: usize,
        }
        let side = |text: &str| input::whole_number(text).and_then(|side| usize::try_from(side).ok());
        match written {
            Value::Number(number) => side(number.as_str()).map(Self::square),
            Value::String(text) => match text.split_once(TIMES) {
                Some((width, height)) => Some(Self { width: side(width)?, height: side(height)? }),
                None => side(text).map(Self::square),
            },
            _ => input::read(written).ok().map(|Sides { width, height }| Self { width, height }),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Value::deserialize(deserializer)?;
        Self::from_written(&written)
            .ok_or_else(|| de::Error::custom(input::must_be(r#"9, "9x7" or {"width": 9, "height": 7}"#, &written)))
    }
}
