//! A tile set in our own JSON: tiles with sockets, listed neighbours, or an example.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::{FIELD, TileSetBuilder, example, mirror};
use crate::formats::raster::{Rgba, named_colour};
use crate::level::{Error, Grid, Result, input, quoted};
use crate::maps::sample::{Purpose, Reading, SampleSource};
use crate::wfc::{Budget, bits};

/// Tiles that meet where their sockets match or `neighbors` says so; or else an `example` to learn from.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = TileSetDefinition)]
pub struct Definition {
    tiles: Vec<TileDefinition>,
    neighbors: Vec<Pair>,
    /// A drawn map, in any form that a sample takes.
    example: Option<SampleSource>,
    outside: Outside,
}

#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct TileDefinition {
    name: String,
    weight: Option<f64>,
    /// Squares: up, right, down and left. Hexes: east, then clockwise. Cubes: up, right, down, left, above and below.
    sockets: Option<Vec<String>>,
    /// Whether the tile also stands in each turn that has other sockets. Cubes turn about the vertical.
    #[serde(default)]
    turns: bool,
    /// `#rrggbb` or `#rrggbbaa`, for a tile that has no picture. A transparent cube is empty.
    #[serde(alias = "color")]
    colour: Option<String>,
}

/// Two opposite sides. Squares: `left` and `right`, or `above` and `below`. Hexes: `left` and `right`, `upper_left` and
/// `lower_right`, or `upper_right` and `lower_left`. Cubes: `left` and `right`, `up` and `down`, or `above` and `below`.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = TilePair)]
struct Pair {
    left: Option<String>,
    right: Option<String>,
    above: Option<String>,
    below: Option<String>,
    up: Option<String>,
    down: Option<String>,
    upper_left: Option<String>,
    lower_right: Option<String>,
    upper_right: Option<String>,
    lower_left: Option<String>,
}

/// The sockets that may face the outside of the map. An empty list allows any.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = OutsideSockets)]
struct Outside {
    /// At the ends of rows and columns.
    sides: Vec<String>,
    /// Over the top layer of cubes.
    above: Vec<String>,
    /// Under the ground layer of cubes.
    below: Vec<String>,
}

/// Leaves `written` canonical.
pub fn read(written: &mut Value, grid: Grid, budget: &mut Budget) -> Result<TileSetBuilder> {
    let mut definition: Definition = input::read_field(FIELD, written)?;
    let is_empty = |example: &SampleSource| example.0.as_array().is_some_and(Vec::is_empty);
    let Some(mut drawn) = definition.example.take().filter(|example| !is_empty(example)) else {
        return definition.build(grid, budget);
    };
    if !definition.tiles.is_empty() || !definition.neighbors.is_empty() {
        let detail =
            "an `example` gives the tiles and neighbours itself; leave those out, and use `weights` in the job";
        return Err(Error::invalid(FIELD, detail));
    }
    let sample = drawn.resolve(Reading { field: "options.tileset.example", grid, purpose: Purpose::Learn }, budget)?;
    *written = serde_json::json!({"example": drawn});
    let mut set = example::learn(sample, budget)?;
    definition.outside.add_to(&mut set)?;
    Ok(set)
}

impl Definition {
    fn build(&self, grid: Grid, budget: &mut Budget) -> Result<TileSetBuilder> {
        let mut set = TileSetBuilder::new(grid);
        for (index, tile) in self.tiles.iter().enumerate() {
            let variants = tile.sockets_by_turn(index, grid)?;
            let first = set.add(&tile.name, tile.weight.unwrap_or(1.0), variants.len().max(1))?;
            set.symbols.art.colours.resize(set.symbols.count(), tile.colour(index)?);
            for (turns, sockets) in variants.into_iter().enumerate() {
                set.symbols.sockets.set(first + turns, sockets);
            }
        }
        set.allow_equal_sockets();
        set.symbols.mirror_images = mirror::images_by_sockets(&set.symbols, grid);
        let tiles = set.symbols.tiles.clone();
        let names = tiles.index();
        for (index, pair) in self.neighbors.iter().enumerate() {
            budget.work(200)?;
            let field = || format!("{FIELD}.neighbors[{index}]");
            let (axis, first, second) = pair.along(grid).map_err(|error| error.at(field()))?;
            let [firsts, seconds] = [first, second].map(|name| names.named(name).map_err(|error| error.at(field())));
            set.allow(axis, firsts?, seconds?);
        }
        self.outside.add_to(&mut set)?;
        Ok(set)
    }
}

