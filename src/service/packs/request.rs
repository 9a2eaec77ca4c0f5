//! A request for a pack, and the checks that turn it into stages.

use serde::Deserialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::stage::{BaseJob, Stage, StageFields};
use crate::level::{Error, Result, Seed, input, within};
use crate::registry::Registry;
use crate::service::Settings;
use crate::wfc::Budget;

const MAX_STAGES: usize = 1000;

/// The order of the levels in each stage: that of their seeds, or rising `stats.score`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum PackOrder {
    #[default]
    Seed,
    Rising,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PackRequest {
    job: Value,
    count: Option<usize>,
    stages: Option<Vec<StageFields>>,
    #[serde(default)]
    pub order: PackOrder,
}

impl PackRequest {
    /// Checks the job of every stage. A request with `count` has one stage.
    pub fn into_stages(self, registry: &Registry, settings: &Settings, budget: &mut Budget) -> Result<Vec<Stage>> {
        let Self { job, count, stages, order } = self;
        if !job.is_object() {
            return Err(Error::invalid("job", format!("`job` {}", input::must_be("an object, in { }", &job))));
        }
        let seed = input::field(&job, "seed").map(|seed| input::read_field("seed", seed));
        let seed = seed.unwrap_or_else(|| Ok(Seed::random())).map_err(|error| error.inside("job"))?;
        let base = BaseJob { job: job.into(), seed, order, registry, settings };
        match (count, stages) {
            (Some(count), None) => Ok(vec![base.only_stage(within("count", count, 1..=settings.max_pack)?, budget)?]),
            (None, Some(stages)) => {
                let counts = read_counts(&stages, settings.max_pack)?;
                let stages = stages.into_iter().zip(counts).enumerate();
                stages.map(|(index, (fields, count))| base.stage(index, fields, count, budget)).collect()
            }
            (Some(_), Some(_)) => {
                Err(Error::invalid("count", "each of `stages` has its own `count`; leave out the pack's"))
            }
            (None, None) => Err(Error::invalid("count", "`count` is missing; add it, or `stages` in its place")),
        }
    }
}

fn read_counts(stages: &[StageFields], max_pack: usize) -> Result<Vec<usize>> {
    if !(1..=MAX_STAGES).contains(&stages.len()) {
        let detail = format!("`stages` has {} stages; give 1 to {MAX_STAGES}", stages.len());
        return Err(Error::invalid("stages", detail));
    }
    let mut counts = Vec::new();
    for (index, fields) in stages.iter().enumerate() {
        let field = format!("stages[{index}].count");
        let mut given = fields.iter().filter(|(name, _)| input::same_name(name, "count"));
        let count = match (given.next(), given.next()) {
            (Some((_, count)), None) => input::read_field(&field, count)?,
            (None, _) => return Err(Error::invalid(&field, format!("`{field}` is missing; add it"))),
            _ => return Err(Error::invalid(&field, format!("`{field}` is given twice; keep one"))),
        };
        counts.push(within(&field, count, 1..=max_pack)?);
    }
    let total: usize = counts.iter().sum();
    if total > max_pack {
        let detail = format!("`stages` ask for {total} levels; make their counts add up to {max_pack} at most");
        return Err(Error::invalid("stages", detail));
    }
    Ok(counts)
}
