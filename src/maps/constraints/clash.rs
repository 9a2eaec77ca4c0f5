//! Narrows the pins of a job that has no map down to a few that leave none by themselves.
//!
//! It is Junker's QuickXplain: halve the pins, and drop a half whenever the rest still fail. A test that proves nothing
//! keeps its pins, so the result always clashes, and is minimal if every test was decided.

use super::Problem;
use super::explain::BACKTRACK_LIMIT;
use super::problem::{Pin, Scope};
use super::resolved::Stage;
use crate::level::Result;
use crate::wfc::{Budget, Outcome, Random, Search, Wave};

/// The words of the wave that all the tests together may fill. It bounds their number on a large map.
const MAX_WORDS_TESTED: usize = 1 << 22;
/// Enough to find two pins among those of the largest map.
const MIN_TESTS: usize = 64;
const MAX_TESTS: usize = 600;
/// A test by search costs about this many by propagation.
const SEARCH_COST: usize = 8;

struct ClashSearch<'a> {
    problem: &'a Problem<'a>,
    /// It has every constraint but the pins.
    search: Search<'a>,
    /// Whether propagation alone is too weak to show the clash.
    needs_search: bool,
    tests_left: usize,
    /// The pins that the current test applies.
    applied: Vec<&'a Pin>,
    random: &'a mut Random,
    budget: &'a mut Budget,
}

impl Problem<'_> {
    /// In rising order. Empty if the job fails at this stage without its pins too, or is not known to need them.
    pub(super) fn clashing_cells(&self, stage: Stage, random: &mut Random, budget: &mut Budget) -> Result<Vec<usize>> {
        if self.pins.is_empty() {
            return Ok(Vec::new());
        }
        let words = self.topology.cells() * self.compiled.model.patterns().div_ceil(64);
        let mut clash = ClashSearch {
            problem: self,
            search: self.search(Scope { stage, has_pins: false, has_preferences: false }, &self.constraints.weights),
            needs_search: false,
            tests_left: (MAX_WORDS_TESTED / words).clamp(MIN_TESTS, MAX_TESTS),
            applied: self.pins.iter().collect(),
            random,
            budget,
        };
        clash.needs_search = !clash.fails()?;
        if clash.needs_search && stage > Stage::Pins && !clash.fails()? {
            return Ok(Vec::new());
        }
        clash.applied.clear();
        let mut cells: Vec<_> = clash.needed(&self.pins, true)?.iter().map(|pin| pin.site).collect();
        cells.sort_unstable();
        Ok(cells)
    }
}

impl<'a> ClashSearch<'a> {
    /// Whether it is proved that no map has the applied pins.
    fn fails(&mut self) -> Result<bool> {
        if self.tests_left == 0 {
            return Ok(false);
        }
        self.tests_left = self.tests_left.saturating_sub(if self.needs_search { SEARCH_COST } else { 1 });
        self.budget.work(self.applied.len())?;
        let sites = &self.problem.sites;
        let pin =
            |wave: &mut Wave| self.applied.iter().try_for_each(|pin| wave.keep(sites[pin.site].cell, &pin.patterns));
        if self.needs_search {
            return Ok(self.search.attempt(pin, BACKTRACK_LIMIT, self.random, self.budget)? == Outcome::Impossible);
        }
        Ok(!self.search.admits(pin, self.budget)?)
    }

    /// Those of `candidates` that the applied pins need in order to fail, given that all of them are enough.
    /// `is_untested` says that the applied pins may fail by themselves.
    fn needed(&mut self, candidates: &'a [Pin], is_untested: bool) -> Result<Vec<&'a Pin>> {
        if is_untested && self.fails()? {
            return Ok(Vec::new());
        }
        if candidates.len() == 1 || self.tests_left == 0 {
            return Ok(candidates.iter().collect());
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        let applied = self.applied.len();
        self.applied.extend(first);
        let mut needed = self.needed(second, true)?;
        self.applied.truncate(applied);
        self.applied.extend(&needed);
        needed.extend(self.needed(first, !needed.is_empty())?);
        self.applied.truncate(applied);
        Ok(needed)
    }
}
