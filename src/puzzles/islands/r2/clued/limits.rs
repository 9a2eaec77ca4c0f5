//! Refuses the wishes that the search meets too slowly, or never. Each limit comes from trials at its edge.

use super::character::has_thin_walls;
use crate::level::{Difficulty, Error, Holes, Result, Symmetry};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Law;
use crate::puzzles::islands::r2::limits::{check_partners, check_weights};
use crate::puzzles::islands::r2::plan::{MAX_ISLAND, MIN_ISLAND, Plan};

/// Up to 15x15, a draft that gets stuck is cheap to replace, so tighter bounds can be met.
pub const MAX_SMALL_CELLS: usize = 225;
/// Symmetry, Strict's one winding wall and a ban on single cells each slow the search. Two are met only up to 24x14.
const MAX_SLOW_CELLS: usize = 336;
/// Narrower boards have so few levels that a grade, a symmetry and bounds together may leave none.
const MIN_SIDE_FOR_WISHES: usize = 6;

pub fn check(game: &Game, plan: &Plan) -> Result<()> {
    check_weights(game, plan)?;
    check_branches(game, plan)?;
    if let (Some(symmetry), Holes::Points(holes)) = (plan.symmetry, &plan.holes) {
        check_partners(plan, symmetry, holes)?;
    }
    check_symmetry(game, plan)?;
    check_min_island(game, plan)?;
    check_max_island(game, plan)
}

fn is_symmetric(plan: &Plan) -> bool {
    plan.symmetry.is_some_and(|symmetry| symmetry != Symmetry::None)
}

fn is_narrow(plan: &Plan) -> bool {
    plan.size.width.min(plan.size.height) < MIN_SIDE_FOR_WISHES
}

/// Walls that never branch make Strict Nurikabe, which needs larger islands and its own techniques.
fn check_branches(game: &Game, plan: &Plan) -> Result<()> {
    let tees = game.tiles.names.named("tee").unwrap_or_default();
    let has_none = !tees.is_empty() && tees.iter().all(|&tile| plan.weights[tile] == 0.0);
    if has_none && game.laws.has(Law::NoWallSquare) {
        let detail = "revision 2 cannot keep every `tee` tile out; give them a small weight, or use `nurikabe-strict`";
        return Err(Error::invalid("weights.tee", detail));
    }
    Ok(())
}

fn check_symmetry(game: &Game, plan: &Plan) -> Result<()> {
    let size = plan.size;
    let detail = if !is_symmetric(plan) {
        return Ok(());
    } else if is_narrow(plan) && plan.difficulty > Some(Difficulty::Medium) {
        format!("symmetric levels above `medium` need sides of {MIN_SIDE_FOR_WISHES}, not {size}; raise `size`")
    } else if game.laws.has(Law::NoJunction) && size.cells() > MAX_SLOW_CELLS {
        format!("symmetric levels have at most {MAX_SLOW_CELLS} cells here, such as 24x14; lower `size`")
    } else {
        return Ok(());
    };
    Err(Error::invalid("options.symmetry", detail + ", or use `none`"))
}

/// The solver's first steps come from small islands, so a board without them seldom has one solution.
fn check_min_island(game: &Game, plan: &Plan) -> Result<()> {
    let cells = plan.size.cells();
    let looks_ahead = plan.difficulty > Some(Difficulty::Medium);
    let is_slow = is_symmetric(plan) || game.laws.has(Law::NoJunction);
    let highest = if is_slow && cells > MAX_SLOW_CELLS {
        1
    } else if is_narrow(plan) || cells > MAX_SMALL_CELLS {
        2
    } else if game.style.needs_no_givens() {
        match plan.difficulty {
            _ if is_symmetric(plan) => 2,
            None | Some(Difficulty::Easy) if cells > 100 => 2,
            _ if looks_ahead && cells <= 100 => 4,
            _ => 3,
        }
    } else if is_symmetric(plan) {
        3
    } else {
        4
    };
    match plan.min_island.filter(|&min| min > highest) {
        Some(min) => Err(Error::invalid(
            MIN_ISLAND,
            format!("`{MIN_ISLAND}` is {min}; at this size, grade and symmetry, make it {highest} or less"),
        )),
        None => Ok(()),
    }
}

/// Small islands leave the solver nothing hard to find, and thin walls cannot enclose many of them.
fn check_max_island(game: &Game, plan: &Plan) -> Result<()> {
    let is_small = plan.size.cells() <= MAX_SMALL_CELLS;
    let above_min = plan.min_island.unwrap_or(1).saturating_sub(1);
    let lowest = if has_thin_walls(game.laws) {
        let usual = match is_small && !is_symmetric(plan) {
            true => 8,
            false if game.laws.has(Law::NoJunction) && !is_small => 20,
            false => 12,
        };
        usual + 2 * above_min
    } else {
        let for_grade = match (game.laws.has(Law::Orbs), plan.difficulty) {
            (true, Some(Difficulty::Expert)) => 8,
            (true, Some(Difficulty::Hard)) => 5,
            (true, _) | (false, Some(Difficulty::Expert)) => 4,
            (false, _) if is_narrow(plan) => 4,
            (false, _) => 3,
        };
        let spread = if is_symmetric(plan) || !is_small || above_min > 2 { 2 } else { 1 };
        for_grade.max(above_min + 1 + spread)
    };
    match plan.max_island.filter(|&max| max < lowest) {
        Some(max) => Err(Error::invalid(
            MAX_ISLAND,
            format!("`{MAX_ISLAND}` is {max}; with this size, grade and options, make it {lowest} or more"),
        )),
        None => Ok(()),
    }
}
