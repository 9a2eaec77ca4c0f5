//! One stage of a pack: its fields laid over the pack's job, and its series of seeds.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use serde_json::{Map, Value};

use super::PackOrder;
use crate::level::{Code, Error, Limits, Result, Seed, input};
use crate::registry::{PlannedJob, Registry, Ruleset};
use crate::service::Settings;
use crate::wfc::Budget;

/// A stage as it is written. A field that was `null` is left out.
pub type StageFields = BTreeMap<String, Value>;

/// A checked stage.
pub struct Stage {
    /// Its index in `stages`. `None` in a pack that has only a `count`.
    pub index: Option<usize>,
    pub count: usize,
    pub ruleset: Arc<Ruleset>,
    pub limits: Limits,
    seed: Seed,
    /// Shared, and merged with `fields` only when needed, so that many stages do not multiply a large job.
    base: Arc<Value>,
    fields: StageFields,
}

impl Stage {
    /// The job of this stage's seed `number`, counting from 1.
    pub fn plan(&self, number: usize, registry: &Registry, budget: &mut Budget) -> Result<PlannedJob> {
        let mut job = merge(&self.base, &self.fields)?;
        for (name, value) in [("seed", self.seed.numbered(number).into()), ("revision", self.ruleset.revision().into())]
        {
            input::take_field(&mut job, name);
            job[name] = value;
        }
        registry.plan(&job, budget)
    }

    /// Says that an error is this stage's.
    pub fn blame(&self, error: Error) -> Error {
        match self.index {
            Some(index) if error.code != Code::Overloaded => in_stage(index, error),
            _ => error,
        }
    }
}

fn in_stage(index: usize, error: Error) -> Error {
    let name = format!("stages[{index}]");
    error.inside(&name).about(name)
}

/// What the stages of one pack share.
pub struct BaseJob<'a> {
    pub job: Arc<Value>,
    pub seed: Seed,
    pub order: PackOrder,
    pub registry: &'a Registry,
    pub settings: &'a Settings,
}

impl BaseJob<'_> {
    /// The stage of a pack that has only a `count`.
    pub fn only_stage(&self, count: usize, budget: &mut Budget) -> Result<Stage> {
        let planned = self.check(&self.job, budget).map_err(|error| error.inside("job"))?;
        self.check_order(&planned)?;
        let PlannedJob { ruleset, limits, .. } = planned;
        let base = Arc::clone(&self.job);
        Ok(Stage { index: None, count, ruleset, limits, seed: self.seed.clone(), base, fields: StageFields::new() })
    }

    pub fn stage(&self, index: usize, mut fields: StageFields, count: usize, budget: &mut Budget) -> Result<Stage> {
        fields.retain(|name, _| !input::same_name(name, "count"));
        let job = merge(&self.job, &fields).map_err(|error| in_stage(index, error))?;
        let planned = self.check(&job, budget).map_err(|error| {
            // The job need not be valid alone. It is at fault only if it fails alone in the same way.
            let is_shared = self.check(&self.job, budget).is_err_and(|alone| alone == error);
            if is_shared { error.inside("job") } else { in_stage(index, error) }
        })?;
        self.check_order(&planned).map_err(|error| error.about(format!("stages[{index}]")))?;
        let own_seed = fields.iter().find(|(name, _)| input::same_name(name, "seed"));
        let seed = own_seed.map_or_else(|| self.seed.numbered(index).into(), |(_, seed)| seed.clone());
        let PlannedJob { ruleset, limits, .. } = planned;
        let base = Arc::clone(&self.job);
        Ok(Stage { index: Some(index), count, ruleset, limits, seed: input::read(&seed)?, base, fields })
    }

    fn check(&self, job: &Value, budget: &mut Budget) -> Result<PlannedJob> {
        let planned = self.registry.plan(job, budget)?;
        self.settings.resolve_limits(planned.limits)?;
        Ok(planned)
    }

    fn check_order(&self, planned: &PlannedJob) -> Result<()> {
        if self.order != PackOrder::Rising || planned.has_score {
            return Ok(());
        }
        let detail = format!(
            "`order` is `rising`, but this job gets revision {} of `{}`, and its levels have no score; leave `order` \
             out, or ask for a logic puzzle, Sokoban or Maze, with `revision` left out or the newest, and no `unique`",
            planned.ruleset.revision(),
            planned.ruleset.name(),
        );
        Err(Error::invalid("order", detail))
    }
}

/// `options`, `weights` and `limits` are merged by key. Any other field replaces the job's.
fn merge(base: &Value, fields: &StageFields) -> Result<Value> {
    let mut changes = StageFields::new();
    for (name, value) in fields {
        let group = ["options", "weights", "limits"].into_iter().find(|group| input::same_name(name, group));
        let inherited = group.and_then(|group| input::read(input::field(base, group)?).ok());
        let value = match group.zip(inherited) {
            Some((group, inherited)) => {
                // Two tiles' names may differ only in case.
                let spelling = if group == "weights" { str::to_owned } else { field_spelling };
                replace_keys(inherited, input::read_field(group, value)?, spelling)
            }
            None => value.clone(),
        };
        changes.insert(name.clone(), value);
    }
    let inherited = base.as_object().cloned().unwrap_or_default();
    Ok(replace_keys(inherited, changes, field_spelling))
}

fn field_spelling(name: &str) -> String {
    input::folded_name(name.trim())
}

/// Keys of one `spelling` are the same key.
fn replace_keys(mut inherited: Map<String, Value>, changes: StageFields, spelling: fn(&str) -> String) -> Value {
    let replaced: HashSet<_> = changes.keys().map(|key| spelling(key)).collect();
    inherited.retain(|key, _| !replaced.contains(&spelling(key)));
    inherited.extend(changes);
    Value::Object(inherited)
}
