//! Checks a job, and its wish for symmetry.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::level::{Difficulty, Error, Job, Result, Symmetry};
use crate::puzzles::strimko::plan::Plan as CommonPlan;

/// On a smaller board, symmetric levels above easy are few, and no search has met an expert one.
const MIN_SIDE_FOR_ANY_SYMMETRY: usize = 5;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = StrimkoOptions)]
pub struct Options {
    /// The symmetry of the places of the givens. Left out, the seed chooses. From revision 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symmetry: Option<Symmetry>,
}

pub struct Plan {
    /// What every revision reads from a job.
    pub common: CommonPlan,
    /// `None` lets the seed choose.
    pub symmetry: Option<Symmetry>,
}

impl Plan {
    pub fn new(job: &mut Job<Options>) -> Result<Self> {
        let common = CommonPlan::new(job)?;
        let mut symmetry = job.options.symmetry;
        if common.side < MIN_SIDE_FOR_ANY_SYMMETRY && common.difficulty > Some(Difficulty::Easy) {
            let wanted = *symmetry.get_or_insert(Symmetry::None);
            if wanted != Symmetry::None && common.difficulty == Some(Difficulty::Expert) {
                let detail = format!(
                    "expert levels with symmetric givens start at {MIN_SIDE_FOR_ANY_SYMMETRY}x{MIN_SIDE_FOR_ANY_SYMMETRY}; \
                     raise `size`, ask for hard, or leave `options.symmetry` out"
                );
                return Err(Error::invalid("options.symmetry", detail));
            }
        }
        Ok(Self { common, symmetry })
    }
}
