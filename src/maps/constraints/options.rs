//! The options that `overlapping` and `tiled` share, as a job writes them.

use std::collections::BTreeMap;
use std::slice;

use super::MapConstraints;
use super::border::Border;
pub use super::mirror::MirrorOption;
use super::mirror::fixed_places;
use super::network::NetworkRule;
pub use super::network::Paths;
use crate::level::{Code, Error, Layout, Result, TileIndex, quoted, within};
use crate::maps::shared::Symbols;
use crate::maps::shared::r1::options::{Bounds, CellOrder};

/// In each of `counts`, `max_run` and `separation`.
const MAX_ENTRIES: usize = 16;
/// Each entry of those keeps a state for every cell.
const MAX_CELLS_TIMES_ENTRIES: usize = 1 << 22;
const MAX_RUN: usize = 256;
/// Further than any two cells lie apart.
const MAX_SEPARATION: usize = 1024;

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
            /// Tiles or symbols whose cells must all be joined. Tiles with sockets join through those that set them apart.
            connected: Vec<String>,
            counts: std::collections::BTreeMap<String, $crate::maps::shared::r1::options::Bounds>,
            #[serde(skip_serializing_if = "Option::is_none")]
            paths: Option<$crate::maps::constraints::options::Paths>,
            #[serde(skip_serializing_if = "Option::is_none")]
            mirror: Option<$crate::maps::constraints::options::MirrorOption>,
            /// The most of a tile in a straight line, by the tile's name.
            #[serde(skip_serializing_if = "std::collections::BTreeMap::is_empty")]
            max_run: std::collections::BTreeMap<String, usize>,
            /// The fewest steps, across plus down, between two of a tile, by the tile's name.
            #[serde(skip_serializing_if = "std::collections::BTreeMap::is_empty")]
            separation: std::collections::BTreeMap<String, usize>,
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
                    paths: None,
                    mirror: None,
                    max_run: Default::default(),
                    separation: Default::default(),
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
                    paths: self.paths.as_ref(),
                    mirror: self.mirror,
                    max_run: &self.max_run,
                    separation: &self.separation,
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
    pub paths: Option<&'a Paths>,
    pub mirror: Option<MirrorOption>,
    pub max_run: &'a BTreeMap<String, usize>,
    pub separation: &'a BTreeMap<String, usize>,
}

impl ConstraintOptions<'_> {
    /// Checks these options, and adds them to `constraints`.
    pub fn add_to(&self, constraints: &mut MapConstraints, symbols: &Symbols, layout: Layout) -> Result<()> {
        let names = symbols.tiles.index();
        constraints.heuristic = self.heuristic.into();
        self.check_entries(layout)?;
        self.border.map_or(Ok(()), |border| border.add_to(constraints, &symbols.tiles, layout))?;
        if !self.connected.is_empty() {
            let members = names.set_named(self.connected, || "options.connected".to_owned())?;
            constraints.connected = Some(NetworkRule::connected(members, symbols, layout.grid));
        }
        constraints.paths = self.paths.map(|paths| NetworkRule::paths(paths, symbols, layout.grid)).transpose()?;
        constraints.mirrors = self.mirror.map_or_else(Vec::new, |mirror| mirror.rules(symbols));
        constraints.max_runs = by_symbols("max_run", self.max_run, MAX_RUN, &names)?;
        constraints.separations = by_symbols("separation", self.separation, MAX_SEPARATION, &names)?;
        self.check_tree_has_centre(constraints, layout)?;
        self.add_counts(constraints, &names, layout)
    }

    fn check_entries(&self, layout: Layout) -> Result<()> {
        let lists =
            [("counts", self.counts.len()), ("max_run", self.max_run.len()), ("separation", self.separation.len())];
        let mut total = 0;
        for (list, entries) in lists {
            total += entries;
            let detail = if entries > MAX_ENTRIES {
                format!("`{list}` has {entries} entries; give at most {MAX_ENTRIES}")
            } else if total * layout.cells() > MAX_CELLS_TIMES_ENTRIES {
                let most = MAX_CELLS_TIMES_ENTRIES / layout.cells();
                format!("a map of this size takes {most} entries in `counts`, `max_run` and `separation`; give fewer")
            } else {
                continue;
            };
            return Err(Error::invalid(format!("options.{list}"), detail));
        }
        Ok(())
    }

    /// Every symmetry of a tree keeps its central cell or edge in place. A search would take very long to find that out.
    fn check_tree_has_centre(&self, constraints: &MapConstraints, layout: Layout) -> Result<()> {
        let is_tree = self.paths.is_some_and(|paths| !paths.loops);
        if !is_tree || constraints.mirrors.len() < 2 || !fixed_places(&constraints.mirrors, layout).is_empty() {
            return Ok(());
        }
        let detail = "a network that is mirrored both ways has a loop round the centre unless the map has a middle row or \
                      column; change a side of `size` by 1, mirror one way, or allow `loops`";
        Err(Error::new(Code::Unsatisfiable, detail).at("options.paths.loops"))
    }

    fn add_counts(&self, constraints: &mut MapConstraints, names: &TileIndex<'_>, layout: Layout) -> Result<()> {
        for (name, bounds) in self.counts {
            let field = format!("options.counts.{name}");
            let symbols = names.set_named(slice::from_ref(name), || field.clone())?;
            let min = within(&format!("{field}.min"), bounds.min.unwrap_or(0), 0..=bounds.max.unwrap_or(usize::MAX))?;
            if min > layout.cells() {
                let detail = format!("the map has only {} cells; lower the `min` of {}", layout.cells(), quoted(name));
                return Err(Error::new(Code::Unsatisfiable, detail).at(field));
            }
            let copies = 1 << constraints.mirrors.iter().filter(|mirror| mirror.doubles(&symbols, layout)).count();
            let max = bounds.max.unwrap_or(layout.cells());
            let reachable = min.next_multiple_of(copies)..=max.min(layout.cells()) / copies * copies;
            if reachable.is_empty() {
                let detail = format!(
                    "with `mirror`, the number of {} is a multiple of {copies}; widen its count to hold one",
                    quoted(name)
                );
                return Err(Error::new(Code::Unsatisfiable, detail).at(field));
            }
            constraints.counts.push((symbols, reachable));
        }
        Ok(())
    }
}

/// Each entry's set of symbols, and its number.
fn by_symbols(
    list: &str,
    entries: &BTreeMap<String, usize>,
    most: usize,
    names: &TileIndex<'_>,
) -> Result<Vec<(Vec<u64>, usize)>> {
    let resolve = |(name, &number): (&String, &usize)| {
        let field = format!("options.{list}.{name}");
        Ok((names.set_named(slice::from_ref(name), || field.clone())?, within(&field, number, 1..=most)?))
    };
    entries.iter().map(resolve).collect()
}
