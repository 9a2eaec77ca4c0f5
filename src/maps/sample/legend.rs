//! Numbers a sample's symbols in the order in which they first occur.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::Hash;

use super::{MAX_SIDE, Reading, Sample, SamplePart};
use crate::level::{Error, Result, Size, quoted};

const MAX_NAME: usize = 256;

/// The distinct keys seen so far, up to the limit of a [`Reading`].
pub struct Numbering<'a, Key> {
    reading: Reading<'a>,
    numbers: HashMap<Key, u16>,
    /// What the keys are and how to have fewer, for the error.
    kind: &'static str,
    mend: &'static str,
}

impl<'a, Key: Hash + Eq> Numbering<'a, Key> {
    pub fn new(reading: Reading<'a>, kind: &'static str, mend: &'static str) -> Self {
        Self { reading, numbers: HashMap::new(), kind, mend }
    }

    /// The key's number, and whether it is new.
    pub fn number(&mut self, key: Key) -> Result<(u16, bool)> {
        let next = self.numbers.len();
        let number = *self.numbers.entry(key).or_insert(next as u16);
        let limit = self.reading.max_symbols();
        if self.numbers.len() > limit {
            let field = self.reading.field;
            return Err(Error::invalid(field, format!("`{field}` has over {limit} {}; {}", self.kind, self.mend)));
        }
        Ok((number, usize::from(number) == next))
    }
}

/// Keyboards and editors add and drop the selectors that show a symbol as emoji or as text.
pub fn without_variation_selectors(name: &str) -> Cow<'_, str> {
    const SELECTORS: [char; 2] = ['\u{fe0e}', '\u{fe0f}'];
    match name.trim_start_matches(SELECTORS) {
        rest if rest.contains(SELECTORS) => Cow::Owned(rest.replace(SELECTORS, "")),
        _ => Cow::Borrowed(name),
    }
}

/// Rows of cells, in which an empty name is not drawn.
pub type Rows<'a> = Vec<Vec<Cow<'a, str>>>;

/// A sample of named cells. Short rows and layers end in cells that are not drawn.
pub fn sample_of(layers: &[Rows<'_>], reading: Reading<'_>) -> Result<Sample> {
    let field = reading.field;
    let width = layers.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let height = layers.iter().map(Vec::len).max().unwrap_or(0);
    if width == 0 {
        return Err(Error::invalid(field, format!("`{field}` has no cells; write its rows, one on each line")));
    }
    let size = Size { width, height }.within(field, 1..=MAX_SIDE)?;
    super::check_cells(field, size.cells() * layers.len())?;
    let mut numbering = Numbering::new(reading, "symbols", "use fewer");
    let mut legend = Vec::new();
    let mut cells = vec![None; size.cells() * layers.len()];
    for (layer, rows) in cells.chunks_mut(size.cells()).zip(layers) {
        let named = layer.chunks_mut(width).zip(rows).flat_map(|(cells, names)| cells.iter_mut().zip(names));
        for (cell, name) in named.filter(|(_, name)| !name.is_empty()) {
            let (number, is_new) = numbering.number(without_variation_selectors(name))?;
            if is_new {
                legend.push(checked_name(field, name)?);
            }
            *cell = Some(number);
        }
    }
    Ok(Sample { grid: reading.grid, parts: vec![SamplePart { size, cells }], legend, ..Sample::default() })
}

fn checked_name(field: &str, name: &str) -> Result<String> {
    if name.chars().count() <= MAX_NAME {
        return Ok(name.to_owned());
    }
    Err(Error::invalid(field, format!("the name {} is too long; use at most {MAX_NAME} characters", quoted(name))))
}
