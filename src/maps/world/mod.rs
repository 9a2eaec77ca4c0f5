//! Endless worlds: any chunk can be made alone, and joins its neighbours.
//!
//! A world begins as a `background`: one map that wraps round, repeated for ever. It obeys the rules everywhere. Two
//! passes then cut the plane into `blocks`, and a `filler` makes the inside of each block anew while its rim stays.
//! The second pass is shifted by half a block, so it replaces the rims of the first. This is Paul Merrell's "modifying
//! in blocks", made endless in layers as Boris the Brave describes.
//!
//! - No block can fail: what it held before always fits its rim, and stays if the search gives up.
//! - The blocks of one pass share only rims, so they can be made in any order. A chunk is one block of the second pass,
//!   which lies on four of the first: five blocks' work, wherever it is.
//! - The background is a WFC map, and not a blank. A rim then looks like any other line of a map, so no grid shows, and
//!   two passes do where a blank needs four.
//!
//! `survey` finds the background and the least size of a block, once for each set of rules. `options` refuses what has
//! no meaning in a world.

mod background;
mod blocks;
mod filler;
mod options;
mod region;
mod survey;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use self::blocks::Blocks;
use self::filler::Filler;
pub use self::options::check;
use self::region::{Area, Region};
use self::survey::Survey;
use super::shared::MapPlan;
use super::shared::compiled::Compiled;
use crate::level::Result;
use crate::wfc::{Budget, Random};

const FIELD: &str = "options.chunk";

/// `[cx, cy]`: one piece of an endless world. `size` is the chunk's, and the numbers may be negative.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct Chunk(pub i64, pub i64);

/// The symbol of each of the chunk's cells. `random` follows from the seed alone, so it is the same for every chunk.
pub fn generate(
    chunk: Chunk,
    plan: &MapPlan,
    compiled: &Compiled,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Vec<usize>> {
    let size = plan.layout.size;
    let filler = Filler::new(compiled, plan)?;
    let survey = Survey::of(&filler, size, budget)?;
    let (background, least_block) = survey.found()?;
    let area = Area { origin: [chunk.0 * size.width as i64, chunk.1 * size.height as i64], size };
    let blocks = Blocks::covering(area, least_block, filler.rim());

    // Each seed lays the background at an offset of its own.
    let sides = [background.area.size.width, background.area.size.height];
    let steps = filler.steps();
    let offset = [0, 1].map(|axis| (random.index(sides[axis] / steps[axis]) * steps[axis]) as i64);
    let mut region = Region { area: blocks.extent(), ..background.copy(blocks.extent().moved(offset)) };

    blocks.refill(&mut region, &filler, random, budget)?;
    filler.check(&region.copy(blocks.last_pass_extent()))?;
    Ok(region.copy(area).patterns.iter().map(|&pattern| compiled.symbols_of(pattern.into())[0].into()).collect())
}
