//! A tile set, from any of the forms that a job can give it in.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::gumin;
use crate::family::Memoized;
use crate::level::{Error, Result, Side, Size, Tile, Tiles, input, quoted};
use crate::maps::shared::r1::sample::Sample;
use crate::wfc::Budget;

pub const FIELD: &str = "options.tileset";
pub const MAX_VARIANTS: usize = 512;

const BUILT_IN: [(&str, &str); 1] = [("roads", include_str!("../../../../config/rulesets/tilesets/roads.json"))];

/// Gumin's XML, a name (`roads`, or an operator's), or a definition.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(untagged)]
#[schema(as = TileSet)]
pub enum TileSetSource {
    Text(String),
    /// Read when the job is checked, so that an error can name the path to its field.
    #[schema(value_type = Definition)]
    Definition(Value),
}

impl<'de> Deserialize<'de> for TileSetSource {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Value::deserialize(deserializer).map(|written| match written {
            Value::String(text) if !text.trim_start().starts_with('{') => Self::Text(text),
            other => Self::Definition(other),
        })
    }
}

/// Tiles that meet where their sockets match or `neighbors` says so; or else an `example` to learn from.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = TileSetDefinition)]
pub struct Definition {
    tiles: Vec<TileDefinition>,
    neighbors: Vec<Pair>,
    /// Rows of characters, or lists of names.
    #[schema(value_type = Vec<Object>)]
    example: Vec<Value>,
}

#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct TileDefinition {
    name: String,
    weight: Option<f64>,
    /// Up, right, down and left.
    #[schema(value_type = Option<Vec<String>>)]
    sockets: Option<[String; 4]>,
    /// Whether the tile also stands in each turn that has other sockets.
    #[serde(default)]
    turns: bool,
}

/// Either `left` and `right`, or `above` and `below`.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = TilePair)]
struct Pair {
    left: Option<String>,
    right: Option<String>,
    above: Option<String>,
    below: Option<String>,
}

/// Every variant of every tile, and the pairs of them that may be adjacent.
#[derive(Default)]
pub struct TileSet {
    /// Each variant is named `"name k"`, in the group of its tile's name.
    pub tiles: Tiles,
    /// Each variant's k: 0 to 3 rotate its tile anticlockwise, and 4 to 7 rotate and then mirror.
    pub transforms: Vec<usize>,
    /// `[axis, first, second]`.
    pub pairs: Vec<[u16; 3]>,
}

impl TileSet {
    /// Returns the number of its first variant.
    pub fn add(&mut self, name: &str, weight: f64, variants: usize) -> Result<usize> {
        let first = self.tiles.0.len();
        let refuse = |problem: &str| Error::invalid(FIELD, format!("the tile {} {problem}", quoted(name)));
        if !(1..=64).contains(&name.chars().count()) || self.first_variant(name).is_some() {
            return Err(refuse("needs a name of its own, of 1 to 64 characters"));
        }
        if first + variants > MAX_VARIANTS {
            return Err(refuse(&format!("is one too many; a tile set has at most {MAX_VARIANTS} variants")));
        }
        let weight = Tiles::check_weight(weight).map_err(|problem| refuse(&format!("has a weight that {problem}")))?;
        self.tiles.0.extend((0..variants).map(|variant| Tile {
            name: format!("{name} {variant}"),
            group: name.to_owned(),
            weight,
        }));
        self.transforms.extend(0..variants);
        Ok(first)
    }

    pub fn first_variant(&self, name: &str) -> Option<usize> {
        self.tiles.0.iter().position(|tile| tile.group == name)
    }

    pub fn allow(&mut self, axis: usize, first: usize, second: usize) {
        self.pairs.push([axis as u16, first as u16, second as u16]);
    }

    fn allow_all(&mut self, axis: usize, firsts: &[usize], seconds: &[usize]) {
        for &first in firsts {
            for &second in seconds {
                self.allow(axis, first, second);
            }
        }
    }
}

impl Memoized for TileSet {
    fn bytes(&self) -> usize {
        size_of_val(&*self.pairs) + 256 * self.transforms.len()
    }
}

impl TileSetSource {
    /// Reads the tile set, and leaves this canonical.
    pub fn resolve(&mut self, subset: Option<&str>, budget: &mut Budget) -> Result<Arc<TileSet>> {
        match self {
            Self::Text(xml) if xml.contains('<') => {
                *xml = xml.trim_start_matches('\u{feff}').trim().replace("\r\n", "\n");
                TileSet::memoized(format!("{subset:?} {xml}").as_bytes(), || {
                    gumin::read(xml, subset, budget)?.finished()
                })
            }
            _ if subset.is_some() => {
                Err(Error::invalid("options.subset", "only a tile set in XML has subsets; leave `subset` out"))
            }
            Self::Text(name) => {
                let json = input::built_in("tile set", name, &BUILT_IN).map_err(|error| error.at(FIELD))?;
                TileSet::memoized(name.as_bytes(), || {
                    input::read::<Definition>(&input::parse_json(json)?)?.build()?.finished()
                })
            }
            Self::Definition(written) => TileSet::memoized(written.to_string().as_bytes(), || {
                input::read_field::<Definition>(FIELD, written)?.build()?.finished()
            }),
        }
    }
}