impl TileDefinition {
    fn colour(&self, index: usize) -> Result<Option<Rgba>> {
        let Some(written) = &self.colour else { return Ok(None) };
        let digits = written.trim().trim_start_matches('#');
        let digits =
            if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.to_owned() };
        let refuse = || {
            let detail = format!(
                "the tile {} has the colour {}; write it like \"#7cb85a\"",
                quoted(&self.name),
                quoted(written)
            );
            Error::invalid(format!("{FIELD}.tiles[{index}].colour"), detail)
        };
        named_colour(&format!("#{digits}")).map(Some).ok_or_else(refuse)
    }

    /// The sockets, by direction, after each turn anticlockwise before they repeat. Empty if the tile has none.
    fn sockets_by_turn(&self, index: usize, grid: Grid) -> Result<Vec<Vec<&str>>> {
        let Some(written) = &self.sockets else { return Ok(Vec::new()) };
        if written.len() != grid.directions() {
            let mend = match grid {
                Grid::Hex(_) => "give a hex 6: east, then clockwise",
                Grid::Cube => "give a cube 6: up, right, down, left, above and below",
                _ if written.len() == 6 => "set `grid` to \"hex\" for hexes, or give `size` three sides for cubes",
                _ => "give a square 4: up, right, down and left",
            };
            let detail = format!("the tile {} has {} sockets; {mend}", quoted(&self.name), written.len());
            return Err(Error::invalid(format!("{FIELD}.tiles[{index}].sockets"), detail));
        }
        let turned = |turns: usize| {
            let mut sockets = vec![""; written.len()];
            for (side, &direction) in grid.socket_directions().iter().enumerate() {
                let source = if side < grid.turns() { (side + turns) % grid.turns() } else { side };
                sockets[direction] = written[source].trim();
            }
            sockets
        };
        let count = (1..grid.turns()).find(|&turns| !self.turns || turned(turns) == turned(0)).unwrap_or(grid.turns());
        Ok((0..count).map(turned).collect())
    }
}

impl Pair {
    /// The axis, and the names that come first and second along it.
    fn along(&self, grid: Grid) -> Result<(usize, &str, &str)> {
        let is_hex = matches!(grid, Grid::Hex(_));
        let above_and_below = match grid {
            Grid::Cube => (Some(2), &self.below, &self.above),
            _ => ((!is_hex).then_some(1), &self.above, &self.below),
        };
        let ways = [
            (Some(0), &self.left, &self.right),
            ((!is_hex).then_some(1), &self.up, &self.down),
            above_and_below,
            (is_hex.then_some(1), &self.upper_left, &self.lower_right),
            (is_hex.then_some(2), &self.upper_right, &self.lower_left),
        ];
        let mut given = ways.into_iter().filter(|(_, first, second)| first.is_some() || second.is_some());
        if let (Some((Some(axis), Some(first), Some(second))), None) = (given.next(), given.next()) {
            return Ok((axis, first, second));
        }
        let others = match grid {
            Grid::Hex(_) => "`upper_left` and `lower_right`, or `upper_right` and `lower_left`",
            Grid::Cube => "`up` and `down`, or `above` and `below`",
            _ => "or `above` and `below`",
        };
        Err(Error::invalid(FIELD, format!("a pair of neighbours has `left` and `right`, {others}")))
    }
}

impl Outside {
    fn add_to(&self, set: &mut TileSetBuilder) -> Result<()> {
        let sides = set.grid.turns();
        let lists = [("sides", &self.sides, 0..sides), ("above", &self.above, 4..5), ("below", &self.below, 5..6)];
        for (list, names, directions) in lists.into_iter().filter(|(_, names, _)| !names.is_empty()) {
            let field = format!("{FIELD}.outside.{list}");
            if list != "sides" && set.grid != Grid::Cube {
                return Err(Error::invalid(field, format!("only cubes have a side `{list}`; use `sides`")));
            }
            let sockets = &set.symbols.sockets;
            let number =
                |name: &String| sockets.number(name).ok_or_else(|| Error::unknown("socket", name, sockets.names()));
            let mut allowed = names.iter().map(number).collect::<Result<Vec<_>>>().map_err(|error| error.at(field))?;
            allowed.sort_unstable();
            let count = set.symbols.count();
            for direction in directions {
                let may_face = |&variant: &usize| {
                    sockets.of(variant).get(direction).is_none_or(|socket| allowed.binary_search(socket).is_ok())
                };
                set.boundary.push((direction, bits::set_of(count, (0..count).filter(may_face))));
            }
        }
        Ok(())
    }
}
