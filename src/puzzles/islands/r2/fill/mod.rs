//! Lays a pattern of walls and islands that keeps a ruleset's laws.
//!
//! Keeping a colour joined during the search makes WFC backtrack for ever on a large board. So WFC first fills the
//! board by its tiles alone, and then refills small patches where a law is broken, keeping each that breaks no more.
//! Only when that fails does it search with the colours kept joined, which can prove that a job has no pattern.

mod crossing;
mod faults;
#[cfg(test)]
mod tests;
mod tiling;
mod window;

use self::crossing::{NoChequer, TwoArcs};
use self::faults::Faults;
use self::tiling::Tiling;
use self::window::Windows;
use super::plan::Plan;
use crate::level::{Code, Error, Point, Result};
use crate::logic::cells::Cells;
use crate::logic::patch_search::PatchSearch;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Colour;
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::constraints::{Connected, Sites};
use crate::wfc::{Budget, Outcome, Random, Search, Stop, Topology, Wave, Weights};

/// A fill that needs more than this is usually stuck on an early choice, and a new one is quicker.
const BACKTRACKS_PER_CELL: u64 = 2;
/// Refills with no gain before a pattern is given up. Most faults go within twenty.
const REPAIR_PATIENCE: usize = 400;
/// Holes leave fewer ways round, so a fault among them takes longer.
const REPAIR_PATIENCE_PER_HOLE: usize = 40;

pub fn any_of<const WORDS: usize>(cells: Cells<WORDS>, random: &mut Random) -> Option<usize> {
    cells.bits().nth(random.index(cells.count()))
}

/// Fills one board with patterns, as often as asked. A pattern is the set of its wall cells.
pub struct Filler<'a, const WORDS: usize> {
    game: &'a Game,
    plan: &'a Plan,
    mask: &'a BoardMask<WORDS>,
    tiling: Tiling<'a, WORDS>,
    weights: Weights,
    windows: Windows<'a>,
    /// How often the search with joined colours has been run. Each run may backtrack for longer.
    joined_searches: u64,
}

impl<'a, const WORDS: usize> Filler<'a, WORDS> {
    pub fn new(game: &'a Game, plan: &'a Plan, mask: &'a BoardMask<WORDS>) -> Self {
        let tiling = Tiling::new(&game.tiles, plan, mask);
        let weights = with_hole(&plan.weights);
        Self { game, plan, mask, tiling, weights, windows: Windows::new(game), joined_searches: 0 }
    }

    /// One weight for each named tile, in place of the plan's.
    pub fn set_weights(&mut self, weights: &[f64]) {
        self.weights = with_hole(weights);
        self.windows = Windows::new(self.game);
    }

    /// A lawful pattern, or `None` if this try found none.
    pub fn fill(&mut self, random: &mut Random, budget: &mut Budget) -> Result<Option<Cells<WORDS>>> {
        if let Some(walls) = self.fill_around([Cells::NONE; 2], random, budget)? {
            return Ok(Some(walls));
        }
        self.fill_joined(random, budget)
    }

