//! The generator for the rulesets whose islands have numbers: Nurikabe and its four variants.
//!
//! The seed first chooses a [`character`]: the sizes of the islands, and the symmetry of the clues. WFC lays a lawful
//! pattern, and [`shaping`] refills small patches of it until it has that [`look`]. Then [`tuning`] moves clues and
//! refills patches wherever the grade's techniques get stuck, until they solve the board. No technique guesses, so that
//! proves that there is one solution.
//!
//! Each stage has a fixed number of tries. A draft that uses them up is dropped, and the next has a new character.

mod character;
mod draft;
mod editor;
mod limits;
mod look;
mod placement;
mod shaping;
mod solving;
#[cfg(test)]
mod tests;
mod tile_costs;
mod tuning;

use self::character::Character;
use self::draft::Draft;
use self::editor::Editor;
pub use self::limits::check;
use self::look::Look;
use self::placement::CluePlacer;
use self::tile_costs::TileCosts;
use self::tuning::Tuner;
use super::fill::Filler;
use super::generate::Finished;
use super::grader::grade;
use super::plan::Plan;
use crate::family::Grade;
use crate::level::{Difficulty, Result};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::{Budget, Random};

/// Drafts with the character that the seed first chose. More would keep rare characters as common as they are drawn,
/// at the price of slow seeds.
const DRAFTS_IN_CHARACTER: usize = 2;
/// Drafts get no given cells until they have covered this many cells in all: four of 10x10, and none of 25x25.
const CELLS_BEFORE_GIVENS: usize = 400;
/// Further drafts on one board, after which random holes are placed again.
const LAST_DRAFTS: usize = 6;

/// A puzzle on this board, or `None` if a few drafts gave none.
pub fn generate<'a, const WORDS: usize>(
    game: &Game,
    plan: &Plan,
    mask: &'a BoardMask<WORDS>,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Finished<'a, WORDS>>> {
    let laws = game.laws;
    let ceiling = plan.difficulty.unwrap_or_else(|| Difficulty::ALL[random.index(Difficulty::ALL.len())]);
    let max_givens = mask.all.count() * game.style.max_givens[ceiling as usize] / 100;
    let tile_costs = TileCosts::new(&game.tiles, &plan.weights);
    let mut filler = Filler::new(game, plan, mask);
    let mut character = Character::draw(game, plan, ceiling, tile_costs.land_doublings, false, random);
    let drafts_without_givens = CELLS_BEFORE_GIVENS / mask.all.count();
    for drafts in 0..drafts_without_givens + LAST_DRAFTS {
        if drafts >= DRAFTS_IN_CHARACTER {
            character = Character::draw(game, plan, ceiling, tile_costs.land_doublings, true, random);
        }
        if plan.is_custom && plan.max_island.is_none() && drafts >= drafts_without_givens + DRAFTS_IN_CHARACTER {
            // The job's own weights, cells or holes may force an island above the ruleset's limit.
            character.bounds = *character.bounds.start()..=mask.all.count();
        }
        let Some(walls) = filler.fill(random, budget)? else { return Ok(None) };
        let look = Look { character: &character, laws, tile_costs: &tile_costs };
        let placer = CluePlacer::new(mask, laws, &character);
        let mut editor = Editor { filler: &mut filler, look, placer, random, budget };
        let shaped = editor.shape(Draft::new(mask, walls))?;
        if let Some(shaped) = shaped {
            if !plan.unique {
                let draft = shaped.draft;
                return Ok(Some(Finished { clues: draft.clues(laws), walls: draft.walls, grade: Grade::default() }));
            }
            let is_exact = plan.difficulty.is_some();
            let max_givens = if drafts < drafts_without_givens { 0 } else { max_givens };
            if let Some(draft) = Tuner::new(editor, shaped, max_givens).tune(ceiling, is_exact)? {
                let clues = draft.clues(laws);
                let grade = grade(&clues, draft.walls, budget)?;
                if !grade.needs_search() && (!is_exact || grade.difficulty == Some(ceiling)) {
                    return Ok(Some(Finished { clues, walls: draft.walls, grade }));
                }
            }
        }
        budget.restart()?;
    }
    Ok(None)
}