impl TileSet {
    fn finished(mut self) -> Result<Self> {
        if self.transforms.is_empty() {
            return Err(Error::invalid(FIELD, "the tile set has no tiles; list some, or give an `example`"));
        }
        self.pairs.sort_unstable();
        self.pairs.dedup();
        self.pairs.shrink_to_fit();
        Ok(self)
    }
}

impl Definition {
    fn build(self) -> Result<TileSet> {
        if self.example.is_empty() {
            return self.build_from_tiles();
        }
        if !self.tiles.is_empty() || !self.neighbors.is_empty() {
            return Err(Error::invalid(
                FIELD,
                "an `example` gives the tiles and neighbours itself; leave those out, and use `weights` in the job",
            ));
        }
        let example = self.read_example()?;
        let mut set = TileSet::default();
        for (symbol, name) in example.legend.iter().enumerate() {
            let occurrences = example.cells.iter().filter(|&&cell| usize::from(cell) == symbol).count();
            set.add(name, occurrences as f64, 1)?;
        }
        for cell in 0..example.size.cells() {
            for side in [Side::Right, Side::Down] {
                if let Some(next) = example.size.step(cell, side) {
                    set.allow(side.axis(), example.cells[cell].into(), example.cells[next].into());
                }
            }
        }
        Ok(set)
    }

    fn read_example(&self) -> Result<Sample> {
        let field = "options.tileset.example";
        let rows = Value::Array(self.example.clone());
        if !self.example[0].is_array() {
            return Sample::from_rows(field, &mut input::read_field(field, &rows)?);
        }
        let rows: Vec<Vec<String>> = input::read_field(field, &rows)?;
        if rows.iter().any(|row| row.len() != rows[0].len()) {
            return Err(Error::invalid(
                field,
                format!("the example's rows differ in length; give each {} names", rows[0].len()),
            ));
        }
        Sample::new(field, Size { width: rows[0].len(), height: rows.len() }, &rows.concat(), "tiles", String::clone)
    }

    fn build_from_tiles(&self) -> Result<TileSet> {
        let mut set = TileSet::default();
        // For each side and socket, the variants that have it there.
        let mut by_socket = BTreeMap::<(usize, &str), Vec<usize>>::new();
        for tile in &self.tiles {
            let variants = tile.variant_count();
            let first = set.add(&tile.name, tile.weight.unwrap_or(1.0), variants)?;
            for turns in 0..variants {
                let Some(sockets) = tile.rotated_sockets(turns) else { continue };
                for (side, socket) in sockets.into_iter().enumerate() {
                    by_socket.entry((side, socket)).or_default().push(first + turns);
                }
            }
        }
        // Sides 1 and 2 are right and down, which look along axes 0 and 1.
        for (&(side, socket), firsts) in by_socket.iter().filter(|((side, _), _)| [1, 2].contains(side)) {
            let opposite = (side + 2) % 4;
            if let Some(seconds) = by_socket.get(&(opposite, socket)) {
                set.allow_all(side - 1, firsts, seconds);
            }
        }
        self.allow_listed_pairs(&mut set)?;
        Ok(set)
    }

    fn allow_listed_pairs(&self, set: &mut TileSet) -> Result<()> {
        let tiles = set.tiles.clone();
        let names = tiles.index();
        for (index, pair) in self.neighbors.iter().enumerate() {
            let field = format!("{FIELD}.neighbors[{index}]");
            let (axis, first, second) = match pair {
                Pair { left: Some(left), right: Some(right), above: None, below: None } => (0, left, right),
                Pair { left: None, right: None, above: Some(above), below: Some(below) } => (1, above, below),
                _ => {
                    return Err(Error::invalid(
                        field,
                        "a pair of neighbours has `left` and `right`, or `above` and `below`",
                    ));
                }
            };
            let [firsts, seconds] = [first, second].map(|name| names.named(name).map_err(|error| error.at(&field)));
            let seconds = seconds?;
            set.allow_all(axis, firsts?, seconds);
        }
        Ok(())
    }
}

impl TileDefinition {
    /// The sockets after `turns` quarter turns anticlockwise.
    fn rotated_sockets(&self, turns: usize) -> Option<[&str; 4]> {
        let sockets = self.sockets.as_ref()?;
        Some(std::array::from_fn(|side| sockets[(side + turns) % 4].trim()))
    }

    /// How many rotations the tile is used in: those before its sockets repeat.
    fn variant_count(&self) -> usize {
        if !self.turns {
            return 1;
        }
        (1..4).find(|&turns| self.rotated_sockets(turns) == self.rotated_sockets(0)).unwrap_or(4)
    }
}
