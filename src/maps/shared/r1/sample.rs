//! A sample to learn from: rows of text, a PNG, or a built-in name.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;
use utoipa::ToSchema;

use crate::family::Memoized;
use crate::formats::raster::{Raster, colour_name};
use crate::level::{Error, Result, Size, Tile, Tiles, input, quoted};
use crate::maps::sample::built_in::SAMPLES;
use crate::wfc::Budget;

pub const MAX_SIDE: usize = 512;
/// Pictures up to this size are decoded, so that a photograph is rejected for having too many colours.
const MAX_DECODED_SIDE: usize = 1024;
const MAX_SYMBOLS: usize = 64;

/// Rows of text, `{"png": BASE64}`, or a name: `ruins`, `crypt`, `village`, `caves` or an operator's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(untagged)]
#[schema(as = Sample)]
pub enum SampleSource {
    Name(String),
    Rows(Vec<String>),
    Png { png: String },
}

impl<'de> Deserialize<'de> for SampleSource {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Value::deserialize(deserializer)?;
        let png = input::field(&written, "png")
            .filter(|_| written.as_object().is_some_and(|fields| fields.len() == 1))
            .and_then(Value::as_str);
        match (written.as_str().map(str::trim_start), png) {
            (_, Some(png)) => Ok(Self::Png { png: png.to_owned() }),
            (Some(text), _) if text.starts_with("data:") => Ok(Self::Png { png: text.to_owned() }),
            (Some(name), _) if !name.trim_end().contains(['\n', '\r', '[']) => Ok(Self::Name(name.to_owned())),
            _ => input::read(&written)
                .map(Self::Rows)
                .map_err(|_| de::Error::custom(input::must_be(r#"rows of text, {"png": BASE64} or a name"#, &written))),
        }
    }
}

/// A grid of symbols, numbered in the order in which they first occur.
#[derive(Clone)]
pub struct Sample {
    pub size: Size,
    pub cells: Vec<u16>,
    pub legend: Vec<String>,
}

impl SampleSource {
    pub fn built_in() -> impl Iterator<Item = Self> {
        SAMPLES.into_iter().map(|(name, _)| Self::Name(name.to_owned()))
    }

    /// Reads the sample, and leaves this canonical: the same picture, however it was saved.
    pub fn resolve(&mut self, field: &str, budget: &mut Budget) -> Result<Sample> {
        budget.poll()?;
        match self {
            Self::Name(name) => {
                let text = input::built_in("sample", name, &SAMPLES).map_err(|error| error.at(field))?;
                Sample::from_rows(field, &mut vec![text.to_owned()])
            }
            Self::Rows(rows) => Sample::from_rows(field, rows),
            Self::Png { png } => {
                let read = ReadPng::memoized(png.as_bytes(), || ReadPng::new(field, png, budget))?;
                png.clone_from(&read.canonical);
                Ok(read.sample.clone())
            }
        }
    }
}

/// A PNG's sample, and how a canonical job writes it.
struct ReadPng {
    sample: Sample,
    canonical: String,
}

impl ReadPng {
    fn new(field: &str, png: &str, budget: &mut Budget) -> Result<Self> {
        let raster = Raster::from_base64(field, png, MAX_DECODED_SIDE)?;
        budget.poll()?;
        let sample = Sample::new(field, raster.size, &raster.pixels, "colours", |&colour| colour_name(colour))?;
        budget.poll()?;
        Ok(Self { sample, canonical: raster.to_base64()? })
    }
}

impl Memoized for ReadPng {
    fn bytes(&self) -> usize {
        size_of_val(&*self.sample.cells) + 64 * self.sample.legend.len() + self.canonical.len()
    }
}

impl Sample {
    /// Leaves `rows` clean: one to a string, without line ends or blank rows around them.
    pub fn from_rows(field: &str, rows: &mut Vec<String>) -> Result<Self> {
        let text = rows
            .iter()
            .map(|row| row.trim_end_matches(['\r', '\n']))
            .collect::<Vec<_>>()
            .join("\n")
            .replace("\r\n", "\n");
        let lines = text.trim_matches(['\r', '\n', '\u{feff}']).split(['\n', '\r']);
        // Editors add and drop spaces at the end of a row, so those alone do not make it a symbol.
        let mut grid: Vec<Vec<char>> = lines
            .clone()
            .map(|line| line.trim_end().nfc().map(|symbol| if symbol == '\u{a0}' { ' ' } else { symbol }).collect())
            .collect();
        let lengths: Vec<_> = lines.map(|line| line.nfc().count()).collect();
        let is_squared_by_spaces =
            lengths.iter().all(|&length| length == lengths[0]) && grid.iter().any(|row| row.len() != grid[0].len());
        let has_spaces = is_squared_by_spaces || grid.iter().any(|row| row.contains(&' '));
        let full_width = lengths.iter().copied().min().unwrap_or(0);
        let width = grid.iter().map(Vec::len).max().unwrap_or(0).max(if has_spaces { full_width } else { 0 });
        while !has_spaces && grid.last().is_some_and(Vec::is_empty) {
            grid.pop();
        }
        let size = Size { width, height: grid.len() }.within(field, 1..=MAX_SIDE)?;
        if let Some(y) = grid.iter().position(|row| row.len() != width).filter(|_| !has_spaces) {
            return Err(Error::invalid(
                format!("{field}[{y}]"),
                format!("`{field}[{y}]` has {} symbols; give every row {width}", grid[y].len()),
            ));
        }
        grid.iter_mut().for_each(|row| row.resize(width, ' '));
        *rows = grid.iter().map(|row| row.iter().collect()).collect();
        Self::new(field, size, &grid.concat(), "symbols", char::to_string)
    }

    pub fn new<T: Ord + Clone>(
        field: &str,
        size: Size,
        cells: &[T],
        kind: &str,
        name: impl Fn(&T) -> String,
    ) -> Result<Self> {
        let mut distinct: Vec<_> = cells.iter().collect();
        distinct.dedup();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() > MAX_SYMBOLS {
            let detail = format!(
                "{} has {} {kind}; use at most {MAX_SYMBOLS}, as in pixel art saved with no smoothing",
                quoted(field),
                distinct.len()
            );
            return Err(Error::invalid(field, detail));
        }
        let size = size.within(field, 1..=MAX_SIDE)?;
        let mut seen = Vec::new();
        let number = |cell| {
            seen.iter().position(|&known| known == cell).unwrap_or_else(|| {
                seen.push(cell);
                seen.len() - 1
            }) as u16
        };
        Ok(Self { size, cells: cells.iter().map(number).collect(), legend: seen.into_iter().map(name).collect() })
    }

    /// An opaque colour may also be named without its alpha.
    pub fn tiles(&self) -> Tiles {
        let short = |name: &String| name.strip_suffix("ff").filter(|_| name.len() == 9).unwrap_or(name).to_owned();
        Tiles(self.legend.iter().map(|name| Tile { name: name.clone(), group: short(name), weight: 1.0 }).collect())
    }
}