    /// Like [`Self::fill`], but it starts from these cells of each colour, and proves nothing. A repair may change them.
    pub fn fill_around(
        &mut self,
        pinned: [Cells<WORDS>; 2],
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Cells<WORDS>>, Stop> {
        let size = self.mask.size;
        let topology = Topology::grid(&[size.width, size.height], false);
        let mut search = self.search(&topology);
        let pin = |wave: &mut Wave| {
            for (cells, patterns) in pinned.into_iter().zip(self.game.tiles.colours) {
                cells.bits().try_for_each(|bit| wave.keep(size.cell(self.mask.point(bit)), &[patterns]))?;
            }
            Ok(())
        };
        if search.attempt(pin, BACKTRACKS_PER_CELL * size.cells() as u64, random, budget)? != Outcome::Collapsed {
            return Ok(None);
        }
        self.repair(self.walls_of(&search), random, budget)
    }

    /// Searches with the colours kept joined. It fails the job if that proves there to be no pattern.
    fn fill_joined(&mut self, random: &mut Random, budget: &mut Budget) -> Result<Option<Cells<WORDS>>> {
        self.joined_searches += 1;
        let size = self.mask.size;
        let topology = Topology::grid(&[size.width, size.height], false);
        let mut search = self.search(&topology);
        for colour in Colour::BOTH.into_iter().filter(|&colour| self.game.laws.joins(colour)) {
            let patterns = vec![self.game.tiles.colours[colour as usize]];
            search.constrain(|wave| Connected::new(Sites::cells(wave, patterns), &topology));
        }
        let limit = self.joined_searches * BACKTRACKS_PER_CELL * size.cells() as u64;
        match search.attempt(|_| Ok(()), limit, random, budget)? {
            Outcome::Collapsed => Ok(self.repair(self.walls_of(&search), random, budget)?),
            Outcome::Impossible if !self.plan.holes.can_move() => Err(no_pattern()),
            Outcome::Impossible | Outcome::GaveUp => Ok(None),
        }
    }

    /// `walls` with the cells of `patch` drawn again, if that gives a lawful pattern. The patch spans at most 5x5 cells.
    pub fn refill(
        &mut self,
        walls: Cells<WORDS>,
        patch: Cells<WORDS>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Cells<WORDS>>, Stop> {
        let refilled = match patch.is_empty() {
            true => Some(walls),
            false => self.windows.refill(&self.tiling, &self.weights, walls, patch, random, budget)?,
        };
        Ok(refilled
            .filter(|&walls| self.tiling.allows(walls) && Faults::of(self.game.laws, self.mask, walls).count == 0))
    }

    fn search<'t>(&self, topology: &'t Topology) -> Search<'t>
    where
        'a: 't,
    {
        let size = self.mask.size;
        let mut search = Search::new(&self.game.tiles.model, topology, self.weights.clone());
        (0..size.cells()).for_each(|cell| search.allow(cell, &[self.tiling.allowed_at(size.point(cell))]));
        if self.game.laws.joins_both() {
            let colours = self.game.tiles.colours;
            let is_hole = |cell| !self.mask.all.has(self.mask.bit(size.point(cell)));
            search.constrain(|_| NoChequer { size, colours });
            search.constrain(|_| TwoArcs::new(size, is_hole, colours));
        }
        search
    }

    fn walls_of(&self, search: &Search<'_>) -> Cells<WORDS> {
        let patterns = search.patterns();
        self.mask.cells_where(|cell| self.game.tiles.colours[Colour::Wall as usize] >> patterns[cell] & 1 == 1)
    }

    /// Refills patches where a law is broken, until none is.
    fn repair(
        &mut self,
        walls: Cells<WORDS>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Cells<WORDS>>, Stop> {
        let first = Faults::of(self.game.laws, self.mask, walls);
        let patience = REPAIR_PATIENCE + REPAIR_PATIENCE_PER_HOLE * (self.mask.size.cells() - self.mask.all.count());
        let mut search = PatchSearch::starting_from((walls, first), first.count, patience);
        while let Some(&(walls, faults)) = search.next_try() {
            let Some(bit) = any_of(faults.cells, random) else { return Ok(Some(walls)) };
            let patch = self.patch_near(bit, random);
            let refilled = self.windows.refill(&self.tiling, &self.weights, walls, patch, random, budget)?;
            if let Some(changed) = refilled.filter(|&changed| changed != walls && self.tiling.allows(changed)) {
                let faults = Faults::of(self.game.laws, self.mask, changed);
                search.offer((changed, faults), faults.count);
            }
        }
        Ok(None)
    }

    /// The cells at most one or two steps from `bit`, drawn for each side.
    fn patch_near(&self, bit: usize, random: &mut Random) -> Cells<WORDS> {
        let Point(x, y) = self.mask.point(bit);
        let mut span = |middle: usize, length: usize| {
            middle.saturating_sub(1 + random.index(2))..length.min(middle + 2 + random.index(2))
        };
        let across = span(x, self.mask.size.width);
        let down = span(y, self.mask.size.height);
        let patch: Cells<WORDS> = down.flat_map(|y| across.clone().map(move |x| self.mask.bit(Point(x, y)))).collect();
        patch & self.mask.all
    }
}

/// The hole is the model's last pattern. It is pinned and never drawn.
fn with_hole(weights: &[f64]) -> Weights {
    Weights::new(&[weights, &[0.0]].concat())
}

fn no_pattern() -> Error {
    let detail =
        "no pattern of this ruleset fits the board; loosen `cells` or `options.holes`, or raise a weight that is 0";
    Error::new(Code::Unsatisfiable, detail)
}
