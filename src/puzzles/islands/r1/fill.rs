//! The WFC search for a pattern of walls and islands.

use super::plan::Plan;
use super::solver_state::SolverState;
use crate::level::Point;
use crate::logic::cells::Cells;
use crate::logic::patch_search::Patch;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::{Colour, Laws};
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::tiles::TileSet;
use crate::wfc::{Budget, Conflict, Constraint, Outcome, Random, Search, Stop, Topology, Wave, Weights, bits};

/// Generated boards have at most 16 bits to a row and 15 rows.
pub const WORDS: usize = 4;
pub type Area = Cells<WORDS>;

const BACKTRACKS_PER_REFILL: u64 = 8;

/// The laws that tiles cannot state, above all that a colour is joined. It runs the solver's direct
/// techniques on the colours decided so far.
struct LawConstraint<'a> {
    mask: &'a BoardMask<WORDS>,
    tiles: &'a TileSet,
    laws: Laws,
}

impl Constraint for LawConstraint<'_> {
    fn propagate(&mut self, wave: &mut Wave, _: &[u32]) -> Result<(), Conflict> {
        let mask = self.mask;
        let colours = self.tiles.colours;
        let givens = colours.map(|patterns| mask.cells_where(|cell| wave.word(cell) & !patterns == 0));
        let clues = Clues { givens, ..Clues::blank(mask, self.laws) };
        let mut state = SolverState::new(&clues)?;
        state.follow(true)?;
        for ((found, given), patterns) in state.colours().into_iter().zip(givens).zip(colours) {
            (found - given).bits().try_for_each(|bit| wave.keep(mask.size.cell(mask.point(bit)), &[patterns]))?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        1000
    }
}

/// Fills one board with patterns, as often as asked.
pub struct Filler<'a> {
    pub mask: &'a BoardMask<WORDS>,
    tiles: &'a TileSet,
    plan: &'a Plan,
    search: Search<'a>,
}

impl<'a> Filler<'a> {
    pub fn new(ruleset: &'a Game, plan: &'a Plan, topology: &'a Topology, mask: &'a BoardMask<WORDS>) -> Self {
        let tiles = &ruleset.tiles;
        let size = plan.size;
        let mut search = Search::new(&tiles.model, topology, Weights::equal(tiles.model.patterns()));
        let wanted = bits::set_of(64, (0..plan.weights.len()).filter(|&tile| plan.weights[tile] > 0.0))[0];
        for cell in 0..size.cells() {
            search.allow(cell, &[if mask.all.has(mask.bit(size.point(cell))) { wanted } else { tiles.hole }]);
        }
        size.rim().for_each(|(cell, side)| search.deny(cell, &[tiles.linking[side as usize]]));
        plan.cells.iter().for_each(|(&cell, allowed)| search.allow(cell, allowed));
        search.constrain(|_| LawConstraint { mask, tiles, laws: ruleset.laws.of_pattern() });
        Self { mask, tiles, plan, search }
    }

    fn scale_empty(&mut self, factor: f64) {
        let mut weights = [&self.plan.weights[..], &[0.0]].concat();
        bits::ones(self.tiles.empty).for_each(|empty| weights[empty] *= factor);
        self.search.set_weights(vec![Weights::new(&weights)], Vec::new());
    }

    fn walls(&self) -> Area {
        let patterns = self.search.patterns();
        self.mask.cells_where(|cell| self.tiles.colours[Colour::Wall as usize] >> patterns[cell] & 1 == 1)
    }

    /// The walls of a pattern that obeys the laws. `None` if there is none, or if `tries` found none.
    ///
    /// Many separate lines are hard to join up, so each try leaves more of the board empty.
    pub fn fill(&mut self, tries: u64, random: &mut Random, budget: &mut Budget) -> Result<Option<Area>, Stop> {
        let mut emptiness = 1.0;
        for tried in 0..tries {
            self.scale_empty(emptiness);
            let outcome = self.search.attempt(|_| Ok(()), 60 + 10 * tried, random, budget)?;
            if outcome != Outcome::GaveUp {
                self.scale_empty(1.0);
                return Ok((outcome == Outcome::Collapsed).then(|| self.walls()));
            }
            emptiness = if emptiness < 1e4 { emptiness * 4.0 } else { 1.0 };
            budget.restart()?;
        }
        Ok(None)
    }

    /// The same pattern, but with `flipped` the other colour and a patch around it refilled.
    pub fn refill(
        &mut self,
        walls: Area,
        flipped: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Area>, Stop> {
        let mask = self.mask;
        let colours = self.tiles.colours;
        let size = self.plan.size;
        let mut span = |middle: usize| middle.saturating_sub(1 + random.index(2))..=middle + 1 + random.index(2);
        let centre = mask.point(flipped);
        let patch = Patch { across: span(centre.0), down: span(centre.1) };
        let pin = |wave: &mut Wave| {
            for point in (0..size.height).flat_map(|y| (0..size.width).map(move |x| Point(x, y))) {
                let bit = mask.bit(point);
                let is_in_patch = patch.contains(point);
                if mask.all.has(bit) && (bit == flipped || !is_in_patch) {
                    let is_wall = walls.has(bit) != (bit == flipped);
                    let colour = if is_wall { Colour::Wall } else { Colour::Island };
                    wave.keep(size.cell(point), &[colours[colour as usize]])?;
                }
            }
            Ok(())
        };
        budget.restart()?;
        let outcome = self.search.attempt(pin, BACKTRACKS_PER_REFILL, random, budget)?;
        Ok((outcome == Outcome::Collapsed).then(|| self.walls()))
    }
}
