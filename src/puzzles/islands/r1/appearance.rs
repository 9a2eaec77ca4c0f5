//! How far a pattern is from the look of a published puzzle, and refilling it until it is there.

use super::fill::{Area, Filler, WORDS};
use crate::logic::patch_search::PatchSearch;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Law;
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::{Budget, Random, Stop};

/// Refills with no gain, for each cell, before a pattern is left as it is.
const PATIENCE: usize = 3;

/// What is wrong with a pattern's look.
#[derive(Clone, Copy)]
pub struct Flaws {
    pub count: usize,
    /// Where a change might help.
    cells: Area,
}

pub fn any_of(cells: Area, random: &mut Random) -> Option<usize> {
    cells.bits().nth(random.index(cells.count()))
}

pub fn flaws(ruleset: &Game, mask: &BoardMask<WORDS>, walls: Area) -> Flaws {
    let land = mask.all - walls;
    let cells = mask.all.count();
    let mut flaws = Flaws { count: 0, cells: Area::NONE };
    let mut add = |count: usize, cells: Area| {
        if count > 0 {
            flaws = Flaws { count: flaws.count + count, cells: flaws.cells | cells };
        }
    };
    // Each colour has its share of the board, and there is no 3x3 block of wall.
    add((cells * 3 / 10).saturating_sub(land.count()), walls);
    add((cells / 4).saturating_sub(walls.count()), land);
    let thick = mask.blocks(mask.blocks(walls)) << (mask.stride + 1);
    add(thick.count(), mask.grown(thick));
    if !ruleset.laws.has(Law::Clues) {
        return flaws;
    }
    let largest = ruleset.style.largest_island.min(cells / 3).max(4);
    let mut islands = 0;
    let mut singles = Area::NONE;
    let mut small = Area::NONE;
    for island in mask.groups(land, land) {
        islands += 1;
        match island.count() {
            1 => singles |= island,
            2 => small |= island,
            size => add(size.saturating_sub(largest), island),
        }
    }
    // At most one island in five is a single cell, and the mean size is at least 3, or 2 on a small board.
    add((5 * singles.count()).saturating_sub(islands.max(5)).div_ceil(2), mask.grown(singles));
    add((islands * if cells < 36 { 2 } else { 3 }).saturating_sub(land.count()), mask.grown(singles | small));
    flaws
}

/// Refills patches of a pattern, keeping each change that leaves it no worse.
pub fn polish(
    ruleset: &Game,
    filler: &mut Filler<'_>,
    walls: Area,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<(Area, Flaws), Stop> {
    let mask = filler.mask;
    let first = flaws(ruleset, mask, walls);
    let mut search = PatchSearch::starting_from((walls, first), first.count, PATIENCE * mask.size.cells());
    loop {
        let &(walls, worst) = search.board().expect("it started from a board");
        // A cell is drawn even for a search that is stuck; released levels follow from that draw.
        let Some(bit) = any_of(worst.cells, random).filter(|_| search.next_try().is_some()) else {
            return Ok((walls, worst));
        };
        if let Some(changed) = filler.refill(walls, bit, random, budget)? {
            let now = flaws(ruleset, mask, changed);
            search.offer((changed, now), now.count);
        }
    }
}
