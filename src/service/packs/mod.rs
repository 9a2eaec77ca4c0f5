//! Packs: stages of levels, no two alike.
//!
//! A [`Pack`] hands out [`Candidate`]s, which any number of threads may make and return in any order. It considers them
//! strictly by stage and seed, so the levels, and the first error, never depend on timing. It hands out a candidate only
//! if its stage would be short without it, so a finished pack has wasted no work. `stream` drives a pack with the
//! service's workers, and the command line with threads of its own.

mod candidate;
mod request;
mod stage;
mod stream;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::sync::Arc;

use bytes::Bytes;
use serde_json::Value;

pub use self::candidate::{Candidate, CandidateId, CandidateLevel};
pub use self::request::PackOrder;
use self::request::PackRequest;
use self::stage::Stage;
pub use self::stream::PackStream;
use super::Settings;
use crate::level::{Code, Error, Fingerprint, Format, Result, View, input};
use crate::registry::{Registry, Ruleset};
use crate::wfc::Budget;

/// A stage is taken to have no more levels after this many repeats in a row.
const MAX_REPEATS: usize = 500;
/// How many levels may wait behind a slow one, and their size, before no more are begun.
const MAX_AHEAD: usize = 1024;
const MAX_AHEAD_BYTES: usize = 8 << 20;
/// The maximum size of the levels of a stage that is sorted.
const MAX_SORTED_BYTES: usize = 64 << 20;

/// A checked request, which still needs a format.
pub struct PlannedPack {
    stages: Vec<Arc<Stage>>,
    order: PackOrder,
}

impl PlannedPack {
    pub fn new(request: &Value, registry: &Registry, settings: &Settings, budget: &mut Budget) -> Result<Self> {
        let request: PackRequest = input::read(request)?;
        let order = request.order;
        let stages = request.into_stages(registry, settings, budget)?;
        Ok(Self { stages: stages.into_iter().map(Arc::new).collect(), order })
    }

    pub fn first_ruleset(&self) -> &Ruleset {
        &self.stages[0].ruleset
    }

    /// Refuses a format that one of the stages lacks.
    pub fn start(self, format: Format, view: View) -> Result<Pack> {
        let Self { stages, order } = self;
        for stage in &stages {
            stage.ruleset.offers(format, view)?;
        }
        Ok(Pack {
            count: stages.iter().map(|stage| stage.count).sum(),
            handed_out: vec![0; stages.len()],
            stages,
            order,
            format,
            view,
            returned: BTreeMap::new(),
            returned_bytes: 0,
            current: CurrentStage::default(),
            seen: HashSet::new(),
            steps: VecDeque::new(),
            has_ended: false,
        })
    }
}

/// What a pack tells its reader.
pub enum PackStep {
    /// This many levels are made, though some may wait to be sorted.
    Made(usize),
    /// The next level.
    Level(Bytes),
}

/// A pack in the making.
pub struct Pack {
    /// The number of levels in all its stages.
    pub count: usize,
    stages: Vec<Arc<Stage>>,
    order: PackOrder,
    format: Format,
    view: View,
    /// For each stage, how many candidates have been handed out.
    handed_out: Vec<usize>,
    /// Candidates that are back, and wait for an earlier one.
    returned: BTreeMap<CandidateId, Result<CandidateLevel>>,
    returned_bytes: usize,
    current: CurrentStage,
    seen: HashSet<Fingerprint>,
    steps: VecDeque<Result<PackStep>>,
    has_ended: bool,
}

/// The first stage that is not full.
#[derive(Default)]
struct CurrentStage {
    index: usize,
    considered: usize,
    accepted: usize,
    repeats_in_a_row: usize,
    /// Accepted levels that are not yet among the steps.
    held: Vec<CandidateLevel>,
    held_bytes: usize,
}

