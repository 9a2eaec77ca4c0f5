//! A ruleset file for this generator: the game, and the default weights of its tiles.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::plan::{Game, Rules};
use crate::formats::TomlFile;
use crate::level::{Result, Tile, Tiles};

/// Each group's tiles on a square grid, by the sides that they link.
const GROUPS: [(&str, &[&str]); 3] = [
    ("end", &["right", "left", "down", "up"]),
    ("corner", &["right-down", "left-down", "right-up", "left-up"]),
    ("straight", &["across", "down"]),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    game: Option<Game>,
    #[serde(default)]
    weights: BTreeMap<Spanned<String>, f64>,
}

/// Reads a ruleset's file, after those it extends.
pub fn read(files: &[TomlFile]) -> Result<Rules> {
    let definitions: Vec<Definition> = files.iter().map(TomlFile::parse_body).collect::<Result<_>>()?;
    let game = definitions.iter().rev().find_map(|definition| definition.game).unwrap_or_default();
    let mut tiles = tiles_of(game);
    for (file, Definition { weights, .. }) in files.iter().zip(&definitions) {
        if let Some((name, _)) = weights.iter().find(|&(_, &weight)| weight == 0.0) {
            return Err(file.error(name.span(), "these levels cannot keep a tile out; give it a weight above 0"));
        }
        file.take_weights(weights, &mut tiles)?;
    }
    Ok(Rules { game, tiles })
}

fn tiles_of(game: Game) -> Tiles {
    let tile = |name: &str, group: &str| Tile { name: name.to_owned(), group: group.to_owned(), weight: 1.0 };
    let mut tiles = Vec::new();
    for (group, shapes) in GROUPS {
        if game == Game::Hex {
            tiles.push(tile(group, group));
        } else {
            tiles.extend(shapes.iter().map(|shape| tile(&format!("{group}-{shape}"), group)));
        }
    }
    tiles.extend((game == Game::Bridges).then(|| tile("bridge", "bridge")));
    Tiles(tiles)
}
