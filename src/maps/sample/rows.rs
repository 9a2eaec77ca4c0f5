//! Rows that are read just as they are written, and the canonical form of a sample of text or names.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::legend::{Rows, sample_of};
use super::{MAX_SIDE, Reading, Sample, text};
use crate::level::{Error, Grid, Result, input};

/// Each row is a string of symbols, or a list of names in which `null` is not drawn.
pub fn read(layers: &[Vec<Value>], reading: Reading<'_>) -> Result<Sample> {
    let field = reading.field;
    if layers.len() > 1 && reading.grid != Grid::Cube {
        let detail = "only a map of cubes has layers; give `size` three sides, or list drawings as `samples`";
        return Err(Error::invalid(field, detail));
    }
    let mut cell_count = 0;
    let mut read_row = |(index, row): (usize, &Value)| {
        let cells = cells_of(&format!("{field}[{index}]"), row)?;
        cell_count += cells.len();
        super::check_cells(field, cell_count).map(|()| cells)
    };
    let layers = layers.iter().map(|rows| rows.iter().enumerate().map(&mut read_row).collect());
    let layers: Vec<Rows<'_>> = layers.collect::<Result<_>>()?;
    let width = layers.iter().flatten().next().map_or(0, Vec::len);
    let uneven = layers.iter().find_map(|rows| rows.iter().position(|row| row.len() != width));
    if let Some(index) = uneven.filter(|_| !reading.is_fixing()) {
        let detail = format!("the rows differ in length; give `{field}[{index}]` {width} names, like the first");
        return Err(Error::invalid(field, detail));
    }
    sample_of(&layers, reading)
}

fn cells_of(field: &str, row: &Value) -> Result<Vec<Cow<'static, str>>> {
    if let Some(row) = row.as_str() {
        let row = text::normalized(row);
        return Ok(text::symbols(&row).take(MAX_SIDE + 1).map(|symbol| symbol.to_owned().into()).collect());
    }
    let names: Vec<Option<String>> = input::read_field(field, row)?;
    let tidy = |name: String| if name.trim().is_empty() { name } else { text::normalized(name.trim()) };
    Ok(names.into_iter().map(|name| name.map(tidy).unwrap_or_default().into()).collect())
}

/// The shortest way to write a sample that `read_back` takes for the same one.
pub fn canonical(sample: &Sample, mut read_back: impl FnMut(&Value) -> Result<Sample>) -> Value {
    let part = &sample.parts[0];
    let name = |cell: &Option<u16>| cell.map(|symbol| sample.legend[usize::from(symbol)].as_str());
    let layers = |write_row: &dyn Fn(&[Option<u16>]) -> Value| -> Vec<Value> {
        let rows = |layer: &[Option<u16>]| layer.chunks(part.size.width).map(write_row).collect();
        part.cells.chunks(part.size.cells()).map(rows).collect()
    };
    let literal = |layers: Vec<Value>| match &layers[..] {
        [rows] => json!({"rows": rows}),
        _ => json!({"layers": layers}),
    };
    let is_packed = sample.legend.iter().all(|name| text::symbols(name).count() == 1);
    let joint = if is_packed { "" } else { "," };
    let joined =
        layers(&|row| row.iter().map(|cell| name(cell).unwrap_or_default()).collect::<Vec<_>>().join(joint).into());
    let mut is_same = |written: &Value| {
        read_back(written).is_ok_and(|read| read.legend == sample.legend && read.parts == sample.parts)
    };
    if joined.len() == 1 && is_same(&joined[0]) {
        return joined[0].clone();
    }
    let packed = Some(literal(joined)).filter(|written| is_packed && is_same(written));
    packed.unwrap_or_else(|| literal(layers(&|row| row.iter().map(name).collect())))
}
