//! The names by which a job's `weights` and `cells` refer to tiles.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use utoipa::ToSchema;

use super::job::Weight;
use super::{CellRule, Code, Error, Grid, Layout, Point, Result, Size, TileIndex, quoted, within};
use crate::wfc::bits;

const MAX_LISTED: usize = 32;

/// The set of tiles allowed in each cell that has a rule.
pub type CellSets = BTreeMap<usize, Vec<u64>>;

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Tile {
    pub name: String,
    /// A name that this tile shares with others like it.
    pub group: String,
    /// The weight it has unless a job gives another.
    pub weight: f64,
}

/// A ruleset's tiles, in the order of the model's patterns.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct Tiles(pub Vec<Tile>);

impl Tiles {
    /// Checks that a weight is 0, or within the span that the engine can tell apart.
    pub fn check_weight(weight: f64) -> Result<f64, String> {
        if weight == 0.0 || (1e-6..=1e6).contains(&weight) {
            return Ok(weight.abs());
        }
        Err(format!("is {weight:?}; make it 0.000001 to 1000000, or 0 to keep the tile out"))
    }

    /// For looking up many names.
    pub fn index(&self) -> TileIndex<'_> {
        TileIndex::new(self)
    }

    /// The tiles that a tile's or a group's name stands for.
    pub fn named(&self, name: &str) -> Result<Vec<usize>> {
        self.index().named(name).map(<[_]>::to_vec)
    }

    /// The weights that a job has if it gives none.
    pub fn default_weights(&self) -> BTreeMap<String, f64> {
        let mut weights = BTreeMap::new();
        _ = self.resolve_weights(&mut weights);
        weights.into_iter().map(|(name, Weight(weight))| (name, weight)).collect()
    }

    /// Whether these are not the default weights.
    pub fn differ_from(&self, weights: &[f64]) -> bool {
        self.0.iter().zip(weights).any(|(tile, &weight)| tile.weight != weight)
    }

    /// Each tile's weight: its own in the job, else its group's, else its default. Rewrites
    /// `weights` in canonical form, by group wherever a group's tiles agree. Where names are
    /// ambiguous, they stay as they were written.
    pub fn resolve_weights(&self, weights: &mut BTreeMap<String, Weight>) -> Result<Vec<f64>> {
        let mut resolved: Vec<_> = self.0.iter().map(|tile| tile.weight).collect();
        let index = self.index();
        let mut given = Vec::new();
        let mut weight_of = HashMap::new();
        for (name, weight) in weights.iter() {
            let field = || format!("weights.{name}");
            let tiles = index.named(name).map_err(|error| error.at(field()))?;
            let weight = Self::check_weight(weight.0)
                .map_err(|problem| Error::invalid(field(), format!("{} {problem}", quoted(&field()))))?;
            if *weight_of.entry(tiles).or_insert(weight) != weight {
                return Err(Error::invalid(field(), format!("{} is given twice; keep one", quoted(&field()))));
            }
            given.push((tiles, weight));
        }
        given.sort_by_key(|(tiles, _)| std::cmp::Reverse(tiles.len()));
        for (tiles, weight) in given {
            tiles.iter().for_each(|&tile| resolved[tile] = weight);
        }
        if !index.is_ambiguous() {
            weights.clear();
            for (number, (tile, &weight)) in self.0.iter().zip(&resolved).enumerate() {
                let agree = index.group_of(number).iter().all(|&other| resolved[other] == weight);
                weights.insert(if agree { &tile.group } else { &tile.name }.clone(), Weight(weight));
            }
        }
        if !resolved.is_empty() && resolved.iter().all(|&weight| weight == 0.0) {
            return Err(Error::invalid("weights", "every weight is 0; give at least one tile a weight above 0"));
        }
        Ok(resolved)
    }

    /// The set of tiles allowed in each cell that has a rule. Rewrites `cells` in canonical form:
    /// one list for each cell, row by row. Where names are ambiguous, the rules stay as they were written.
    pub fn resolve_cells(&self, cells: &mut Vec<CellRule>, size: Size) -> Result<CellSets> {
        self.resolve_cells_in(cells, Layout::flat(Grid::Square, size))
    }

    /// The same, on any grid.
    pub fn resolve_cells_in(&self, cells: &mut Vec<CellRule>, layout: Layout) -> Result<CellSets> {
        let size = layout.size;
        let has_layers = layout.grid == Grid::Cube;
        let locate = |rule: &CellRule, field: &str| {
            if rule.node.is_some() {
                return Err(Error::invalid(format!("{field}.node"), "only a graph has nodes; give `x` and `y`"));
            }
            if rule.z.is_some() && !has_layers {
                return Err(Error::invalid(format!("{field}.z"), "only a map of cubes has layers; leave `z` out"));
            }
            let given = |name: &str, value: Option<usize>| {
                value.ok_or_else(|| {
                    Error::invalid(format!("{field}.{name}"), format!("`{field}.{name}` is missing; add it"))
                })
            };
            let cell = size.locate(Point(given("x", rule.x)?, given("y", rule.y)?), || field.to_owned())?;
            let layer =
                if has_layers { within(&format!("{field}.z"), given("z", rule.z)?, 0..=layout.depth - 1)? } else { 0 };
            Ok(layer * size.cells() + cell)
        };
        let place = |cell| {
            let [x, y, z] = layout.position(cell).map(|part| Some(part as usize));
            CellRule { x, y, z: z.filter(|_| has_layers), ..CellRule::default() }
        };
        self.resolve_rules(cells, locate, place)
    }

    /// The same, for the rules of a graph with this many nodes.
    pub fn resolve_nodes(&self, cells: &mut Vec<CellRule>, nodes: usize) -> Result<CellSets> {
        let locate = |rule: &CellRule, field: &str| match (rule.x.or(rule.y).or(rule.z), rule.node) {
            (None, Some(node)) => within(&format!("{field}.node"), node, 0..=nodes - 1),
            _ => Err(Error::invalid(field, format!("a graph has no `x` and `y`; give `{field}` a `node`"))),
        };
        self.resolve_rules(cells, locate, |node| CellRule { node: Some(node), ..CellRule::default() })
    }

    fn resolve_rules(
        &self,
        cells: &mut Vec<CellRule>,
        locate: impl Fn(&CellRule, &str) -> Result<usize>,
        place: impl Fn(usize) -> CellRule,
    ) -> Result<CellSets> {
        let count = self.0.len();
        let names_index = self.index();
        let mut allowed = CellSets::new();
        for (index, rule) in cells.iter().enumerate() {
            let field = format!("cells[{index}]");
            let set = allowed.entry(locate(rule, &field)?).or_insert_with(|| bits::set_of(count, 0..count));
            if rule.allow.is_none() && rule.deny.is_none() {
                return Err(Error::invalid(&field, format!("`{field}` says nothing; give it `allow` or `deny`")));
            }
            for (list, names, flip) in [("allow", &rule.allow, 0), ("deny", &rule.deny, u64::MAX)] {
                let Some(names) = names else { continue };
                set.iter_mut()
                    .zip(names_index.set_named(names, || format!("{field}.{list}"))?)
                    .for_each(|(word, named)| *word &= named ^ flip);
            }
            if bits::count(set) == 0 {
                return Err(Error::new(
                    Code::Unsatisfiable,
                    format!("`{field}` leaves its cell no tile; allow at least one"),
                )
                .at(field));
            }
        }
        if names_index.is_ambiguous() {
            return Ok(allowed);
        }
        let rule = |(&cell, set): (&usize, &Vec<u64>)| {
            // A denial of a few tiles out of hundreds must not become a list of hundreds.
            if count > MAX_LISTED && 2 * bits::count(set) as usize > count {
                let denied = bits::set_of(count, (0..count).filter(|&tile| !bits::contains(set, tile)));
                return CellRule { deny: Some(names_index.shortest_names(&denied)), ..place(cell) };
            }
            CellRule { allow: Some(names_index.shortest_names(set)), ..place(cell) }
        };
        *cells = allowed.iter().map(rule).collect();
        Ok(allowed)
    }
}
