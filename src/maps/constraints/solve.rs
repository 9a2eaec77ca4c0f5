//! Searches for a map: first for weights that come near the job's counts, and then under every constraint.

use super::problem::Scope;
use super::resolved::Stage;
use super::{Problem, check};
use crate::level::{Error, Result};
use crate::logic::steering::{Step, WeightFactor};
use crate::wfc::constraints::Site;
use crate::wfc::{Budget, Conflict, Outcome, Random, Wave, bits};

/// Fills without the count constraints, in which to find weights that come near the counts.
const PROBES: usize = 8;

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
        let has_network = self.constraints.connected.is_some() || self.constraints.paths.is_some();
        for has_preferences in [true, false].into_iter().skip(usize::from(!has_network)) {
            let mut search = self.search(Scope { stage, has_pins: true, has_preferences }, weights);
            if search.collapse(random, budget)? == Outcome::Collapsed {
                return self.symbols(&search.patterns()).map(Some);
            }
        }
        Ok(None)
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
            bits::members(set).for_each(|symbol| weights[symbol] *= factor.value);
        }
        misses
    }

    fn checked(&self, symbols: Vec<usize>) -> Result<Vec<usize>> {
        let map = check::FinishedMap { symbols: &symbols, layout: self.layout, topology: self.site_topology() };
        match map.first_broken(self.constraints) {
            Some(stage) => Err(Error::internal(format!("the map breaks `{}`", stage.field()))),
            None => Ok(symbols),
        }
    }
}
