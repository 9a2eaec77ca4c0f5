//! A tile set, from any of the forms that a job can give it in.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::gumin;
use crate::family::Memoized;
use crate::level::{Error, Result, Side, Size, Tile, Tiles, input, quoted};
use crate::maps::shared::sample::Sample;

pub const FIELD: &str = "options.tileset";
pub const MAX_VARIANTS: usize = 512;

const BUILT_IN: [(&str, &str); 1] = [("roads", include_str!("../../../config/rulesets/tilesets/roads.json"))];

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

#[derive(Default)]
pub struct TileSet {
    /// Each variant is named `"name k"`, in the group of its tile's name.
    pub tiles: Tiles,
    /// Each variant's k: 0 to 3 turn its tile anticlockwise, and 4 to 7 turn and then mirror.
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
}

impl Memoized for TileSet {
    fn bytes(&self) -> usize {
        size_of_val(&*self.pairs) + 256 * self.transforms.len()
    }
}

impl TileSetSource {
    /// Reads the tile set, and leaves this canonical.
    pub fn resolve(&mut self, subset: Option<&str>) -> Result<Arc<TileSet>> {
        match self {
            Self::Text(xml) if xml.contains('<') => {
                *xml = xml.trim_start_matches('\u{feff}').trim().replace("\r\n", "\n");
                TileSet::memoized(format!("{subset:?} {xml}").as_bytes(), || gumin::read(xml, subset)?.finished())
            }
            _ if subset.is_some() => {
                Err(Error::invalid("options.subset", "only a tile set in XML has subsets; leave `subset` out"))
            }
            Self::Text(name) => {
                let found = BUILT_IN.into_iter().find(|(known, _)| input::same_name(name, known));
                let (known, json) =
                    found.ok_or_else(|| Error::unknown("tile set", name, BUILT_IN.map(|(name, _)| name)).at(FIELD))?;
                known.clone_into(name);
                TileSet::memoized(known.as_bytes(), || {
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
            set.add(name, example.cells.iter().filter(|&&cell| usize::from(cell) == symbol).count() as f64, 1)?;
        }
        for (cell, side) in
            (0..example.size.cells()).flat_map(|cell| [Side::Right, Side::Down].map(|side| (cell, side)))
        {
            if let Some(next) = example.size.step(cell, side) {
                set.allow(side.axis(), example.cells[cell].into(), example.cells[next].into());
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
        let mut having = BTreeMap::<(usize, &str), Vec<usize>>::new();
        for tile in &self.tiles {
            let turned = |turns: usize| {
                tile.sockets
                    .as_ref()
                    .map(|sockets| std::array::from_fn::<_, 4, _>(|side| sockets[(side + turns) % 4].trim()))
            };
            let variants = if tile.turns { (1..4).find(|&turns| turned(turns) == turned(0)).unwrap_or(4) } else { 1 };
            let first = set.add(&tile.name, tile.weight.unwrap_or(1.0), variants)?;
            for turns in 0..variants {
                turned(turns)
                    .into_iter()
                    .flatten()
                    .enumerate()
                    .for_each(|side_and_socket| having.entry(side_and_socket).or_default().push(first + turns));
            }
        }
        for (&(side, socket), firsts) in having.iter().filter(|((side, _), _)| [1, 2].contains(side)) {
            for &second in having.get(&((side + 2) % 4, socket)).into_iter().flatten() {
                firsts.iter().for_each(|&first| set.allow(side - 1, first, second));
            }
        }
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
            let [firsts, seconds] = [first, second].map(|name| set.tiles.named(name).map_err(|error| error.at(&field)));
            let seconds = seconds?;
            firsts?.into_iter().for_each(|first| seconds.iter().for_each(|&second| set.allow(axis, first, second)));
        }
        Ok(set)
    }
}
