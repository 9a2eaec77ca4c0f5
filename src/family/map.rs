//! A simpler seam, for a game whose level is a grid of named tiles and has no solution.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Description, Family, Generated, Violation, Wire};
use crate::formats::{Art, Picture, TileMap};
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

    /// Whether a job's `size` may have a third side.
    const HAS_DEPTH: bool = false;

    fn describe(&self) -> Description;
    fn plan(&self, job: &mut Job<Self::Options>, budget: &mut Budget) -> Result<Self::Plan>;
    fn generate(&self, plan: &Self::Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>>;
    fn tile_map(&self, board: &Self::Board) -> TileMap;

    /// What the entries of the legend look like. `options` are those of the level's job.
    fn art(&self, _options: Self::Options, _board: &Self::Board, _: &mut Budget) -> Result<Art> {
        Ok(Art::default())
    }
}

impl<M: MapFamily> Family for M {
    type Options = M::Options;
    type Plan = M::Plan;
    type Board = M::Board;
    type Solution = NoSolution;
    type Stats = M::Stats;

    const HAS_DEPTH: bool = <M as MapFamily>::HAS_DEPTH;
    const HAS_ART: bool = true;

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
        self.export(options, board, budget)?.png(budget)
    }

    fn svg(
        &self,
        options: M::Options,
        board: &M::Board,
        _: Option<&NoSolution>,
        budget: &mut Budget,
    ) -> Result<String> {
        self.export(options, board, budget)?.svg(&MapFamily::describe(self).title, budget)
    }

    fn export(&self, options: M::Options, board: &M::Board, budget: &mut Budget) -> Result<TileMap> {
        Ok(self.tile_map(board).with_art(self.art(options, board, budget)?))
    }
}
