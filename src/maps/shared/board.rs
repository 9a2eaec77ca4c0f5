//! A map, as callers see it.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::family::{Description, Sizes};
use crate::formats::TileMap;
use crate::level::{Format, Grid, Layout, Size, Stagger};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = MapBoard)]
#[schema(example = json!({"width": 2, "height": 2, "legend": [".", "#"], "cells": [[0, 1], [1, 1]]}))]
pub struct Board {
    pub width: usize,
    pub height: usize,
    pub legend: Vec<String>,
    /// Row by row, each cell's index into `legend`. For cubes, the ground layer.
    pub cells: Vec<Vec<usize>>,
    /// Left out for squares and cubes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grid: Option<StaggeredGrid>,
    /// Left out if the odd rows stand half a cell to the right, or if no line is shifted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stagger: Option<Stagger>,
    /// For cubes, the number of layers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depth: Option<usize>,
    /// For cubes, each layer's cells, from the ground up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<Vec<Vec<usize>>>,
}

/// Hexes, or the diamonds of Tiled's staggered isometric maps.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum StaggeredGrid {
    Hex,
    Diamond,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = MapStats)]
pub struct Stats {
    /// How many patterns or tile variants the model has.
    pub patterns: usize,
    /// How often each entry of `legend` stands.
    pub counts: Vec<usize>,
    /// The weight of each entry of `legend`: the job's, or else the tile set's own. From revision 2.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub weights: Vec<f64>,
}

impl Stats {
    pub fn of(symbols: &[usize], legend: usize, patterns: usize) -> Self {
        let mut counts = vec![0; legend];
        symbols.iter().for_each(|&symbol| counts[symbol] += 1);
        Self { patterns, counts, weights: Vec::new() }
    }
}

impl Board {
    pub fn new(size: Size, legend: Vec<String>, symbols: &[usize]) -> Self {
        Self::on(Layout::flat(Grid::Square, size), legend, symbols)
    }

    pub fn on(layout: Layout, legend: Vec<String>, symbols: &[usize]) -> Self {
        let Size { width, height } = layout.size;
        let rows = |layer: &[usize]| layer.chunks(width).map(<[_]>::to_vec).collect();
        let depth = (layout.grid == Grid::Cube).then_some(layout.depth);
        let grid = match layout.grid {
            Grid::Hex(_) => Some(StaggeredGrid::Hex),
            Grid::Diamond(_) => Some(StaggeredGrid::Diamond),
            Grid::Square | Grid::Cube => None,
        };
        Self {
            width,
            height,
            legend,
            cells: rows(&symbols[..width * height]),
            grid,
            stagger: layout.grid.stagger().filter(|&stagger| stagger != Stagger::default()),
            depth,
            layers: symbols.chunks(width * height).take(depth.unwrap_or(0)).map(rows).collect(),
        }
    }

    pub fn tile_map(&self) -> TileMap {
        let size = Size { width: self.width, height: self.height };
        let stagger = self.stagger.unwrap_or_default();
        let (grid, layers) = match self.grid {
            Some(StaggeredGrid::Hex) => (Grid::Hex(stagger), std::slice::from_ref(&self.cells)),
            Some(StaggeredGrid::Diamond) => (Grid::Diamond(stagger), std::slice::from_ref(&self.cells)),
            None if self.layers.is_empty() => (Grid::Square, std::slice::from_ref(&self.cells)),
            None => (Grid::Cube, self.layers.as_slice()),
        };
        let layout = Layout { depth: layers.len(), ..Layout::flat(grid, size) };
        TileMap::on(layout, self.legend.clone(), layers.iter().flatten().flatten().copied())
    }
}

/// The description of a ruleset that makes maps, and is a family of its own.
pub fn describe(name: &'static str, title: &str, rules: &str, sizes: Sizes, example: Value) -> Description {
    Description {
        name: name.to_owned(),
        title: title.to_owned(),
        family: name,
        rules: rules.to_owned(),
        sizes,
        formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png, Format::Tiled, Format::Tmx],
        example,
        ..Description::default()
    }
}
