//! Searches for a map: first for weights that come near the job's counts, and then under every constraint.

use super::network::NetworkRule;
use super::problem::Scope;
use super::resolved::Stage;
use super::{Problem, check};
use crate::level::{Error, Result};
use crate::logic::steering::{Step, WeightFactor};
use crate::wfc::constraints::Site;
use crate::wfc::{Budget, Conflict, Heuristic, Outcome, Random, Wave, bits};

/// Fills without the count constraints, in which to find weights that come near the counts.
const PROBES: usize = 8;
/// The first strategy may backtrack this often, and once more for every few cells. Each later turn is longer, so an
/// impossible job is in the end proved impossible.
const FIRST_LIMIT: u64 = 500;
const CELLS_PER_BACKTRACK: u64 = 10;
/// How much a tree is thinned after each turn that fails.
const THINNING: f64 = 0.5;

#[derive(Clone, Copy)]
struct Strategy {
    heuristic: Heuristic,
    has_preferences: bool,
}

impl Problem<'_> {
    /// Each of the map's symbols. `legend` names them, for an error.
    pub fn solve(&self, legend: &[String], random: &mut Random, budget: &mut Budget) -> Result<Vec<usize>> {
        let mut weights = self.constraints.weights.clone();
        // A count constraint prunes only in the last cells, so the weights are first tuned to come near it.
        let probes = if self.constraints.counts.is_empty() { 0 } else { PROBES };
        for _ in 0..probes {
            let Some(symbols) = self.fill(Stage::Paths, &weights, random, budget)? else { break };
            if !self.steer(&symbols, &mut weights) {
                return self.checked(symbols);
            }
            budget.restart()?;
        }
        match self.fill(Stage::Counts, &weights, random, budget)? {
            Some(symbols) => self.checked(symbols),
            None => Err(self.explain(legend, random, budget)?),
        }
    }

    /// One search, which `pin` narrows first and which may give up. It returns the pattern of each of the wave's cells.
    pub fn attempt(
        &self,
        pin: impl FnOnce(&mut Wave) -> Result<(), Conflict>,
        backtrack_limit: u64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Result<Vec<usize>, Outcome>> {
        let scope = Scope { stage: Stage::Counts, has_pins: true, has_preferences: false };
        let mut search = self.search(scope, &self.constraints.weights);
        let outcome = search.attempt(pin, backtrack_limit, random, budget)?;
        Ok(if outcome == Outcome::Collapsed { Ok(search.patterns()) } else { Err(outcome) })
    }

    /// Verifies the pattern of each of the wave's cells against the rules and the constraints.
    pub fn check(&self, patterns: &[usize]) -> Result<()> {
        self.checked(self.symbols(patterns)?).map(drop)
    }

    /// Each of the map's symbols, or `None` if it is proved that there is no filling.
    fn fill(
        &self,
        stage: Stage,
        weights: &[f64],
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Vec<usize>>> {
        let mut weights = weights.to_vec();
        let mut strategies = self.strategies();
        let mut limit =
            if strategies.len() == 1 { u64::MAX } else { FIRST_LIMIT + self.sites.len() as u64 / CELLS_PER_BACKTRACK };
        loop {
            let Strategy { heuristic, has_preferences } = strategies[0];
            let mut search = self.search(Scope { stage, has_pins: true, has_preferences }, &weights);
            search.set_heuristic(heuristic);
            match search.attempt(|_| Ok(()), limit, random, budget)? {
                Outcome::Collapsed => return self.symbols(&search.patterns()).map(Some),
                Outcome::Impossible if has_preferences => strategies.retain(|other| !other.has_preferences),
                Outcome::Impossible => return Ok(None),
                Outcome::GaveUp => {
                    strategies.rotate_left(1);
                    self.tree().into_iter().for_each(|tree| thin(tree, THINNING, &mut weights));
                }
            }
            limit = limit.saturating_add(limit / 4);
        }
    }

    /// In the order in which they take turns. A network that is hard to close in the job's order is often easy row by
    /// row, where all its loose ends lie along one line.
    fn strategies(&self) -> Vec<Strategy> {
        let own = self.constraints.heuristic;
        if self.constraints.connected.is_none() && self.constraints.paths.is_none() {
            return vec![Strategy { heuristic: own, has_preferences: false }];
        }
        let other = if own == Heuristic::Scanline { Heuristic::Entropy } else { Heuristic::Scanline };
        let both_orders = |has_preferences| [own, other].map(|heuristic| Strategy { heuristic, has_preferences });
        [true, false].into_iter().flat_map(both_orders).collect()
    }

    fn symbols(&self, patterns: &[usize]) -> Result<Vec<usize>> {
        let compiled = self.compiled;
        let fits =
            |(from, to, axis): (usize, usize, usize)| compiled.model.fits(patterns[from], 2 * axis, patterns[to]);
        if !self.topology.edges().all(fits) {
            return Err(Error::internal("the map has neighbours that may not meet"));
        }
        let symbol_at = |site: &Site| usize::from(compiled.symbols_of(patterns[site.cell])[site.view]);
        Ok(self.sites.iter().map(symbol_at).collect())
    }

    /// Moves weights towards the counts that a map misses, and says whether it misses any.
    fn steer(&self, symbols: &[usize], weights: &mut [f64]) -> bool {
        let mut misses = false;
        for (set, bounds) in &self.constraints.counts {
            let mut factor = WeightFactor::new(1.0, 0.05..=20.0, Step::Proportional);
            misses |= !factor.accepts(check::count(symbols, set), bounds);
            match self.tree_that_ends_in(set).filter(|_| factor.value < 1.0) {
                Some(tree) => thin(tree, factor.value.sqrt().sqrt(), weights),
                None => bits::members(set).for_each(|symbol| weights[symbol] *= factor.value),
            }
        }
        misses
    }

    fn tree(&self) -> Option<&NetworkRule> {
        self.constraints.paths.as_ref().filter(|paths| paths.forbids_loops)
    }

    /// The job's tree, if `set` holds all its dead ends and nothing else.
    fn tree_that_ends_in(&self, set: &[u64]) -> Option<&NetworkRule> {
        let tree = self.tree()?;
        let dead_ends = bits::members(&tree.members).filter(|&symbol| tree.degree(symbol) == 1);
        dead_ends.eq(bits::members(set)).then_some(tree)
    }

    fn checked(&self, symbols: Vec<usize>) -> Result<Vec<usize>> {
        let map = check::FinishedMap { symbols: &symbols, layout: self.layout, topology: self.site_topology() };
        match map.first_broken(self.constraints) {
            Some(stage) => Err(Error::internal(format!("the map breaks `{}`", stage.field()))),
            None => Ok(symbols),
        }
    }
}

/// Makes a tree smaller and less branched. Each branch needs a dead end, however light those are, so this is the only
/// way to fewer of them.
fn thin(tree: &NetworkRule, factor: f64, weights: &mut [f64]) {
    for symbol in bits::members(&tree.members) {
        let branching = if tree.degree(symbol) > 2 { factor * factor } else { 1.0 };
        weights[symbol] *= factor * branching;
    }
}
