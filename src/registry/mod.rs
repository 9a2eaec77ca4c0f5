//! Every ruleset that can be served, by name and revision.
//!
//! A [`Ruleset`] is one revision of one game, with the game's types hidden behind JSON. `built_in` lists ours, `files`
//! adds an operator's, and [`Library`] holds the samples that jobs can name. A job goes in as JSON, and comes out as
//! a [`PlannedJob`] that is ready to run.

mod built_in;
mod files;
mod given_level;
mod library;
mod planned_job;
mod ruleset;
mod schemas;
mod solver;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;

use self::files::Loader;
pub use self::given_level::GivenLevel;
pub use self::library::Library;
pub use self::planned_job::{Effort, JobSummary, Level, PlannedJob};
pub use self::ruleset::Ruleset;
pub use self::schemas::Schemas;
pub use self::solver::{BoardRequest, Checked, Question, Solver};
use crate::family::Description;
use crate::level::{Code, Error, Result, input};
use crate::wfc::Budget;

/// Which revision a job that names none tries first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DefaultRevision {
    #[default]
    Newest,
    Oldest,
}

/// The rulesets that can be served.
#[derive(Clone, Default)]
pub struct Registry {
    /// For each name, its revisions from the oldest. No list is empty.
    rulesets: Vec<Vec<Arc<Ruleset>>>,
    loaders: Vec<Loader>,
    /// The built-in rulesets that came after the first release, whose names an operator may have used already.
    later_games: Vec<String>,
    pub library: Library,
    pub default_revision: DefaultRevision,
}

