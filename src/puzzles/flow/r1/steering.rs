//! Moves a job's weights until fills have the number of flows and the grade that it asks for.

use std::ops::RangeInclusive;

use super::fill::WeightBias;
use super::plan::Plan;
use crate::level::Difficulty;
use crate::logic::steering::{Step, WeightFactor};

/// With the ruleset's own weights, this gives about as many flows as published puzzles have.
const FIRST_END_FACTOR: f64 = 0.1;
/// The preferred number of flows widens by one at each end every so many fills.
const FILLS_PER_LOOSENING: usize = 4000;
/// Corners wrap one another in chains that solve themselves, so straights make a level harder.
/// Each fill past this many that is too easy adds a little to their weight.
const TOO_EASY_BEFORE_STRAIGHTENING: usize = 100;
/// With the ruleset's own weights, the harder grades start here.
const HARD_STRAIGHTS: f64 = 2.0;
const MAX_STRAIGHTENING: f64 = 8.0;
/// Some weights hardly ever give some grades. After each so many rejected fills, a job's own
/// weights move halfway to the ruleset's.
const REJECTS_PER_FADE: usize = 300;

/// The current weight factors, and the counts of fills that move them.
pub struct Steering {
    ends: WeightFactor,
    straights: f64,
    fades: u32,
    required: RangeInclusive<usize>,
    preferred: RangeInclusive<usize>,
    /// Whether the job's own weights still set the number of flows, and not `preferred`.
    is_free: bool,
    fills: usize,
    rejects: usize,
    too_easy: usize,
}

/// The number of flows that suits a grade on a board of this many cells.
fn preferred_flows(grade: Option<Difficulty>, cells: usize, has_bridges: bool) -> RangeInclusive<usize> {
    let (min, max) = match grade {
        Some(Difficulty::Easy) => (1.0, 1.6),
        Some(Difficulty::Medium) | None => (0.8, 1.2),
        Some(Difficulty::Hard) => (0.7, 1.0),
        Some(Difficulty::Expert) => (0.6, if cells <= 100 { 0.89 } else { 1.0 }),
    };
    // Up to 14x14 the count follows the side. Beyond, so few flows are hardly ever unique, and
    // slow to prove so, above all with bridges.
    let cells = cells as f64;
    let cells_per_extra_flow = if has_bridges { 9.0 } else { 25.0 };
    let extra_flows = (cells - 196.0).max(0.0) / cells_per_extra_flow;
    let scale = cells.sqrt().max(cells / 14.0 + extra_flows);
    let min = (min * scale).max((max * scale).min(cells / 15.0)).round() as usize;
    min..=((max * scale) as usize).max(min)
}

impl Steering {
    pub fn new(plan: &Plan) -> Self {
        let cells = plan.size.cells() - plan.holes.count();
        let required = plan.flows.clone().unwrap_or(1..=cells);
        let suited = preferred_flows(plan.difficulty, cells, plan.min_bridges > 0);
        let max_that_fit = (cells * 4 / 5 / plan.min_length).max(1);
        let clamp = |count: &usize| (*count).min(max_that_fit).clamp(*required.start(), *required.end());
        let preferred = clamp(suited.start())..=clamp(suited.end());
        let is_hard = plan.difficulty >= Some(Difficulty::Hard) && !plan.has_own_weights;
        Self {
            ends: WeightFactor::new(FIRST_END_FACTOR, 1e-7..=1e7, Step::Fixed(1.1)),
            straights: if is_hard { HARD_STRAIGHTS } else { 1.0 },
            fades: 0,
            required,
            preferred,
            is_free: plan.has_own_weights,
            fills: 0,
            rejects: 0,
            too_easy: 0,
        }
    }

    pub fn bias(&self) -> WeightBias {
        WeightBias { ends: self.ends.value, straights: self.straights, fades: self.fades }
    }

    /// Whether a fill with this many flows is worth grading.
    pub fn accepts(&mut self, flows: usize) -> bool {
        self.fills += 1;
        let slack = if self.is_free { usize::MAX } else { self.fills / FILLS_PER_LOOSENING };
        let min = self.preferred.start().saturating_sub(slack).max(*self.required.start());
        let max = self.preferred.end().saturating_add(slack).min(*self.required.end());
        self.ends.accepts(flows, &(min..=max))
    }

    /// Learns from a fill that was too easy, or else too hard or ambiguous.
    pub fn reject(&mut self, is_too_easy: bool) {
        self.rejects += 1;
        self.too_easy += usize::from(is_too_easy);
        // More flows make a level easier, and more likely to be unique.
        if self.is_free {
            self.ends.multiply(if is_too_easy { 1.0 / 1.03 } else { 1.05 });
        }
        if self.rejects.is_multiple_of(REJECTS_PER_FADE) {
            self.fades += 1;
            if std::mem::take(&mut self.is_free) {
                self.ends.value = FIRST_END_FACTOR;
            }
        }
        if is_too_easy && self.too_easy > TOO_EASY_BEFORE_STRAIGHTENING {
            // It comes round again, since too many straights are no better than too few.
            self.straights = if self.straights < MAX_STRAIGHTENING { self.straights * 1.01 } else { 1.0 };
        }
    }
}
