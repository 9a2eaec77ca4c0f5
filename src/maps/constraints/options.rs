//! The options that `overlapping` and `tiled` share, as a job writes them.

use std::collections::BTreeMap;

use super::MapConstraints;
use super::border::Border;
use crate::level::{Code, Error, Layout, Result, Tiles, quoted, within};
use crate::maps::shared::Symbols;
use crate::maps::shared::r1::options::{Bounds, CellOrder};
use crate::wfc::{Heuristic, bits};

const MAX_COUNTS: usize = 16;
/// Each choice walks the whole map to keep a set connected.
const MAX_CONNECTED_CELLS: usize = 16_384;

/// Declares a map's options: its own fields, each with its default, and then those of [`ConstraintOptions`].
///
/// `#[serde(flatten)]` would do the same, but it cannot refuse unknown fields or read numbers in quotes.
macro_rules! map_options {
    (
        $(#[$attribute:meta])*
        pub struct Options { $($(#[$field_attribute:meta])* $field:ident: $kind:ty = $default:expr,)* }
        $(with $ground:ident)?
    ) => {
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        #[serde(default, deny_unknown_fields)]
        $(#[$attribute])*
        pub struct Options {
            $($(#[$field_attribute])* $field: $kind,)*
            heuristic: $crate::maps::shared::r1::options::CellOrder,
            #[serde(skip_serializing_if = "Option::is_none")]
            border: Option<$crate::maps::constraints::border::Border>,
            /// A part-drawn map, in any form that a sample takes. Its drawn cells stay.
            #[serde(skip_serializing_if = "Option::is_none")]
            fixed: Option<$crate::maps::sample::SampleSource>,
            #[serde(skip_serializing_if = "Option::is_none")]
            chunk: Option<$crate::maps::world::Chunk>,
            /// Tiles or symbols whose cells must all be joined.
            connected: Vec<String>,
            counts: std::collections::BTreeMap<String, $crate::maps::shared::r1::options::Bounds>,
        }

        impl Default for Options {
            fn default() -> Self {
                Self {
                    $($field: $default,)*
                    heuristic: Default::default(),
                    border: None,
                    fixed: None,
                    chunk: None,
                    connected: Vec::new(),
                    counts: Default::default(),
                }
            }
        }

        impl $crate::maps::shared::MapOptions for Options {
            fn constraints(&self) -> $crate::maps::constraints::ConstraintOptions<'_> {
                $crate::maps::constraints::ConstraintOptions {
                    heuristic: self.heuristic,
                    border: self.border.as_ref(),
                    connected: &self.connected,
                    counts: &self.counts,
                }
            }

            fn fixed(&mut self) -> Option<&mut $crate::maps::sample::SampleSource> {
                self.fixed.as_mut()
            }

            fn chunk(&self) -> Option<$crate::maps::world::Chunk> {
                self.chunk
            }

            fn ground(&self) -> bool {
                false $(|| self.$ground)?
            }
        }
    };
}
pub(crate) use map_options;

/// The options that constrain a map.
pub struct ConstraintOptions<'a> {
    pub heuristic: CellOrder,
    pub border: Option<&'a Border>,
    pub connected: &'a [String],
    pub counts: &'a BTreeMap<String, Bounds>,
}

impl ConstraintOptions<'_> {
    /// Checks these options, and adds them to `constraints`.
    pub fn add_to(&self, constraints: &mut MapConstraints, symbols: &Symbols, layout: Layout) -> Result<()> {
        let tiles = &symbols.tiles;
        constraints.heuristic = match self.heuristic {
            CellOrder::Entropy => Heuristic::Entropy,
            CellOrder::Mrv => Heuristic::FewestOptions,
            CellOrder::Scanline => Heuristic::Scanline,
        };
        self.border.map_or(Ok(()), |border| border.add_to(constraints, tiles, layout))?;
        self.add_connected(constraints, tiles, layout)?;
        self.add_counts(constraints, tiles, layout)
    }

    fn add_connected(&self, constraints: &mut MapConstraints, tiles: &Tiles, layout: Layout) -> Result<()> {
        if !self.connected.is_empty() {
            if layout.cells() > MAX_CONNECTED_CELLS {
                return Err(Error::invalid(
                    "options.connected",
                    format!("`connected` works on up to {MAX_CONNECTED_CELLS} cells; make the map smaller"),
                ));
            }
            constraints.connected = Some(tiles.index().set_named(self.connected, || "options.connected".to_owned())?);
        }
        Ok(())
    }

    fn add_counts(&self, constraints: &mut MapConstraints, tiles: &Tiles, layout: Layout) -> Result<()> {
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
            if min > layout.cells() {
                let detail = format!("the map has only {} cells; lower the `min` of {}", layout.cells(), quoted(name));
                return Err(Error::new(Code::Unsatisfiable, detail).at(field));
            }
            constraints.counts.push((symbols, min..=bounds.max.unwrap_or(layout.cells())));
        }
        Ok(())
    }
}
