//! Finds weights under which WFC uses each pattern about as often as a sample does.
//!
//! A weight only counts where its pattern still fits, and a plain tile fits nearly everywhere. Weighed by their counts,
//! plain tiles therefore crowd out the rest. So we fill trial maps from a fixed seed, and after each one raise the weights
//! of what was too rare and lower those of what was too common. Further trials compare the result with the counts, which
//! stay if it is clearly worse, or harder to search with.
//!
//! In a world, no shape can run off an edge, so the same weights give another mix. Its trials are made as it is: a map
//! that wraps round, refilled inside a rim that stays.

use std::sync::Arc;

use super::compiled::Compiled;
use crate::family::Memoized;
use crate::level::{Grid, Layout, Result, Size};
use crate::wfc::{Budget, Outcome, Random, Search, Wave, Weights, bits};

/// Bounds the time: the cells of all trials, times the cost of one.
const MAX_WORK: usize = 6_000_000;
const MIN_TRIALS: usize = 12;
const MAX_TRIALS: usize = 96;
/// Trial maps shrink so that there can be this many.
const WANTED_TRIALS: usize = 18;
const MIN_TRIAL_CELLS: usize = 12 * 12;
const MAX_TRIAL_CELLS: usize = 32 * 32;
const MAX_TRIAL_DEPTH: usize = 8;
/// How often a world's trial map is refilled. A new one is more like a lone map, so it must not count for much.
const WORLD_PASSES: usize = 5;
/// A trial gives up after one backtrack for this many cells.
const CELLS_PER_BACKTRACK: usize = 8;
/// One trial in this many scores the counts, and as many score the result.
const TRIALS_PER_SCORE: usize = 6;

/// The first step, times the root of the number of steps.
const STEP_SCALE: f64 = 2.5;
/// The step has halved after this many trials.
const STEP_DECAY: f64 = 8.0;
/// Added to a pattern's expected cells, so that chance hardly moves the weight of a rare one.
const SMOOTHING_CELLS: f64 = 2.0;
/// Some tiles now and then flood a map. That must cost more than their absence from the others gains, but not without end.
const MAX_EXCESS: f64 = 6.0;
/// Draws weights back to their counts. A tile that seldom fits would otherwise grow until it floods a map.
const PULL_TO_COUNTS: f64 = 0.1;
/// Scores are noisy, so the result is dropped only if it is this many times as bad as the counts.
const CLEARLY_WORSE: f64 = 1.5;
/// Up to one backtrack for this many cells is no sign of a hard search.
const CELLS_PER_FREE_BACKTRACK: usize = 50;

/// What was learnt from a sample.
pub struct Learnt<'a> {
    pub compiled: &'a Compiled,
    /// How often each pattern occurs in the sample.
    pub counts: &'a [f64],
    pub grid: Grid,
    /// The sample's layers of cubes, or else 1.
    pub depth: usize,
    /// A direction, and the patterns that may face the outside of the map in it.
    pub boundary: &'a [(usize, Vec<u64>)],
    pub is_for_world: bool,
}

/// A weight for each pattern. They add up to about as much as the counts do.
pub struct Calibrated(pub Vec<f64>);

impl Memoized for Calibrated {
    fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Learnt<'_> {
    pub fn calibrate(&self, budget: &mut Budget) -> Result<Arc<Calibrated>> {
        let Some((layout, trials)) = self.trial_plan() else { return Ok(Arc::new(Calibrated(self.counts.to_vec()))) };
        let mut cache_key = format!("{layout:?} {trials} {:?} {:?}", self.boundary, self.counts).into_bytes();
        cache_key.extend(self.compiled.model.fingerprint().as_bytes());
        Calibrated::memoized(&cache_key, || {
            let weights = budget.without_counting(|budget| self.better_weights(layout, trials, budget))?;
            Ok(Calibrated(weights.unwrap_or_else(|| self.counts.to_vec())))
        })
    }

    /// The shape and number of the trial maps, unless the model is too large for enough of them.
    fn trial_plan(&self) -> Option<(Layout, usize)> {
        let patterns = self.counts.len();
        // Windows share their faces, so they propagate faster than as many tiles do.
        let cell_cost = (patterns * bits::words_for(patterns)).div_ceil(self.compiled.views());
        let all_cells = MAX_WORK / cell_cost;
        let cells = (all_cells / WANTED_TRIALS).clamp(MIN_TRIAL_CELLS, MAX_TRIAL_CELLS);
        let depth = self.depth.min(MAX_TRIAL_DEPTH);
        // Staggered lines wrap round only in pairs.
        let size = Size::square((cells / depth).isqrt() / 2 * 2);
        let layout = Layout { grid: self.grid, size, depth, periodic: self.is_for_world };
        let trials = (all_cells / cells).min(MAX_TRIALS);
        (patterns > 1 && trials >= MIN_TRIALS).then_some((layout, trials))
    }

