//! An arena, as callers see it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::modules::Piece;
use crate::formats::TileMap;
use crate::formats::raster::named_colour;
use crate::level::{Point, Size};

#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = ArenaBoard)]
pub struct Board {
    pub width: usize,
    pub height: usize,
    /// The greyblocks. In `name k`, k counts quarter turns anticlockwise from facing right.
    pub legend: Vec<String>,
    /// Row by row, each cell's index into `legend`. The rim is border.
    pub cells: Vec<Vec<usize>>,
    /// The shape of each entry of `legend`.
    pub pieces: Vec<Piece>,
    pub spawn: Point,
    pub dressed: Dressed,
}

/// Each cell's visual asset, which has the shape and turn of its greyblock.
#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = ArenaDressed)]
pub struct Dressed {
    pub legend: Vec<String>,
    pub colours: Vec<String>,
    pub cells: Vec<Vec<usize>>,
}

#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = ArenaSolution)]
pub struct Solution {
    /// The synthetic player's walk, from the spawn.
    pub path: Vec<Point>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = ArenaStats)]
pub struct Stats {
    pub fitness: f64,
    pub novelty: f64,
    pub safety: f64,
    pub complexity: f64,
    /// Stairs and border that stand where the examples never show them. Only `ga` and `ga_penalized` have any.
    pub misplaced: usize,
    /// Pairs of an epoch and the best fitness by then.
    #[schema(value_type = Vec<Vec<f64>>)]
    pub curve: Vec<(usize, f64)>,
}

impl Board {
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    pub fn piece(&self, Point(x, y): Point) -> &Piece {
        &self.pieces[self.cells[y][x]]
    }

    pub fn greyblocks(&self) -> TileMap {
        TileMap::new(self.size(), self.legend.clone(), self.cells.concat())
    }

    pub fn both_layers(&self) -> TileMap {
        let mut map = self.greyblocks();
        map.layers[0].0 = "greyblocks";
        let assets = self.dressed.cells.concat().into_iter().map(|asset| Some(self.legend.len() + asset));
        map.layers.push(("assets", assets.collect()));
        map.legend.extend_from_slice(&self.dressed.legend);
        map.colours.extend(self.dressed.colours.iter().map(|colour| named_colour(colour).unwrap_or_default()));
        map
    }

    /// The greyblocks, as an example writes them.
    pub fn text(&self) -> String {
        let width = self.pieces.iter().map(|piece| piece.token.chars().count()).max().unwrap_or(0);
        let line = |row: &Vec<usize>| {
            let tokens: Vec<_> = row.iter().map(|&piece| format!("{:width$}", self.pieces[piece].token)).collect();
            tokens.join(" ").trim_end().to_owned() + "\n"
        };
        self.cells.iter().map(line).collect()
    }
}
