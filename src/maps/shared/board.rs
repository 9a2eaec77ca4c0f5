//! A map, as callers see it.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::family::{Description, Sizes};
use crate::formats::TileMap;
use crate::level::{Format, Size};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = MapBoard)]
#[schema(example = json!({"width": 2, "height": 2, "legend": [".", "#"], "cells": [[0, 1], [1, 1]]}))]
pub struct Board {
    pub width: usize,
    pub height: usize,
    pub legend: Vec<String>,
    /// Row by row, each cell's index into `legend`.
    pub cells: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = MapStats)]
pub struct Stats {
    /// How many patterns or tile variants the model has.
    pub patterns: usize,
    /// How often each entry of `legend` stands.
    pub counts: Vec<usize>,
}

impl Stats {
    pub fn of(symbols: &[usize], legend: usize, patterns: usize) -> Self {
        let mut counts = vec![0; legend];
        symbols.iter().for_each(|&symbol| counts[symbol] += 1);
        Self { patterns, counts }
    }
}

impl Board {
    pub fn new(size: Size, legend: Vec<String>, symbols: &[usize]) -> Self {
        Self {
            width: size.width,
            height: size.height,
            legend,
            cells: symbols.chunks(size.width).map(<[_]>::to_vec).collect(),
        }
    }

    pub fn tile_map(&self) -> TileMap {
        TileMap::new(Size { width: self.width, height: self.height }, self.legend.clone(), self.cells.concat())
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
        formats: vec![Format::Json, Format::Text, Format::Svg, Format::Png, Format::Tiled],
        example,
        ..Description::default()
    }
}