    fn better_weights(&self, layout: Layout, count: usize, budget: &mut Budget) -> Result<Option<Vec<f64>>> {
        let topology = layout.topology();
        let mut search = Search::new(&self.compiled.model, &topology, Weights::new(self.counts));
        for (direction, allowed) in self.boundary {
            layout.edge(*direction).for_each(|cell| search.allow(cell, allowed));
        }
        let total: f64 = self.counts.iter().sum();
        let expected = self.counts.iter().map(|count| count / total * layout.cells() as f64).collect();
        let random = Random::new(b"calibration");
        let mut trials = Trials { search, layout, expected, random, last: Vec::new(), pass: 0 };

        let scored = count / TRIALS_PER_SCORE;
        let Some(before) = trials.score(self.counts, scored, budget)? else { return Ok(None) };
        let weights = trials.tune(self.counts, count - 2 * scored, budget)?;
        let Some(after) = trials.score(&weights, scored, budget)? else { return Ok(None) };
        let free_backtracks = (scored * layout.cells() / CELLS_PER_FREE_BACKTRACK) as f64;
        let is_worse = after.distance > CLEARLY_WORSE * before.distance
            || after.backtracks > CLEARLY_WORSE * before.backtracks + free_backtracks;
        let scale = total / weights.iter().sum::<f64>();
        Ok((!is_worse).then(|| weights.iter().map(|weight| to_three_digits(weight * scale)).collect()))
    }
}

struct Trials<'a> {
    search: Search<'a>,
    layout: Layout,
    /// How often each pattern would stand in a trial map that had the sample's mix.
    expected: Vec<f64>,
    random: Random,
    /// The patterns of the latest map.
    last: Vec<usize>,
    /// For a world, which refill of `last` comes next. 0 makes a new map.
    pass: usize,
}

struct Score {
    /// The mean squared Hellinger distance from the sample's mix. It counts a missing tile for more than a surplus.
    distance: f64,
    backtracks: f64,
}

impl Trials<'_> {
    /// How often each pattern stands in one new map, unless the search fails.
    fn fill(&mut self, weights: &[f64], budget: &mut Budget) -> Result<Option<Vec<f64>>> {
        self.search.set_weights(vec![Weights::new(weights)], Vec::new());
        let backtrack_limit = (self.layout.cells() / CELLS_PER_BACKTRACK) as u64;
        let pass = std::mem::take(&mut self.pass);
        let keep_rim = |wave: &mut Wave| {
            let line = (pass * self.layout.size.width / 2 % self.layout.size.width) as i64;
            let is_in_rim = |&cell: &usize| pass > 0 && self.layout.position(cell)[..2].contains(&line);
            (0..self.last.len()).filter(is_in_rim).try_for_each(|cell| wave.assign(cell, self.last[cell]))
        };
        if self.search.attempt(keep_rim, backtrack_limit, &mut self.random, budget)? != Outcome::Collapsed {
            return Ok(None);
        }
        self.last = self.search.patterns();
        if self.layout.periodic && pass < WORLD_PASSES {
            self.pass = pass + 1;
        }
        let mut found = vec![0.0; weights.len()];
        self.last.iter().for_each(|&pattern| found[pattern] += 1.0);
        Ok(Some(found))
    }

    /// `None` once over half of the `count` searches have failed.
    fn score(&mut self, weights: &[f64], count: usize, budget: &mut Budget) -> Result<Option<Score>> {
        let earlier_backtracks = budget.backtracks();
        self.pass = 0;
        let mut failures = 0;
        let mut overlap = 0.0;
        for _ in 0..count {
            match self.fill(weights, budget)? {
                Some(found) => overlap += found.iter().zip(&self.expected).map(|(a, b)| (a * b).sqrt()).sum::<f64>(),
                None if failures == count / 2 => return Ok(None),
                None => failures += 1,
            }
        }
        let distance = 1.0 - overlap / ((count - failures) * self.layout.cells()) as f64;
        Ok(Some(Score { distance, backtracks: (budget.backtracks() - earlier_backtracks) as f64 }))
    }

    /// Stochastic approximation of the logarithm of each weight's ratio to its count, averaged over the later steps.
    fn tune(&mut self, counts: &[f64], steps: usize, budget: &mut Budget) -> Result<Vec<f64>> {
        let weights = |logs: &[f64]| counts.iter().zip(logs).map(|(count, &log)| count * exp(log)).collect::<Vec<_>>();
        let mut logs = vec![0.0; counts.len()];
        let mut means = logs.clone();
        let averaged = steps / 2;
        for index in 0..steps {
            let step = STEP_SCALE / (steps as f64).sqrt() / (1.0 + index as f64 / STEP_DECAY);
            if let Some(found) = self.fill(&weights(&logs), budget)? {
                for ((log, found), expected) in logs.iter_mut().zip(found).zip(&self.expected) {
                    let excess = ((found - expected) / (expected + SMOOTHING_CELLS)).min(MAX_EXCESS);
                    *log -= step * (excess + PULL_TO_COUNTS * *log);
                }
            }
            if index >= steps - averaged {
                means.iter_mut().zip(&logs).for_each(|(mean, log)| *mean += log / averaged as f64);
            }
        }
        Ok(weights(&means))
    }
}

/// Near `f64::exp`, whose last bits differ between platforms.
fn exp(power: f64) -> f64 {
    (0..8).fold(1.0 + power / 256.0, |value, _| value * value)
}

/// Callers read and edit these weights.
fn to_three_digits(weight: f64) -> f64 {
    format!("{weight:.2e}").parse().unwrap_or(weight)
}
