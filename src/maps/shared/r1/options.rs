//! What a job can ask of any map: weights, pinned cells and borders, counts, and a connected set.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::collapse::MapConstraints;
use crate::level::{Code, Error, Job, Result, Side, Size, Tiles, quoted, within};
use crate::wfc::{Heuristic, bits};

const MAX_COUNTS: usize = 16;
/// Each choice walks the whole map to keep a set connected.
const MAX_CONNECTED_CELLS: usize = 16_384;

/// Which open cell is decided next. `mrv` is the one with the fewest options.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Heuristic)]
pub enum CellOrder {
    #[default]
    Entropy,
    Mrv,
    Scanline,
}

impl From<CellOrder> for Heuristic {
    fn from(order: CellOrder) -> Self {
        match order {
            CellOrder::Entropy => Self::Entropy,
            CellOrder::Mrv => Self::FewestOptions,
            CellOrder::Scanline => Self::Scanline,
        }
    }
}

/// The fewest and the most cells that hold a tile.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<usize>,
}

/// The tiles allowed along the edges. `all` holds on every edge that has no list of its own.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Border {
    pub all: Vec<String>,
    pub top: Vec<String>,
    pub bottom: Vec<String>,
    pub left: Vec<String>,
    pub right: Vec<String>,
}

/// Declares a map's options: its own fields, each with its default, and then those of [`ConstraintOptions`].
///
/// `#[serde(flatten)]` would do the same, but it cannot refuse unknown fields or read numbers in quotes.
macro_rules! map_options {
    (
        $(#[$attribute:meta])*
        pub struct Options { $($(#[$field_attribute:meta])* $field:ident: $kind:ty = $default:expr,)* }
        $(with $border:ident)?
    ) => {
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        #[serde(default, deny_unknown_fields)]
        $(#[$attribute])*
        pub struct Options {
            $($(#[$field_attribute])* $field: $kind,)*
            heuristic: $crate::maps::shared::r1::options::CellOrder,
            $(#[serde(skip_serializing_if = "Option::is_none")] $border: Option<$crate::maps::shared::r1::options::Border>,)?
            /// Tiles or symbols whose cells must all be joined.
            connected: Vec<String>,
            counts: std::collections::BTreeMap<String, $crate::maps::shared::r1::options::Bounds>,
        }

        impl Default for Options {
            fn default() -> Self {
                Self {
                    $($field: $default,)*
                    heuristic: Default::default(),
                    $($border: None,)?
                    connected: Vec::new(),
                    counts: Default::default(),
                }
            }
        }

        impl Options {
            fn constraints(&self) -> $crate::maps::shared::r1::options::ConstraintOptions<'_> {
                $crate::maps::shared::r1::options::ConstraintOptions {
                    heuristic: self.heuristic,
                    border: None$(.or(self.$border.as_ref()))?,
                    connected: &self.connected,
                    counts: &self.counts,
                }
            }
        }
    };
}
pub(crate) use map_options;

/// The options that all three kinds of map have.
pub struct ConstraintOptions<'a> {
    pub heuristic: CellOrder,
    pub border: Option<&'a Border>,
    pub connected: &'a [String],
    pub counts: &'a BTreeMap<String, Bounds>,
}

/// Resolves the job's `weights` and `cells`. A graph's nodes are a board of one row.
pub fn job_constraints<Options: Default>(
    job: &mut Job<Options>,
    tiles: &Tiles,
    size: Size,
    is_graph: bool,
) -> Result<MapConstraints> {
    job.refuse_grading()?;
    job.has_ambiguous_names = tiles.index().is_ambiguous();
    let weights = if job.weights.is_empty() {
        tiles.0.iter().map(|tile| tile.weight).collect()
    } else {
        tiles.resolve_weights(&mut job.weights)?
    };
    let pins = if is_graph {
        tiles.resolve_nodes(&mut job.cells, size.width)
    } else {
        tiles.resolve_cells(&mut job.cells, size)
    }?;
    Ok(MapConstraints { weights, pins, ..MapConstraints::default() })
}

impl ConstraintOptions<'_> {
    /// Checks these options, and adds them to `constraints`.
    pub fn add_to(&self, constraints: &mut MapConstraints, tiles: &Tiles, size: Size) -> Result<()> {
        constraints.heuristic = self.heuristic.into();
        self.add_border(constraints, tiles, size)?;
        self.add_connected(constraints, tiles, size)?;
        self.add_counts(constraints, tiles, size)
    }

    /// Pins each edge cell to its border's tiles, within any pin that it already has.
    fn add_border(&self, constraints: &mut MapConstraints, tiles: &Tiles, size: Size) -> Result<()> {
        let Some(Border { all, top, bottom, left, right }) = self.border else { return Ok(()) };
        let edges = [
            (Side::Up, "top", top),
            (Side::Down, "bottom", bottom),
            (Side::Left, "left", left),
            (Side::Right, "right", right),
        ];
        for (side, name, own) in edges {
            let (name, names) = if own.is_empty() { ("all", all) } else { (name, own) };
            if names.is_empty() {
                continue;
            }
            let allowed = tiles.index().set_named(names, || format!("options.border.{name}"))?;
            for (cell, _) in size.rim().filter(|&(_, outwards)| outwards == side) {
                let pin = constraints.pins.entry(cell).or_insert_with(|| allowed.clone());
                pin.iter_mut().zip(&allowed).for_each(|(word, allowed)| *word &= allowed);
            }
        }
        Ok(())
    }

    fn add_connected(&self, constraints: &mut MapConstraints, tiles: &Tiles, size: Size) -> Result<()> {
        if !self.connected.is_empty() {
            if size.cells() > MAX_CONNECTED_CELLS {
                return Err(Error::invalid(
                    "options.connected",
                    format!("`connected` works on up to {MAX_CONNECTED_CELLS} cells; make the map smaller"),
                ));
            }
            constraints.connected = Some(tiles.index().set_named(self.connected, || "options.connected".to_owned())?);
        }
        Ok(())
    }

    fn add_counts(&self, constraints: &mut MapConstraints, tiles: &Tiles, size: Size) -> Result<()> {
        if self.counts.len() > MAX_COUNTS {
            return Err(Error::invalid(
                "options.counts",
                format!("there are {} counts; give at most {MAX_COUNTS}", self.counts.len()),
            ));
        }
        for (name, bounds) in self.counts {
            let field = format!("options.counts.{name}");
            let symbols = bits::set_of(tiles.0.len(), tiles.named(name).map_err(|error| error.at(&field))?);
            let min = within(&format!("{field}.min"), bounds.min.unwrap_or(0), 0..=bounds.max.unwrap_or(usize::MAX))?;
            if min > size.cells() {
                let detail = format!("the map has only {} cells; lower the `min` of {}", size.cells(), quoted(name));
                return Err(Error::new(Code::Unsatisfiable, detail).at(field));
            }
            constraints.counts.push((symbols, min..=bounds.max.unwrap_or(size.cells())));
        }
        Ok(())
    }
}
