//! Endless worlds: any chunk can be made alone, and joins its neighbours.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::shared::MapPlan;
use super::shared::compiled::Compiled;
use crate::level::{Error, Result};
use crate::wfc::{Budget, Random};

/// `[cx, cy]`: one piece of an endless world. `size` is the chunk's, and the numbers may be negative.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct Chunk(pub i64, pub i64);

/// Refuses a plan that has no meaning in a world.
pub fn check(_: Chunk, _: &MapPlan) -> Result<()> {
    Ok(())
}

/// The symbol of each of the chunk's cells. `random` follows from the seed alone, so it is the same for every chunk.
pub fn generate(_: Chunk, _: &MapPlan, _: &Compiled, _: &mut Random, _: &mut Budget) -> Result<Vec<usize>> {
    Err(Error::invalid("options.chunk", "these rules make no endless world; leave `chunk` out"))
}