impl Registry {
    pub fn add(&mut self, ruleset: Ruleset) {
        let ruleset = Arc::new(ruleset);
        match self.rulesets.iter_mut().find(|revisions| revisions[0].name() == ruleset.name()) {
            Some(revisions) => {
                revisions.push(ruleset);
                revisions.sort_by_key(|ruleset| ruleset.revision());
            }
            None => self.rulesets.push(vec![ruleset]),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.rulesets.iter().map(|revisions| revisions[0].name())
    }

    /// Whether this is a built-in ruleset that an operator's own file or channel of its name hides.
    pub fn is_later_game(&self, name: &str) -> bool {
        self.later_games.iter().any(|later| later == name)
    }

    /// The newest revision of each ruleset.
    pub fn newest(&self) -> impl Iterator<Item = &Arc<Ruleset>> {
        self.rulesets.iter().filter_map(|revisions| revisions.last())
    }

    /// A ruleset's revisions, from the oldest. There is at least one.
    pub fn revisions(&self, name: &str) -> Result<&[Arc<Ruleset>]> {
        let found = self.rulesets.iter().find(|revisions| input::same_name(name, revisions[0].name()));
        found.map(Vec::as_slice).ok_or_else(|| Error::unknown("ruleset", name, self.names()).at("ruleset"))
    }

    /// One revision of a ruleset, or with `None` its newest.
    pub fn get(&self, name: &str, revision: Option<u32>) -> Result<&Arc<Ruleset>> {
        pick(self.revisions(name)?, revision)
    }

    /// The revisions of the ruleset that a request's `ruleset` field names.
    pub fn named_in(&self, request: &Value) -> Result<&[Arc<Ruleset>]> {
        if let Some(name) = input::field(request, "ruleset") {
            return self.revisions(&input::read_field::<String>("ruleset", name)?);
        }
        let mut keys = request.as_object().into_iter().flat_map(|fields| fields.keys());
        Err(match keys.find(|key| (1..=2).contains(&strsim::damerau_levenshtein(key, "ruleset"))) {
            Some(typo) => Error::unknown("field", typo, ["ruleset"]).at(typo),
            None => Error::invalid("ruleset", r#"`ruleset` is missing; send an object such as {"ruleset": "flow"}"#),
        })
    }

    /// Checks a job, given as JSON. One that names no revision gets the first that accepts it, counting from the
    /// default; so a new revision turns away a job that an old one took only if the old one would misread it.
    pub fn plan(&self, job: &Value, budget: &mut Budget) -> Result<PlannedJob> {
        let planned = self.plan_in_revision(self.named_in(job)?, &self.library.fill_in(job), budget)?;
        let Some(marked) = self.library.mark_built_in_names(planned.canonical.get()) else { return Ok(planned) };
        let PlannedJob { limits, has_seed, has_revision, .. } = planned;
        Ok(PlannedJob { limits, has_seed, has_revision, ..planned.ruleset.plan(&marked, budget)? })
    }

    fn plan_in_revision(&self, revisions: &[Arc<Ruleset>], job: &Value, budget: &mut Budget) -> Result<PlannedJob> {
        if let Some(revision) = input::field(job, "revision") {
            return pick(revisions, Some(input::read_field("revision", revision)?))?.plan(job, budget);
        }
        let mut candidates: Vec<_> = revisions.iter().collect();
        if self.default_revision == DefaultRevision::Newest {
            candidates.reverse();
        }
        let mut refusals = BTreeMap::new();
        for ruleset in candidates {
            match ruleset.plan(job, budget) {
                Err(error) if error.code != Code::Timeout && !error.forbids_fallback => {
                    refusals.insert(ruleset.revision(), error)
                }
                outcome => return outcome,
            };
        }
        let (_, newest) = refusals.pop_last().expect("a ruleset has a revision");
        // The newest revision of a map takes every field of the older ones, so they have nothing to add.
        refusals.retain(|_, _| revisions[0].solver().is_ok());
        Err(refusals.into_values().rfind(|older| says_more(older, &newest)).unwrap_or(newest))
    }

    /// Reads a request to solve, check or hint, and finds the ruleset that answers it.
    pub fn read_board_request(&self, request: Value) -> Result<(&Arc<Ruleset>, BoardRequest)> {
        let revisions = self.named_in(&request)?;
        revisions[0].solver()?;
        let request = BoardRequest::read(request)?;
        Ok((pick(revisions, request.revision)?, request))
    }

    /// Describes one revision of a ruleset, or with `None` the one that its jobs try first.
    pub fn describe(&self, name: &str, revision: Option<u32>) -> Result<Description> {
        let revisions = self.revisions(name)?;
        let oldest = (self.default_revision == DefaultRevision::Oldest).then(|| revisions[0].revision());
        let ruleset = pick(revisions, revision.or(oldest))?;
        Ok(Description { revisions: numbers(revisions), ..ruleset.description.clone() })
    }

    /// The rulesets of each family, with every revision.
    pub fn families(&self) -> BTreeMap<&'static str, Vec<&Ruleset>> {
        let mut families = BTreeMap::<_, Vec<&Ruleset>>::new();
        for ruleset in self.rulesets.iter().flatten() {
            families.entry(ruleset.description.family).or_default().push(ruleset);
        }
        families
    }
}

/// Of a job that no revision accepts, the newest says why. But where it refuses a whole field, or `unique`, the job was
/// meant for an older one, which finds the real fault.
fn says_more(older: &Error, newest: &Error) -> bool {
    let Some((older, newest)) = older.field.as_ref().zip(newest.field.as_ref()) else { return false };
    let is_inside = older.strip_prefix(newest).is_some_and(|part| part.starts_with(['.', '[']));
    is_inside || newest == "unique" && older != newest
}

fn numbers(revisions: &[Arc<Ruleset>]) -> Vec<u32> {
    revisions.iter().map(|ruleset| ruleset.revision()).collect()
}

/// The revision `wanted`, or with `None` the newest.
fn pick(revisions: &[Arc<Ruleset>], wanted: Option<u32>) -> Result<&Arc<Ruleset>> {
    let found = revisions.iter().rfind(|ruleset| wanted.is_none_or(|wanted| wanted == ruleset.revision()));
    found.ok_or_else(|| {
        let detail = format!(
            "`{}` has no revision {}; use one of {:?}, or leave it out",
            revisions[0].name(),
            wanted.unwrap_or_default(),
            numbers(revisions)
        );
        Error::invalid("revision", detail)
    })
}
