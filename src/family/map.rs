//! A simpler seam, for a game whose level is a grid of named tiles and has no solution.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Description, Family, Generated, Violation, Wire};
use crate::formats::raster::Raster;
use crate::formats::{Picture, TileMap};
use crate::level::{Fingerprint, Job, Result};
use crate::wfc::{Budget, Random};

/// A map is no puzzle, so it has no solution.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct NoSolution {}

/// Like [`Family`], but every format follows from [`Self::tile_map`]. A map's rules are in its job
/// and not its board, so `generate` checks its own result.
pub trait MapFamily: Sized + Send + Sync + 'static {
    type Options: Wire + Default;
    type Plan: Send + Sync;
    type Board: Wire;
    type Stats: Serialize + ToSchema;

    fn describe(&self) -> Description;
    fn plan(&self, job: &mut Job<Self::Options>, budget: &mut Budget) -> Result<Self::Plan>;
    fn generate(&self, plan: &Self::Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>>;
    fn tile_map(&self, board: &Self::Board) -> TileMap;

    /// A picture for each entry of the legend that has one.
    fn tile_pictures(
        &self,
        _options: Self::Options,
        _board: &Self::Board,
        _: &mut Budget,
    ) -> Result<Vec<Option<Raster>>> {
        Ok(Vec::new())
    }
}

impl<M: MapFamily> Family for M {
    type Options = M::Options;
    type Plan = M::Plan;
    type Board = M::Board;
    type Solution = NoSolution;
    type Stats = M::Stats;

    fn describe(&self) -> Description {
        MapFamily::describe(self)
    }

    fn plan(&self, job: &mut Job<M::Options>, budget: &mut Budget) -> Result<M::Plan> {
        MapFamily::plan(self, job, budget)
    }

    fn generate(&self, plan: &M::Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        MapFamily::generate(self, plan, random, budget)
    }

    fn check(&self, _: &M::Board, _: &NoSolution) -> Result<Vec<Violation>> {
        Ok(Vec::new())
    }

    fn fingerprint(&self, board: &M::Board) -> Result<Fingerprint> {
        Ok(self.tile_map(board).fingerprint())
    }

    fn text(&self, board: &M::Board, _: Option<&NoSolution>) -> String {
        self.tile_map(board).text()
    }

    fn picture(&self, board: &M::Board, _: Option<&NoSolution>) -> Result<Picture> {
        Ok(self.tile_map(board).picture(&MapFamily::describe(self).title))
    }

    fn png(
        &self,
        options: M::Options,
        board: &M::Board,
        _: Option<&NoSolution>,
        budget: &mut Budget,
    ) -> Result<Vec<u8>> {
        self.tile_map(board).png(&self.tile_pictures(options, board, budget)?, budget)
    }

    fn tiled(&self, board: &M::Board) -> Result<String> {
        Ok(format!("{}\n", self.tile_map(board).tiled(&MapFamily::describe(self).name)))
    }
}