impl Pack {
    /// `None` if no more work is needed until some is returned.
    pub fn next_candidate(&mut self) -> Option<Candidate> {
        let CurrentStage { index: current, considered, accepted, .. } = self.current;
        if self.has_ended {
            return None;
        }
        let is_far_ahead = self.returned.len() >= MAX_AHEAD || self.returned_bytes >= MAX_AHEAD_BYTES;
        if is_far_ahead && self.handed_out[current] > considered {
            return None;
        }
        let repeats = |index| if index == current { considered - accepted } else { 0 };
        let is_short = |&index: &usize| self.handed_out[index] - repeats(index) < self.stages[index].count;
        let index = (current..self.stages.len()).find(is_short)?;
        self.handed_out[index] += 1;
        let id = CandidateId { stage: index, number: self.handed_out[index] };
        Some(Candidate { id, stage: Arc::clone(&self.stages[index]), format: self.format, view: self.view })
    }

    /// Takes a candidate back.
    pub fn record(&mut self, id: CandidateId, outcome: Result<CandidateLevel>) {
        self.returned_bytes += size_of_outcome(&outcome);
        self.returned.insert(id, outcome);
        while !self.has_ended {
            let next = CandidateId { stage: self.current.index, number: self.current.considered + 1 };
            let Some(outcome) = self.returned.remove(&next) else { break };
            self.returned_bytes -= size_of_outcome(&outcome);
            if let Err(error) = outcome.and_then(|level| self.consider(level)) {
                self.release_held();
                self.steps.push_back(Err(self.stages[next.stage].blame(error)));
                self.has_ended = true;
            }
        }
    }

    /// `None` if it has ended, or needs a candidate back first. An error is the last step.
    pub fn next_step(&mut self) -> Option<Result<PackStep>> {
        self.steps.pop_front()
    }

    /// Whether it needs no more work. Steps may remain.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn consider(&mut self, level: CandidateLevel) -> Result<()> {
        self.current.considered += 1;
        if !self.seen.insert(level.fingerprint) {
            return self.count_repeat();
        }
        self.current.repeats_in_a_row = 0;
        self.current.accepted += 1;
        self.current.held_bytes += level.body.len();
        self.current.held.push(level);
        self.steps.push_back(Ok(PackStep::Made(self.seen.len())));
        let is_full = self.current.accepted == self.stages[self.current.index].count;
        if is_full || self.order == PackOrder::Seed {
            self.release_held();
        }
        if is_full {
            self.current = CurrentStage { index: self.current.index + 1, ..CurrentStage::default() };
            self.has_ended = self.current.index == self.stages.len();
        }
        if self.current.held_bytes > MAX_SORTED_BYTES {
            let detail = format!(
                "the levels to be sorted together pass {} MiB; lower `count` to {}, or leave `order` out",
                MAX_SORTED_BYTES >> 20,
                self.current.accepted,
            );
            return Err(Error::new(Code::Exhausted, detail).at("count"));
        }
        Ok(())
    }

    fn count_repeat(&mut self) -> Result<()> {
        self.current.repeats_in_a_row += 1;
        if self.current.repeats_in_a_row < MAX_REPEATS {
            return Ok(());
        }
        let detail = format!(
            "{MAX_REPEATS} seeds in a row repeated one of the first {} levels; lower `count`, or raise `size`",
            self.seen.len()
        );
        Err(Error::new(Code::Exhausted, detail).at("count"))
    }

    fn release_held(&mut self) {
        let mut held = std::mem::take(&mut self.current.held);
        self.current.held_bytes = 0;
        // The sort is stable, so equal scores stay in the order of their seeds.
        held.sort_by(|one, other| one.score.unwrap_or_default().total_cmp(&other.score.unwrap_or_default()));
        let first_place = self.current.accepted - held.len();
        let stage = self.stages[self.current.index].index.filter(|_| self.format == Format::Json);
        for (place, CandidateLevel { body, .. }) in (first_place..).zip(held) {
            let body = stage.map_or(body.clone(), |stage| with_position(&body, stage, place));
            self.steps.push_back(Ok(PackStep::Level(body)));
        }
    }
}

fn size_of_outcome(outcome: &Result<CandidateLevel>) -> usize {
    outcome.as_ref().map_or(0, |level| level.body.len())
}

/// Puts two fields at the start of a level's JSON object.
fn with_position(level: &[u8], stage: usize, place: usize) -> Bytes {
    [format!(r#"{{"stage":{stage},"place":{place},"#).as_bytes(), &level[1..]].concat().into()
}
