//! Makes Yin-Yang levels.
//!
//! The seed chooses how straight the lines run, how the rim is shared and whether the givens are symmetric. WFC fills
//! the board inside that rim. Every cell starts as a given, and `givens` takes away those that the grade's techniques
//! can find again.

mod givens;
mod limits;
mod rim;
#[cfg(test)]
mod tests;

use self::givens::Thinning;
pub use self::limits::check;
use super::fill::Filler;
use super::generate::Finished;
use super::grader;
use super::plan::Plan;
use crate::family::Grade;
use crate::level::{Difficulty, Result, Symmetry};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::{Budget, Random};

/// Published Yin-Yang is seldom symmetric, so the seed makes only one level in this many so.
const LEVELS_PER_SYMMETRIC: usize = 10;
/// The seed scales the weight of straight tiles by one of these, for short or long corridors.
const STRAIGHT_FACTORS: [f64; 4] = [0.6, 1.0, 1.5, 2.2];
/// One round in this many chooses no rim, since the job's cells may suit none, and can prove the job impossible.
const ROUNDS_PER_FREE_RIM: usize = 8;
/// Rounds on one placing of random holes.
const ROUNDS_PER_PLACING: usize = 4;

/// `None` asks for another placing of the holes.
pub fn generate<'a, const WORDS: usize>(
    game: &Game,
    plan: &Plan,
    mask: &'a BoardMask<WORDS>,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Finished<'a, WORDS>>> {
    let mut filler = Filler::new(game, plan, mask);
    let mut weights = choose_weights(game, plan, random);
    filler.set_weights(&weights);
    let mut rounds = 0;
    while rounds < ROUNDS_PER_PLACING || !plan.holes.can_move() {
        rounds += 1;
        budget.restart()?;
        let walls = if rounds.is_multiple_of(ROUNDS_PER_FREE_RIM) {
            filler.fill(random, budget)?
        } else {
            filler.fill_around(rim::choose(mask, random), random, budget)?
        };
        let Some(walls) = walls else {
            soften(&mut weights, game);
            filler.set_weights(&weights);
            continue;
        };
        let symmetry = plan.symmetry.unwrap_or_else(|| choose_symmetry(random));
        let mut thinning = Thinning::new(game.laws, mask, walls, symmetry);
        if !plan.unique {
            thinning.thin_at_random(random);
            return Ok(Some(Finished { clues: thinning.clues(), walls, grade: Grade::default() }));
        }
        let wanted = plan.difficulty.unwrap_or_else(|| Difficulty::ALL[random.index(Difficulty::ALL.len())]);
        let max_givens = mask.all.count() * game.style.max_givens[wanted as usize] / 100;
        if !thinning.thin_to(wanted, max_givens, random, budget)? {
            continue;
        }
        // The job's own wishes come before the ruleset's limit on givens.
        if thinning.count() > max_givens && !plan.is_custom && symmetry == Symmetry::None {
            continue;
        }
        let clues = thinning.clues();
        let grade = grader::grade(&clues, walls, budget)?;
        if !grade.needs_search() && plan.difficulty.is_none_or(|wanted| grade.difficulty == Some(wanted)) {
            return Ok(Some(Finished { clues, walls, grade }));
        }
    }
    Ok(None)
}

fn choose_weights(game: &Game, plan: &Plan, random: &mut Random) -> Vec<f64> {
    let factor = STRAIGHT_FACTORS[random.index(STRAIGHT_FACTORS.len())];
    let tiles = game.tiles.names.0.iter().zip(&plan.weights);
    tiles.map(|(tile, &weight)| if tile.group == "straight" { weight * factor } else { weight }).collect()
}

/// Moves the weights a quarter of the way to the ruleset's, by ratio. A large board cannot be filled with, say, hardly
/// any straight tile. A weight of 0 stays.
fn soften(weights: &mut [f64], game: &Game) {
    for (weight, tile) in weights.iter_mut().zip(&game.tiles.names.0) {
        if *weight > 0.0 && tile.weight > 0.0 {
            *weight *= (tile.weight / *weight).sqrt().sqrt();
        }
    }
}

fn choose_symmetry(random: &mut Random) -> Symmetry {
    match random.index(2 * LEVELS_PER_SYMMETRIC) {
        0 => Symmetry::HalfTurn,
        1 => Symmetry::Mirror,
        _ => Symmetry::None,
    }
}
