//! The names by which a job's `weights` and `cells` refer to tiles.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use toml::Spanned;

use super::input::TomlFile;
use super::job::Weight;
use super::{CellRule, Code, Error, Point, Result, Size, input, quoted};
use crate::wfc::bits;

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

    /// The tiles that a tile's or a group's name stands for.
    pub fn named(&self, name: &str) -> Result<Vec<usize>> {
        let fits = |tile: &Tile| input::same_name(name, &tile.name) || input::same_name(name, &tile.group);
        let found: Vec<_> = (0..self.0.len()).filter(|&index| fits(&self.0[index])).collect();
        if !found.is_empty() {
            return Ok(found);
        }
        let mut names: Vec<_> = self.0.iter().map(|tile| tile.group.as_str()).collect();
        names.dedup();
        names.extend(self.0.iter().filter(|tile| tile.name != tile.group).map(|tile| tile.name.as_str()));
        Err(Error::unknown("tile", name, names))
    }

    /// Whether these are not the default weights.
    pub fn differ_from(&self, weights: &[f64]) -> bool {
        self.0.iter().zip(weights).any(|(tile, &weight)| tile.weight != weight)
    }

    /// Takes new default weights from a ruleset file, later lines last.
    pub fn reweigh(&mut self, file: &TomlFile, weights: &BTreeMap<Spanned<String>, f64>) -> Result<()> {
        let mut weights: Vec<_> = weights.iter().collect();
        weights.sort_by_key(|(name, _)| name.span().start);
        for (name, &weight) in weights {
            let weight =
                Self::check_weight(weight).map_err(|problem| file.error(name.span(), format!("`{name}` {problem}")))?;
            for tile in self.named(name.get_ref()).map_err(|error| file.error(name.span(), error))? {
                self.0[tile].weight = weight;
            }
        }
        Ok(())
    }

    /// Each tile's weight: its own in the job, else its group's, else its default. Rewrites
    /// `weights` in canonical form, by group wherever a group's tiles agree.
    pub fn resolve_weights(&self, weights: &mut BTreeMap<String, Weight>) -> Result<Vec<f64>> {
        let mut resolved: Vec<_> = self.0.iter().map(|tile| tile.weight).collect();
        let mut given = Vec::new();
        for (name, weight) in weights.iter() {
            let field = || format!("weights.{name}");
            let tiles = self.named(name).map_err(|error| error.at(field()))?;
            let weight = Self::check_weight(weight.0)
                .map_err(|problem| Error::invalid(field(), format!("{} {problem}", quoted(&field()))))?;
            if given.iter().any(|(other, other_weight)| *other == tiles && *other_weight != weight) {
                return Err(Error::invalid(field(), format!("{} is given twice; keep one", quoted(&field()))));
            }
            given.push((tiles, weight));
        }
        given.sort_by_key(|(tiles, _)| std::cmp::Reverse(tiles.len()));
        for (tiles, weight) in given {
            tiles.into_iter().for_each(|tile| resolved[tile] = weight);
        }
        weights.clear();
        for (tile, &weight) in self.0.iter().zip(&resolved) {
            let agree = self.0.iter().zip(&resolved).all(|(other, &its)| other.group != tile.group || its == weight);
            weights.insert(if agree { &tile.group } else { &tile.name }.clone(), Weight(weight));
        }
        if !resolved.is_empty() && resolved.iter().all(|&weight| weight == 0.0) {
            return Err(Error::invalid("weights", "every weight is 0; give at least one tile a weight above 0"));
        }
        Ok(resolved)
    }

    /// The set of tiles allowed in each cell that has a rule. Rewrites `cells` in canonical form:
    /// one `allow` list for each cell, row by row.
    pub fn resolve_cells(&self, cells: &mut Vec<CellRule>, size: Size) -> Result<CellSets> {
        let count = self.0.len();
        let mut allowed = BTreeMap::new();
        for (index, rule) in cells.iter().enumerate() {
            let field = || format!("cells[{index}]");
            let cell = size.locate(Point(rule.x, rule.y), field)?;
            if rule.allow.is_none() && rule.deny.is_none() {
                return Err(Error::invalid(field(), format!("`{}` says nothing; give it `allow` or `deny`", field())));
            }
            let set = allowed.entry(cell).or_insert_with(|| bits::set_of(count, 0..count));
            for (list, names, flip) in [("allow", &rule.allow, 0), ("deny", &rule.deny, u64::MAX)] {
                let Some(names) = names else { continue };
                let tiles: Result<Vec<_>> = names.iter().map(|name| self.named(name)).collect();
                let tiles = tiles.map_err(|error| error.at(format!("{}.{list}", field())))?;
                set.iter_mut().zip(bits::set_of(count, tiles.concat())).for_each(|(word, named)| *word &= named ^ flip);
            }
            if bits::count(set) == 0 {
                let detail = format!("`cells` leaves no tile for {}; allow at least one", size.point(cell));
                return Err(Error::new(Code::Unsatisfiable, detail).at(field()));
            }
        }
        let rule = |(&cell, set): (&usize, &Vec<u64>)| {
            let Point(x, y) = size.point(cell);
            CellRule { x, y, allow: Some(self.shortest_names(set)), deny: None }
        };
        *cells = allowed.iter().map(rule).collect();
        Ok(allowed)
    }

    fn shortest_names(&self, set: &[u64]) -> Vec<String> {
        let mut names = Vec::new();
        for tile in bits::members(set).map(|index| &self.0[index]) {
            let whole =
                self.0.iter().enumerate().all(|(index, other)| other.group != tile.group || bits::contains(set, index));
            let name = if whole { &tile.group } else { &tile.name };
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        names
    }
}
