//! A ruleset file for mazes: the default size, and the default weight of each shape of tile.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::aim::{MAX_SIDE, MIN_SIDE};
use super::{Maze, tiles};
use crate::family::Description;
use crate::formats::TomlFile;
use crate::level::Result;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    default_side: Option<Spanned<usize>>,
    #[serde(default)]
    weights: BTreeMap<Spanned<String>, f64>,
}

pub fn read(about: Description, files: &[TomlFile]) -> Result<Maze> {
    let mut maze = Maze { about, default_side: 15, shapes: tiles::shapes(), model: tiles::model() };
    for file in files {
        let given: Definition = file.parse_body()?;
        file.take("default_side", given.default_side, MIN_SIDE..=MAX_SIDE, &mut maze.default_side)?;
        file.take_weights(&given.weights, &mut maze.shapes)?;
        if let Some((name, _)) = given.weights.iter().find(|&(_, &weight)| weight == 0.0) {
            return Err(file.error(name.span(), "a maze may need any shape of tile; give each a weight above 0"));
        }
    }
    Ok(maze)
}
